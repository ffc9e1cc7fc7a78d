//! A check's requirement and derivation, typeset.

use minijinja::{Value, context};

use super::mathml::{equation, typeset};
use crate::analysis::Verdict;
use crate::render::tree::provenance;
use crate::report::{Basis, Derivation, Explanation, Math, Outcome};

pub(super) fn of(explanation: &Explanation, verdict: Verdict) -> Value {
    let Explanation {
        conditions,
        comparison,
        parts,
        ..
    } = explanation;
    let condition = |(symbols, numbers): &(Math, Math)| {
        // A comparison has the digits that tell its two sides apart, and has them in one unit.
        let compared = comparison
            .as_ref()
            .filter(|_| conditions.len() == 1 && numbers.compares_values());
        let compared = compared.map(|it| {
            let sides = [&it.actual, &it.limit]
                .map(|side| Math::Value(crate::report::Value::Quantity(side.clone())));
            let relation = if it.holds {
                it.relation
            } else {
                it.relation.negated()
            };
            Math::Compare(vec![relation], sides.into())
        });
        context! {
            symbols => typeset(symbols),
            link => if compared.is_some() && matches!(verdict, Verdict::Fail | Verdict::Waived) { "but" } else { "here" },
            numbers => Some(compared.as_ref().unwrap_or(numbers)).filter(|&it| it != symbols).map(typeset),
        }
    };
    let is_computed =
        |part: &&Derivation| matches!(part.basis, Basis::Formula { .. } | Basis::Table(_));
    context! {
        conditions => conditions.iter().map(condition).collect::<Value>(),
        steps => parts.iter().filter(is_computed).map(step).collect::<Value>(),
        tree => parts.iter().map(branch).collect::<Value>(),
    }
}

fn branch(part: &Derivation) -> Value {
    context! { parts => part.parts.iter().map(branch).collect::<Value>(), ..step(part) }
}

/// `name = formula = numbers = value`, without the sides that add nothing.
fn step(part: &Derivation) -> Value {
    let value = match &part.outcome {
        Outcome::Value(value) => Some(Math::Value(value.clone())),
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
        .filter(|it| !matches!(it, Math::Value(_)));
    let mut sides: Vec<&Math> = [&part.name]
        .into_iter()
        .chain(formulas)
        .chain(&value)
        .collect();
    sides.dedup();
    let lack = match &part.outcome {
        Outcome::Value(_) => None,
        Outcome::Missing(_) if matches!(part.basis, Basis::Absent) => Some("not given".into()),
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
