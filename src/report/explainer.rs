//! A snapshot's numbers as the values and names that a reader knows.

use super::{Value, digits};
use crate::base::limits;
use crate::base::source::Location;
use crate::base::units::{Measure, Quantity, Unit};
use crate::engine::analysis::Snapshot;
use crate::engine::drawing::{FeatureId, Features, Origin, Slot};
use crate::engine::eval::{self, LeafId, NodeId, Plan, StepId, StepKind, Structure};
use crate::language::compile::{Def, Library, Term, Type};

/// Puts one feature's values into words. Each way of doing so has a file of its own.
#[derive(Clone, Copy)]
pub(crate) struct Explainer<'a> {
    pub(super) snapshot: &'a Snapshot<'a>,
    pub(super) library: &'a Library,
    pub(super) features: &'a Features,
    pub(super) plan: &'a Plan,
}

pub(crate) fn quantity(si: f64, measure: Measure, unit: Option<&Unit>) -> Quantity {
    unit.map_or_else(
        || Quantity::customary(si, measure),
        |unit| Quantity::new(si, unit),
    )
}

/// The value that a number stands for, where that is the same on any drawing.
pub(super) fn plain_value(
    library: &Library,
    number: f64,
    ty: &Type,
    unit: Option<&Unit>,
) -> Option<Value> {
    match *ty {
        Type::Quantity(measure) => Some(Value::Quantity(quantity(number, measure, unit))),
        Type::Bool => Some(Value::Bool(number != 0.0)),
        Type::Text | Type::Enum(_) => Some(Value::Text(library.symbols.text(number).to_string())),
        _ => None,
    }
}

impl<'a> Explainer<'a> {
    pub(crate) fn new(snapshot: &'a Snapshot<'a>) -> Self {
        let case = &snapshot.case;
        Self {
            snapshot,
            library: case.library,
            features: &case.drawing.features,
            plan: &case.plan,
        }
    }

    /// None if it has no value, or none that can be shown.
    pub(crate) fn value(
        self,
        value: &eval::Lowered,
        ty: &Type,
        unit: Option<&Unit>,
    ) -> Option<Value> {
        let number = Some(self.snapshot.value(value.node)).filter(|number| !number.is_nan())?;
        match (ty, &value.structure) {
            (Type::List(element), _) => {
                let present = value
                    .items()
                    .iter()
                    .filter(|item| self.snapshot.value(item.present) != 0.0);
                let item = |item: &eval::ListItem| {
                    self.value(&item.value, element, unit)
                        .filter(|_| !self.snapshot.is_void(item.present))
                };
                present.map(item).collect::<Option<_>>().map(Value::List)
            }
            (_, Structure::Either(condition, both)) => self.value(
                &both[usize::from(self.snapshot.value(*condition) == 0.0)],
                ty,
                unit,
            ),
            _ => self.number(number, ty, unit),
        }
    }

    /// The value that a number stands for.
    pub(crate) fn number(self, number: f64, ty: &Type, unit: Option<&Unit>) -> Option<Value> {
        match *ty {
            _ if number.is_nan() => None,
            Type::Text | Type::Message => Some(Value::Text(self.text(number))),
            Type::Feature(kind) => {
                let name = self.features.name(FeatureId::new(kind, number as usize));
                Some(Value::Text(name.into_owned()))
            }
            _ => plain_value(self.library, number, ty, unit),
        }
    }

    /// A text, or a message with its values filled in.
    pub(super) fn text(self, number: f64) -> String {
        let Some(template) = self.plan.template(number) else {
            return self.library.symbols.text(number).to_string();
        };
        // Without this cache, messages that each quote another twice take exponential time.
        let known = &self.snapshot.messages;
        if let Some(text) = known.borrow().get(&number.to_bits()) {
            return text.clone();
        }
        let text = self.filled(template, &[]);
        known.borrow_mut().insert(number.to_bits(), text.clone());
        text
    }

    /// A rule's message. Its values get enough digits to differ from `sides`, which are in SI units.
    pub(super) fn message(self, node: Option<NodeId>, sides: &[f64]) -> Option<String> {
        match self.plan.template(self.snapshot.value(node?)) {
            Some(template) => Some(self.filled(template, sides)),
            None => self.text_of(node),
        }
    }

