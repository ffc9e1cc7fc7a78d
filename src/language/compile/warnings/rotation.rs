//! Work and power from a torque, where the rotation is not in radians.
//!
//! A torque and an energy have one dimension, and so have `rpm` and `1/s`. So a torque times a
//! speed in `rpm` is a well-typed power that is 2π too small.

use std::f64::consts::{PI, TAU};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::source::Diagnostic;
use crate::base::stack::deeper;
use crate::base::units::{Dimension, Measure, Unit};
use crate::language::compile::declare::Pending;
use crate::language::compile::ids::DefId;
use crate::language::compile::library::Library;
use crate::language::compile::term::{Formula, Term, TermKind};
use crate::language::syntax::ast::{DefinitionKind, ExprKind, Operator, TypeName};

const TORQUE: Measure = Measure::Amount(Dimension::TORQUE);

/// How far a written number may be from π or 2π, as a share, and still be taken for it.
const ROUNDED_PI: f64 = 1e-3;

pub(super) struct RotationCheck<'a> {
    library: &'a Library,
    /// What is declared as `energy`: a definition, or its parameter at this position.
    energies: FxHashSet<(DefId, Option<usize>)>,
    /// For each definition that has been looked at, whether π is a factor in it.
    has_pi: FxHashMap<DefId, bool>,
}

/// The factors of a product, on each side of its fraction line.
#[derive(Default)]
struct Product<'t> {
    above: Vec<&'t Term>,
    below: Vec<&'t Term>,
}

impl<'t> Product<'t> {
    fn of(term: &'t Term) -> Self {
        let mut product = Self::default();
        let mut pending = vec![(term, true)];
        while let Some((term, is_above)) = pending.pop() {
            match &term.what {
                TermKind::Binary(op @ (Operator::Multiply | Operator::Divide), sides) => {
                    pending.push((&sides[1], is_above == (*op == Operator::Multiply)));
                    pending.push((&sides[0], is_above));
                }
                _ if is_above => product.above.push(term),
                _ => product.below.push(term),
            }
        }
        product
    }

    fn has_above(&self, measure: Measure) -> bool {
        self.above.iter().any(|it| it.ty.measure() == Some(measure))
    }
}

impl<'a> RotationCheck<'a> {
    pub(super) fn new(library: &'a Library, pending: &Pending<'_>) -> Self {
        let mut energies = FxHashSet::default();
        for &(id, _, definition) in &pending.defs {
            if definition.ty.as_ref().is_some_and(names_energy) {
                energies.insert((id, None));
            }
            if let DefinitionKind::Function(parameters) = &definition.form {
                let positions = (0..parameters.len()).filter(|&at| names_energy(&parameters[at].1));
                energies.extend(positions.map(|at| (id, Some(at))));
            }
        }
        Self {
            library,
            energies,
            has_pi: FxHashMap::default(),
        }
    }

