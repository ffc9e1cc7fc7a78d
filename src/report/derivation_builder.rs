//! Works out how a value came about.

use rustc_hash::FxHashSet;

use super::model::{Basis, Derivation};
use super::{Explainer, Math, Value};
use crate::base::math::Binary;
use crate::engine::eval::{self, NodeId, Op, StepId};
use crate::language::compile::{Def, DefRole, Formula, TableId, Term, TermKind, Type};

/// The most values in one tree, and the most levels.
const VALUES: usize = 500;
const LEVELS: usize = 24;

struct DerivationBuilder<'a> {
    explainer: Explainer<'a>,
    shown: FxHashSet<NodeId>,
}

impl<'a> Explainer<'a> {
    /// The derivations of the named values and look-ups that `root` is made from.
    pub(super) fn parts(self, root: NodeId, formula: &str) -> Vec<Derivation> {
        DerivationBuilder::new(self).parts(root, formula, false, 0)
    }

    /// The same without their own parts, and with their nodes.
    pub(super) fn nearest_parts(self, root: NodeId, formula: &str) -> Vec<(NodeId, Derivation)> {
        let outlines = DerivationBuilder::new(self).outlines(root, formula, false, 0);
        outlines.into_iter().map(|it| (it.node, it.part)).collect()
    }

    /// The value that the definition at `node` names, if it does nothing else.
    pub(super) fn part_named_by(self, node: NodeId) -> Option<(NodeId, Derivation)> {
        let Op::Step(step) = self.plan.graph[node].op else {
            return None;
        };
        let mut term = &self.def_of(step)?.formula.as_ref()?.term;
        while let Some(taken) = self.branch(step, term) {
            term = taken;
        }
        let named = self.plan.steps[step].value_of(term)?.node;
        self.nearest_parts(named, "").into_iter().next()
    }

    /// The derivation of the expression that is evaluated beside a feature's own members.
    pub(crate) fn derivation(self, value: &eval::Lowered, formula: &Formula) -> Derivation {
        let mut parts = self.parts(value.node, formula.location().text());
        let is_name = matches!(
            formula.term.what,
            TermKind::Def(_) | TermKind::Field(..) | TermKind::Call(..) | TermKind::Lookup(..)
        );
        if is_name && parts.len() == 1 {
            return parts.remove(0);
        }
        let step = self.snapshot.step_of(value.node).map(|(_, step)| step);
        Derivation {
            name: self.symbols(formula, &formula.term),
            outcome: self.outcome(value, &formula.term.ty, formula.term.unit(self.library)),
            basis: step.map_or(Basis::Elsewhere, |step| self.basis(step, formula, false)),
            cite: None,
            caveat: None,
            parts,
        }
    }

    fn basis(self, step: StepId, formula: &Formula, default: bool) -> Basis {
        let mut term = &formula.term;
        let mut since = Vec::new();
        while let Some(taken) = self.branch(step, term) {
            if let TermKind::If(parts) = &term.what
                && std::ptr::eq(taken, &parts[1])
            {
                since.push(self.symbols(formula, &parts[0]));
            }
            term = taken;
        }
        match self.symbols(formula, term) {
            Math::Value(_) if std::ptr::eq(term, &formula.term) => Basis::Plain { default },
            symbols => Basis::Formula {
                symbols,
                numbers: self.numbers(step, formula, term),
                since,
                default,
            },
        }
    }
}

/// A derivation whose own parts are still to be added.
struct Outline {
    node: NodeId,
    part: Derivation,
    /// Whether its formula has a loop.
    loops: bool,
}

/// Puts parts in the order that a formula names them in.
fn in_reading_order(parts: &mut [Outline], formula: &str) {
    let is_name = |c: char| c.is_alphanumeric() || "_.".contains(c);
    let words: Vec<&str> = formula.split(|c| !is_name(c)).collect();
    parts.sort_by_cached_key(|Outline { part, .. }| {
        let name = part.name.to_string();
        let name = name.split(|c| !is_name(c)).next().unwrap_or_default();
        let is_named = |word: &&str| {
            name.strip_suffix(*word)
                .is_some_and(|owner| !word.is_empty() && (owner.is_empty() || owner.ends_with('.')))
        };
        words
            .iter()
            .position(|word| *word == name)
            .or_else(|| words.iter().position(is_named))
            .unwrap_or(usize::MAX)
    });
}