    fn filled(self, template: &eval::Template, sides: &[f64]) -> String {
        let mut values = template
            .holes
            .iter()
            .map(|(value, ty, unit)| self.value(value, ty, unit.as_ref()));
        // The later values of a very long message may never be needed.
        let mut first: Vec<_> = values.by_ref().take(digits::MOST_COMPARED).collect();
        digits::tell_apart(first.iter_mut().flatten().collect(), sides);
        let mut text = template.pieces[0].clone();
        for (value, piece) in first.into_iter().chain(values).zip(&template.pieces[1..]) {
            if text.len() > limits::RULE_MESSAGE_BYTES {
                text.truncate(text.floor_char_boundary(limits::RULE_MESSAGE_BYTES));
                return text + "…";
            }
            text += &value
                .as_ref()
                .map_or_else(|| "unknown".into(), Value::to_string);
            text += piece;
        }
        text
    }

    pub(super) fn text_of(self, node: Option<NodeId>) -> Option<String> {
        let number = self.snapshot.value(node?);
        (!number.is_nan()).then(|| self.text(number))
    }

    /// What a term of a step's formulas came to.
    pub(super) fn term(self, step: StepId, term: &Term) -> Option<Value> {
        self.value(
            self.plan.steps[step].value_of(term)?,
            &term.ty,
            term.unit(self.library),
        )
    }

    /// NaN unless the term has one value.
    pub(super) fn number_of(self, step: StepId, term: &Term) -> f64 {
        self.plan.steps[step]
            .value_of(term)
            .map_or(f64::NAN, |value| self.snapshot.value(value.node))
    }

    pub(super) fn def_of(self, step: StepId) -> Option<&'a Def> {
        match self.plan.steps[step].kind {
            StepKind::Def(def) => Some(&self.library.defs[def]),
            StepKind::Rule(_) | StepKind::Extra => None,
        }
    }

    /// A step as a formula of the feature at hand would name it: `shaft.ra`.
    pub(super) fn path(self, step: StepId) -> String {
        let name = match self.plan.steps[step].kind {
            StepKind::Def(def) => &self.library.defs[def].name,
            StepKind::Rule(rule) => &self.library.rules[rule].id,
            StepKind::Extra => "the expression",
        };
        let via = self.plan.steps[step].via;
        let mut path = name.to_owned();
        for leaf in std::iter::successors(via, |&leaf| self.plan.leaves[leaf].via) {
            // A feature that a loop over its kind has reached goes by its own name.
            if self.library.implicit.contains(self.plan.leaves[leaf].input)
                && self.plan.leaves[leaf].item.is_some()
                && let Some(feature) = self.snapshot.case.feature_at(Some(leaf))
            {
                return format!("{}.{path}", self.features.name(feature));
            }
            path = format!("{}.{path}", self.reference(leaf));
        }
        path
    }

    fn reference(self, leaf: LeafId) -> String {
        let leaf = self.plan.leaves[leaf];
        let item = leaf.item.map(|index| format!("[{}]", index + 1));
        format!(
            "{}{}",
            self.library.defs[leaf.input].name,
            item.unwrap_or_default()
        )
    }

    /// Where the drawing writes what `node` comes from: the value itself, or else the first input
    /// that affected it.
    pub(super) fn place(self, node: NodeId) -> Option<Location> {
        self.places(node).next()
    }

    /// The same for every input that affected it.
    pub(super) fn places(self, node: NodeId) -> impl Iterator<Item = Location> {
        let is_drawn = move |&slot: &Slot| {
            !matches!(self.features.origin(slot.feature), Origin::Catalogue(..))
        };
        let is_value = move |&slot: &Slot| match self.library.defs[slot.input].ty {
            Type::Feature(kind) => self.library.is_callout(kind),
            _ => true,
        };
        let inputs = self
            .snapshot
            .given_inputs(node)
            .filter_map(move |leaf| self.snapshot.case.slot(leaf));
        let slots = self
            .snapshot
            .written_slot(node)
            .into_iter()
            .chain(inputs.filter(is_value));
        slots
            .filter(is_drawn)
            .filter_map(move |slot| self.features.place(slot))
    }
}