    /// A warning for each doubtful product in a formula of the definition `within`.
    pub(super) fn check(&mut self, formula: &Formula, within: Option<DefId>) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        let mut pending = vec![&formula.term];
        while let Some(term) = pending.pop() {
            let product = Product::of(term);
            if product.above.iter().any(|it| self.is_torque(it, within)) {
                let warning = self
                    .lacks_turn(&product)
                    .or_else(|| wrong_angle_unit(&product));
                warnings.extend(warning.map(|it| it.at(formula.source.at(term.span))));
            }
            let factors = product.above.into_iter().chain(product.below);
            pending.extend(factors.flat_map(Term::children));
        }
        warnings
    }

    fn lacks_turn(&mut self, product: &Product<'_>) -> Option<Diagnostic> {
        // A second frequency below the line makes a ratio of speeds, in which the 2π cancels.
        let frequencies = |factors: &[&Term]| {
            factors
                .iter()
                .filter(|it| it.ty.measure() == Some(Measure::FREQUENCY))
                .count()
        };
        let is_rate = frequencies(&product.above) > frequencies(&product.below);
        if !is_rate || product.above.iter().any(|it| self.holds_pi(it)) {
            return None;
        }
        let message = "a torque times a frequency is 2π too small to be the power of a shaft";
        let help = "write `2 * pi * torque * speed`; if this is the work of one cycle, \
                    and no torque, declare it as `energy`";
        Some(Diagnostic::warning(message).with_help(help))
    }

    fn is_torque(&self, term: &Term, within: Option<DefId>) -> bool {
        let is_energy = match &term.what {
            TermKind::Number(_, unit) => is_energy_unit(unit),
            TermKind::Local(depth, _) => {
                within.is_some_and(|def| self.energies.contains(&(def, Some(*depth))))
            }
            TermKind::Column(_, table, column) => {
                is_energy_unit(&self.library.tables[*table].columns[*column].unit)
            }
            TermKind::Lookup(table, _) => {
                let table = &self.library.tables[*table];
                table
                    .sole_value()
                    .is_some_and(|it| is_energy_unit(&table.columns[it].unit))
            }
            _ => term
                .def()
                .is_some_and(|def| self.energies.contains(&(def, None))),
        };
        term.ty.measure() == Some(TORQUE) && !is_energy
    }

    /// Whether a factor brings π with it. The π in a formula for the torque itself, such as that
    /// of a shaft's circumference, does not count.
    fn holds_pi(&mut self, term: &Term) -> bool {
        match &term.what {
            TermKind::Pi => return true,
            TermKind::Number(value, unit) => return is_multiple_of_pi(*value, unit),
            TermKind::Binary(Operator::Multiply | Operator::Divide, _)
                if term.ty.measure() == Some(TORQUE) && !Product::of(term).has_above(TORQUE) =>
            {
                return false;
            }
            _ => {}
        }
        let mut children = term.evaluated_children().into_iter();
        term.def().is_some_and(|def| self.def_holds_pi(def))
            || children.any(|child| deeper(|| self.holds_pi(child)))
    }

    fn def_holds_pi(&mut self, id: DefId) -> bool {
        if let Some(&known) = self.has_pi.get(&id) {
            return known;
        }
        let formula = self.library.defs[id].formula.as_ref();
        let holds = formula.is_some_and(|it| deeper(|| self.holds_pi(&it.term)));
        self.has_pi.insert(id, holds);
        holds
    }
}

/// A torque times an angle is work only with the angle in radians.
fn wrong_angle_unit(product: &Product<'_>) -> Option<Diagnostic> {
    let turns = product.has_above(Measure::ANGLE) || product.has_above(Measure::ANGULAR_SPEED);
    let has_pi = product
        .above
        .iter()
        .any(|it| matches!(it.what, TermKind::Pi));
    let unit = product.below.iter().find_map(|term| match &term.what {
        TermKind::Number(1.0, unit) if unit.measure() == Measure::ANGLE => Some(unit),
        _ => None,
    })?;
    (turns && !has_pi && unit.step() != 1.0).then(|| {
        let message = format!(
            "a torque times an angle in `{}` is no work, and gives no power",
            unit.symbol()
        );
        Diagnostic::warning(message).with_help("divide by `1 rad` instead")
    })
}

fn names_energy(ty: &TypeName) -> bool {
    matches!(&ty.element.what, ExprKind::Name(path) if path.name.text == "energy")
}

fn is_energy_unit(unit: &Unit) -> bool {
    ["J", "Дж", "W", "Вт"]
        .iter()
        .any(|symbol| unit.symbol().contains(symbol))
}

/// Whether a literal is π or 2π, such as `6.283` or `1 turn`.
fn is_multiple_of_pi(value: f64, unit: &Unit) -> bool {
    let is_plain = matches!(unit.measure(), Measure::NUMBER | Measure::ANGLE);
    let is_near = |exact: f64| (unit.to_si(value) / exact - 1.0).abs() < ROUNDED_PI;
    is_plain && (is_near(PI) || is_near(TAU))
}