impl<'a> DerivationBuilder<'a> {
    fn new(explainer: Explainer<'a>) -> Self {
        Self {
            explainer,
            shown: FxHashSet::default(),
        }
    }

    /// The derivations of what `root` is made from. If `formula` has a loop, its many calls and
    /// look-ups are left out, and the names beneath them are shown.
    fn parts(&mut self, root: NodeId, formula: &str, loops: bool, level: usize) -> Vec<Derivation> {
        let parts = self.outlines(root, formula, loops, level).into_iter();
        parts.map(|it| self.unfolded(it, level)).collect()
    }

    fn outlines(&self, root: NodeId, formula: &str, loops: bool, level: usize) -> Vec<Outline> {
        let nodes = self.part_nodes(root, loops, level).into_iter().take(VALUES);
        let mut parts: Vec<Outline> = nodes.filter_map(|node| self.outline(node)).collect();
        in_reading_order(&mut parts, formula);
        parts
    }

    /// The nearest named values and look-ups under `root`.
    fn part_nodes(&self, root: NodeId, loops: bool, level: usize) -> Vec<NodeId> {
        let Explainer { snapshot, plan, .. } = self.explainer;
        let is_unnamed_step = match plan.graph[root].op {
            Op::Step(step) => self.explainer.def_of(step).is_none(),
            _ => false,
        };
        let mut pending = if level > 0 || is_unnamed_step {
            self.sources(root)
        } else {
            vec![root]
        };
        pending.reverse();
        let mut seen = FxHashSet::default();
        let mut found = Vec::new();
        while let Some(node) = pending.pop() {
            if !seen.insert(node) {
                continue;
            }
            let is_part = match plan.graph[node].op {
                Op::Step(step) => match self.explainer.def_of(step).map(|it| (&it.role, &it.ty)) {
                    Some((DefRole::Function(_), _)) => !loops,
                    Some((_, Type::Feature(_))) if !snapshot.is_void(node) => continue,
                    _ => true,
                },
                Op::Lookup(..) => !loops,
                _ => false,
            };
            if is_part {
                found.push(node);
            }
            // A look-up's keys are parts of the formula that it stands in.
            if !is_part || matches!(plan.graph[node].op, Op::Lookup(..)) {
                pending.extend(self.sources(node).into_iter().rev());
            }
        }
        found
    }

    /// The arguments that a value was made from. A condition that merely let it through is not one.
    fn sources(&self, id: NodeId) -> Vec<NodeId> {
        let snapshot = self.explainer.snapshot;
        let node = &self.explainer.plan.graph[id];
        match node.op {
            Op::Guard(_) if snapshot.value(node.args[0]) == 0.0 => vec![node.args[1], node.args[0]],
            Op::Binary(Binary::Through) if snapshot.is_void(node.args[0]) => vec![node.args[0]],
            Op::Guard(_) | Op::Binary(Binary::Through) => vec![node.args[1]],
            _ => snapshot.sources(id).into_vec(),
        }
    }

    /// None unless `node` is a named value or a look-up.
    fn outline(&self, node: NodeId) -> Option<Outline> {
        let (part, loops) = match self.explainer.plan.graph[node].op {
            Op::Step(step) => self.named(node, step)?,
            Op::Lookup(table, column) => (self.looked_up(node, table, column), false),
            _ => return None,
        };
        Some(Outline { node, part, loops })
    }

