//! A check's requirement and derivation, typeset.

use minijinja::{Value, context};

use super::mathml::{equation, typeset};
use crate::engine::analysis::Verdict;
use crate::report::formats::tree::provenance;
use crate::report::{Basis, Check, Derivation, Evaluated, Math, Requirement};

pub(super) fn of(check: &Check) -> Value {
    let reasons = &check.reasons;
    let explanation = check.explanation.as_ref();
    let parts = explanation.map_or(&[][..], |it| &it.parts);
    let whens = explanation.filter(|_| check.verdict == Verdict::NotApplicable);
    let whens = whens.into_iter().flat_map(|it| &it.conditions);
    let steps = reasons.equations.iter().flat_map(|equation| {
        let whole = parts.iter().find(|it| it.name == equation.name);
        let called = std::iter::successors(whole.and_then(callee), |part| callee(part));
        std::iter::once(equation).chain(called)
    });
    let is_derived = check.verdict.is_undecided() || !reasons.measures.is_empty();
    context! {
        whens => whens.map(|(symbols, _)| typeset(symbols)).collect::<Value>(),
        requirements => reasons.requirements.iter().map(requirement).collect::<Value>(),
        steps => steps.map(step).collect::<Value>(),
        tree => is_derived.then(|| parts.iter().map(branch).collect::<Value>()),
    }
}

fn requirement(Requirement { symbols, numbers }: &Requirement) -> Value {
    context! {
        symbols => typeset(symbols),
        link => numbers.as_ref().map(|&(link, _)| link),
        numbers => numbers.as_ref().map(|(_, numbers)| typeset(numbers)),
    }
}

fn is_computed(part: &&Derivation) -> bool {
    matches!(part.basis, Basis::Formula { .. } | Basis::Table(_))
}

/// The function that does the work, if a value only calls one.
fn callee(part: &Derivation) -> Option<&Derivation> {
    let Basis::Formula {
        symbols: Math::Call(name, _),
        ..
    } = &part.basis
    else {
        return None;
    };
    let is_called = |inner: &&Derivation| matches!(&inner.name, Math::Call(it, _) if it == name);
    part.parts.iter().filter(is_computed).find(is_called)
}

fn branch(part: &Derivation) -> Value {
    context! { parts => part.parts.iter().map(branch).collect::<Value>(), ..step(part) }
}

/// `name = formula = numbers = value`, without the sides that add nothing.
fn step(part: &Derivation) -> Value {
    let value = match &part.outcome {
        Evaluated::Value(value) => Some(Math::Value(value.clone())),
        _ => None,
    };
    let (formulas, since) = match &part.basis {
        Basis::Formula {
            symbols,
            numbers,
            since,
            ..
        } => (vec![symbols, numbers], since.as_slice()),
        _ => (Vec::new(), &[][..]),
    };
    let formulas = formulas
        .into_iter()
        .filter(|it| !matches!(it, Math::Value(_)) && !it.is_bare_logic());
    let mut sides: Vec<&Math> = [&part.name]
        .into_iter()
        .chain(formulas)
        .chain(&value)
        .collect();
    sides.dedup();
    let lack = match &part.outcome {
        Evaluated::Value(_) => None,
        Evaluated::Missing(_) if matches!(part.basis, Basis::Absent) => Some("not given".into()),
        outcome => Some(outcome.to_string()),
    };
    context! {
        equation => equation(&sides),
        since => since.iter().map(typeset).collect::<Value>(),
        lack,
        cite => part.cite.as_deref(),
        provenance => provenance(part),
    }
}
