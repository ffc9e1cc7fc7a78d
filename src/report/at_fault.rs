//! The features and items that make a rule over a whole drawing fail.

use indexmap::IndexMap;

use super::model::AtFault;
use super::{Check, Explainer, listed};
use crate::base::math::{Unary, truth};
use crate::base::source::Location;
use crate::base::stack::deeper;
use crate::engine::drawing::FeatureId;
use crate::engine::eval::{ListItem, Lowered, RulePlan, StepId};
use crate::language::compile::{BuiltIn, Formula, Term, TermKind, Type};
use crate::language::syntax::ast::{Operator, Relation};

/// Values that name one another are followed no further than this.
const DEPTH: usize = 16;

/// How many are named in words.
const SHOWN: usize = 8;

struct FaultFinder<'a> {
    explainer: Explainer<'a>,
    /// Each one's place, by its name.
    found: IndexMap<String, Option<Location>>,
}

impl<'a> Explainer<'a> {
    /// Names and points at what a failed rule objects to, if it loops over a kind's features.
    pub(super) fn add_at_fault(self, check: &mut Check, plan: &RulePlan) {
        let loops = self.snapshot.case.plan.looping_over_features();
        if !loops.contains(plan.holds) {
            return;
        }
        let mut finder = FaultFinder {
            explainer: self,
            found: IndexMap::new(),
        };
        for formula in &self.library.rules[plan.rule].clauses.require {
            finder.condition(plan.step, &formula.term, true, DEPTH);
        }
        let found = finder.found.into_iter();
        let found: Vec<AtFault> = found
            .map(|(name, location)| AtFault { name, location })
            .collect();
        if !found.iter().all(|it| mentions(&check.message, &it.name)) {
            check.message = format!("{}; at fault: {}", check.message, in_words(&found));
        }
        let mut placed = found
            .iter()
            .filter_map(|it| Some((&it.name, it.location.as_ref()?)));
        // A list on a drawing, such as that of its datums, stands in no one place.
        let named = plan.at.and_then(|node| self.snapshot.own_slot(node));
        let is_scattered = named.is_some_and(|slot| self.features.place(slot).is_none());
        if (plan.at.is_none() || is_scattered)
            && let Some((_, first)) = placed.next()
        {
            check.location = first.clone();
        }
        // Those on a drawing are among the finding's callouts.
        let others = placed
            .filter(|(_, place)| !place.is_drawn())
            .take(SHOWN - 1);
        check
            .evidence
            .extend(others.map(|(name, place)| format!("{name} is at {place}")));
        check.at_fault = found;
    }

    /// The formula behind a name, with the step that evaluates it. An input has none.
    pub(super) fn definition_of(self, step: StepId, term: &Term) -> Option<(StepId, &'a Formula)> {
        let (_, step) = self
            .snapshot
            .step_of(self.plan.steps[step].value_of(term)?.node)?;
        let def = self.def_of(step).filter(|def| !def.is_input())?;
        Some((step, def.formula.as_ref()?))
    }
}

impl<'a> FaultFinder<'a> {
    /// Looks for what keeps a condition from being `wanted`.
    fn condition(&mut self, step: StepId, term: &Term, wanted: bool, depth: usize) {
        let explainer = self.explainer;
        if explainer.number_of(step, term) != truth(!wanted) {
            return;
        }
        deeper(|| match &term.what {
            TermKind::Binary(Operator::And | Operator::Or, sides) => {
                for side in sides.iter() {
                    self.condition(step, side, wanted, depth);
                }
            }
            TermKind::Unary(Unary::Not, inner) => self.condition(step, inner, !wanted, depth),
            TermKind::BuiltIn(function @ (BuiltIn::All | BuiltIn::Any), arguments)
                if wanted == (*function == BuiltIn::All) =>
            {
                self.items(step, &arguments[0], |value| value == truth(!wanted));
            }
            TermKind::Compare(relations, operands) => {
                for (&relation, [a, b]) in relations.iter().zip(operands.array_windows()) {
                    let relation = if wanted { relation } else { relation.negated() };
                    self.bound(step, a, relation, explainer.number_of(step, b), depth);
                    self.bound(
                        step,
                        b,
                        relation.mirrored(),
                        explainer.number_of(step, a),
                        depth,
                    );
                }
            }
            _ => {
                if let Some((step, inner)) = self.inside(step, term, depth) {
                    self.condition(step, inner, wanted, depth - 1);
                }
            }
        });
    }

