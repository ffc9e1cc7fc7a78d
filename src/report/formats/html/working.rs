//! A check's requirement and derivation, typeset.

use minijinja::{Value, context};

use super::mathml::{equation, typeset};
use crate::engine::analysis::Verdict;
use crate::report::formats::tree::provenance;
use crate::report::{self, Basis, Comparison, Derivation, Evaluated, Explanation, Math};

pub(super) fn of(explanation: &Explanation, verdict: Verdict) -> Value {
    let Explanation {
        conditions,
        comparison,
        parts,
        ..
    } = explanation;
    // Of several conditions, some may hold although the rule fails.
    let is_broken = conditions.len() == 1 && matches!(verdict, Verdict::Fail | Verdict::Waived);
    let condition = |(symbols, numbers): &(Math, Math)| {
        // A comparison has the digits that tell its two sides apart, and has them in one unit.
        let compared = comparison
            .as_ref()
            .filter(|_| conditions.len() == 1 && numbers.compares_values());
        let compared = compared.map(fact);
        // Outside a rule's valid range, numbers that meet it would read as a pass.
        let is_shown =
            |it: &&Math| verdict != Verdict::OutOfRange && *it != symbols && !it.is_bare_logic();
        context! {
            symbols => typeset(symbols),
            link => match compared {
                Some(_) if is_broken => "but",
                None if is_broken => "which is false:",
                _ => "here",
            },
            numbers => Some(compared.as_ref().unwrap_or(numbers)).filter(is_shown).map(typeset),
        }
    };
    let computed = parts.iter().filter(is_computed);
    let steps = computed.flat_map(|part| std::iter::successors(Some(part), |part| delegate(part)));
    context! {
        conditions => conditions.iter().map(condition).collect::<Value>(),
        steps => steps.map(step).collect::<Value>(),
        tree => parts.iter().map(branch).collect::<Value>(),
    }
}

/// What is true of a value and its limit.
pub(super) fn fact(comparison: &Comparison) -> Math {
    let sides = [&comparison.actual, &comparison.limit]
        .map(|side| Math::Value(report::Value::Quantity(side.clone())));
    Math::Compare(vec![comparison.true_relation()], sides.into())
}

fn is_computed(part: &&Derivation) -> bool {
    matches!(part.basis, Basis::Formula { .. } | Basis::Table(_))
}

/// The formula that does the work, if a value only names another or calls a function.
fn delegate(part: &Derivation) -> Option<&Derivation> {
    let Basis::Formula { symbols, .. } = &part.basis else {
        return None;
    };
    let is_named = |inner: &&Derivation| match (symbols, &inner.name) {
        (Math::Name(name), Math::Name(inner)) | (Math::Call(name, _), Math::Call(inner, _)) => {
            name == inner
        }
        _ => false,
    };
    part.parts.iter().filter(is_computed).find(is_named)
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