    fn unfolded(&mut self, outline: Outline, level: usize) -> Derivation {
        let Outline {
            node,
            mut part,
            loops,
        } = outline;
        let is_new = self.shown.len() < VALUES && level < LEVELS && self.shown.insert(node);
        match &part.basis {
            Basis::Formula { symbols, .. } if is_new => {
                part.parts = self.parts(node, &symbols.to_string(), loops, level + 1)
            }
            Basis::Formula { .. } => part.basis = Basis::Elsewhere,
            _ => {}
        }
        part
    }

    /// A definition's use, and whether its formula has a loop.
    fn named(&self, node: NodeId, id: StepId) -> Option<(Derivation, bool)> {
        let explainer = self.explainer;
        let Explainer {
            snapshot,
            features,
            plan,
            ..
        } = explainer;
        let step = &plan.steps[id];
        let def = explainer.def_of(id)?;
        let written = snapshot.written_slot(node).filter(|&slot| {
            def.is_input()
                && features.written(slot).feature
                    == snapshot.case.feature_at(step.via).unwrap_or(slot.feature)
        });
        let given = step
            .leaf
            .filter(|&leaf| !snapshot.case.input(leaf).is_nan())
            .and_then(|leaf| snapshot.case.slot(leaf));
        let basis = match (given.or(written), &def.formula) {
            (Some(slot), _) => Basis::Given(features.place(slot)),
            (None, Some(formula)) => explainer.basis(id, formula, def.is_input()),
            (None, None) => Basis::Absent,
        };
        let name = match &def.role {
            DefRole::Function(parameters) => self.call(def, parameters, &step.arguments),
            _ => Math::Name(explainer.path(id)),
        };
        let is_loop = |term: &Term| matches!(term.what, TermKind::Each(_) | TermKind::Best(_));
        let loops = def
            .formula
            .as_ref()
            .is_some_and(|formula| formula.term.descendants().any(is_loop));
        let is_given = matches!(basis, Basis::Given(_));
        let derivation = Derivation {
            name,
            outcome: explainer.outcome(
                &eval::Lowered {
                    node,
                    structure: step.structure.clone(),
                },
                &def.ty,
                def.unit.as_ref(),
            ),
            basis,
            cite: def.cite.clone(),
            caveat: def.caveat.clone().filter(|_| !is_given),
            parts: Vec::new(),
        };
        Some((derivation, loops))
    }

    /// A function's call, with the value of each argument that has one.
    fn call(&self, def: &Def, parameters: &[(String, Type)], arguments: &[eval::Lowered]) -> Math {
        let argument = |(at, (name, ty)): (usize, &(String, Type))| {
            let value = arguments
                .get(at)
                .and_then(|it| self.explainer.value(it, ty, None));
            value.map_or_else(|| Math::Name(name.clone()), Math::Value)
        };
        let arguments = parameters.iter().enumerate().map(argument).collect();
        Math::Call(def.name.clone(), arguments)
    }

    fn looked_up(&self, node: NodeId, id: TableId, column: usize) -> Derivation {
        let explainer = self.explainer;
        let table = &explainer.library.tables[id];
        let keys = explainer.snapshot.arguments(node);
        let shown = table.keys.iter().zip(&keys).map(|(key, &value)| {
            let value: Option<Value> = explainer.number(value, &key.ty, Some(&key.unit));
            value.map_or_else(|| Math::Name(key.name.clone()), Math::Value)
        });
        let call = Math::Call(table.name.clone(), shown.collect());
        let heading = &table.columns[column];
        let row = table.find(&keys).map(|hit| hit.rows[0]);
        let value = eval::Lowered {
            node,
            structure: eval::Structure::Scalar,
        };
        Derivation {
            name: if table.sole_value().is_some() {
                call
            } else {
                Math::Part(Box::new(call), heading.name.clone())
            },
            outcome: explainer.outcome(&value, &heading.ty, Some(&heading.unit)),
            basis: Basis::Table(row.map(|row| table.cell(row, column).location.clone())),
            cite: table.cite.clone(),
            caveat: row
                .and_then(|row| table.footnote(row, column))
                .or(table.caveat.as_ref())
                .cloned(),
            parts: Vec::new(),
        }
    }
}