    /// Looks for the items that keep a count, a greatest or a least value from meeting its limit.
    fn bound(&mut self, step: StepId, term: &Term, relation: Relation, limit: f64, depth: usize) {
        let actual = self.explainer.number_of(step, term);
        if actual.is_nan() || limit.is_nan() || relation.holds(actual, limit) {
            return;
        }
        let is_too_great = match relation {
            Relation::Equal => actual > limit,
            _ => matches!(relation, Relation::Less | Relation::AtMost),
        };
        match &term.what {
            TermKind::BuiltIn(function, arguments) if let [list] = &arguments[..] => {
                match (function, is_too_great) {
                    (BuiltIn::Count, true) => self.items(step, list, |_| true),
                    (BuiltIn::Max, true) => {
                        self.items(step, list, |it| it >= limit && !relation.holds(it, limit))
                    }
                    (BuiltIn::Min, false) => {
                        self.items(step, list, |it| it <= limit && !relation.holds(it, limit))
                    }
                    _ => {}
                }
            }
            _ => {
                if let Some((step, inner)) = self.inside(step, term, depth) {
                    self.bound(step, inner, relation, limit, depth - 1);
                }
            }
        }
    }

    /// The branch that is taken, or the formula behind a name.
    fn inside<'t>(&self, step: StepId, term: &'t Term, depth: usize) -> Option<(StepId, &'t Term)>
    where
        'a: 't,
    {
        match term.what {
            _ if depth == 0 => None,
            TermKind::Def(_) | TermKind::Field(..) | TermKind::Call(..) => {
                let (step, formula) = self.explainer.definition_of(step, term)?;
                Some((step, &formula.term))
            }
            _ => Some((step, self.explainer.branch(step, term)?)),
        }
    }

    fn items(&mut self, step: StepId, list: &Term, is_at_fault: impl Fn(f64) -> bool) {
        let Explainer { snapshot, plan, .. } = self.explainer;
        let items = plan.steps[step]
            .value_of(list)
            .map_or(&[][..], Lowered::items);
        let counts = |item: &&ListItem| {
            snapshot.value(item.present) == 1.0 && is_at_fault(snapshot.value(item.value.node))
        };
        for item in items.iter().filter(counts) {
            match &item.variables {
                Some(variables) => {
                    for (value, ty) in variables.iter() {
                        self.add(value, ty);
                    }
                }
                None if *list.ty.element() != Type::Bool => {
                    self.add(&item.value, list.ty.element())
                }
                None => {}
            }
        }
    }

    fn add(&mut self, value: &Lowered, ty: &Type) {
        let explainer = self.explainer;
        let Some(name) = explainer.value(value, ty, None) else {
            return;
        };
        let place = || match *ty {
            Type::Feature(kind) => {
                let row = explainer.snapshot.value(value.node) as usize;
                Some(explainer.features.location(FeatureId::new(kind, row)))
            }
            _ => explainer.place(value.node),
        };
        self.found.entry(name.to_string()).or_insert_with(place);
    }
}

/// Whether a message has a name as a word of its own.
pub(super) fn mentions(message: &str, name: &str) -> bool {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    message.match_indices(name).any(|(at, _)| {
        !message[..at].ends_with(is_letter) && !message[at + name.len()..].starts_with(is_letter)
    })
}

fn in_words(found: &[AtFault]) -> String {
    let mut names: Vec<String> = found.iter().take(SHOWN).map(|it| it.name.clone()).collect();
    if found.len() > SHOWN {
        names.push(format!("{} more", found.len() - SHOWN));
    }
    listed(&names, "and")
}
