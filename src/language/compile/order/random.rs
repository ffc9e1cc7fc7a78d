//! Keeps random values apart from the values that a verdict can rest on.

use smallvec::SmallVec;

use crate::base::source::Diagnostic;
use crate::language::compile::ids::DefId;
use crate::language::compile::library::{DefRole, Library};
use crate::language::compile::term::{BuiltIn, Formula, Term, TermKind};

/// What a value has to do with simulation.
#[derive(Debug, Clone, Copy, Default)]
struct Randomness {
    /// It differs from sample to sample.
    random: bool,
    /// It rests on a statistic of samples.
    estimated: bool,
}

pub(super) fn check(library: &Library, order: &[DefId], errors: &mut Vec<Diagnostic>) {
    let mut checker = RandomnessChecker {
        defs: vec![Randomness::default(); library.defs.len()],
        errors,
    };
    for &id in order {
        let def = &library.defs[id];
        let barred = (def.kind.is_none() || matches!(def.role, DefRole::Function(_)))
            .then_some("outside a kind");
        let parts = def
            .formulas()
            .map(|formula| checker.term(formula, &formula.term, barred));
        checker.defs[id.index()] = parts.fold(Randomness::default(), Randomness::or);
    }
    for rule in library.rules.values() {
        for formula in rule.clauses.formulas() {
            if checker.term(formula, &formula.term, None).random {
                let help = "a rule needs one value: take a statistic of it, \
                            such as `mean(…)`, `sd(…)` or `share(…)`";
                checker.error(
                    formula,
                    &formula.term,
                    "this differs from sample to sample",
                    help,
                );
            }
        }
    }
}

impl Randomness {
    fn or(self, other: Self) -> Self {
        Self {
            random: self.random || other.random,
            estimated: self.estimated || other.estimated,
        }
    }
}

struct RandomnessChecker<'a> {
    defs: Vec<Randomness>,
    errors: &'a mut Vec<Diagnostic>,
}

impl RandomnessChecker<'_> {
    /// `barred` says where the term stands, if simulation may not be used there.
    fn term(&mut self, formula: &Formula, term: &Term, barred: Option<&str>) -> Randomness {
        let inner = if matches!(term.what, TermKind::Search(..)) {
            Some("inside a search over a range")
        } else {
            barred
        };
        let own = term
            .def()
            .map_or(Randomness::default(), |def| self.defs[def.index()]);
        let parts: SmallVec<[Randomness; 4]> = term
            .evaluated_children()
            .into_iter()
            .map(|child| self.term(formula, child, inner))
            .collect();
        let randomness = parts.iter().copied().fold(own, Randomness::or);
        let TermKind::BuiltIn(function, _) = term.what else {
            return randomness;
        };
        let name = <&str>::from(function);
        if let Some(place) = barred.filter(|_| function.is_draw() || function.is_statistic()) {
            let help = "give it a `let` of its own in a kind, and pass that in";
            self.error(
                formula,
                term,
                &format!("`{name}` cannot be used {place}"),
                help,
            );
            return Randomness::default();
        }
        let has_random_share =
            function == BuiltIn::Quantile && parts.last().is_some_and(|share| share.random);
        if function.is_statistic() && (randomness.estimated || has_random_share) {
            let help = "a statistic is taken of values that are drawn, \
                        and of nothing that rests on another statistic";
            self.error(
                formula,
                term,
                &format!("`{name}` cannot be taken of this"),
                help,
            );
        }
        if function.is_statistic() {
            return Randomness {
                random: false,
                estimated: true,
            };
        }
        Randomness {
            random: randomness.random || function.is_draw(),
            ..randomness
        }
    }

    fn error(&mut self, formula: &Formula, term: &Term, message: &str, help: &str) {
        self.errors.push(
            Diagnostic::error(message)
                .at(formula.source.at(term.span))
                .with_help(help),
        );
    }
}
