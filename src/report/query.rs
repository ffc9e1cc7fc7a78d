//! Questions about a drawing that no rule asks: the value of any expression.

use super::model::SimulationSummary;
use super::{Bounds, Derivation, Evaluated, Explainer, Value};
use crate::base::math::Interval;
use crate::base::source::{Diagnostic, Source, did_you_mean};
use crate::base::units::{Quantity, Unit};
use crate::engine::analysis::simulation::simulate_all;
use crate::engine::analysis::{Case, Engine, Settings, Snapshot};
use crate::engine::drawing::{BoundDrawing, FeatureId};
use crate::engine::eval::Op;
use crate::language::compile::{Formula, Viewpoint, compile_expression};

pub(crate) struct Answer {
    pub(crate) outcome: Evaluated,
    pub(crate) derivation: Derivation,
    /// How it was simulated, if it was.
    pub(crate) evidence: Option<String>,
}

/// Splits `FEATURE.REST`. A feature's name may have dots of its own.
pub(crate) fn feature_and_rest<'t>(
    drawing: &BoundDrawing,
    text: &'t str,
) -> Result<(FeatureId, &'t str), Diagnostic> {
    let features = &drawing.features;
    let mut splits = text
        .rmatch_indices('.')
        .map(|(at, _)| (text[..at].trim(), text[at + 1..].trim()));
    splits
        .find_map(|(name, rest)| Some((features.named(name)?, rest)))
        .ok_or_else(|| match text.split_once('.') {
            Some((name, _)) => no_feature(drawing, name),
            None => Diagnostic::error(format!("`{text}` names no feature"))
                .with_help("write the feature's name first, as in `seat.ra`"),
        })
}

pub(crate) fn no_feature(drawing: &BoundDrawing, name: &str) -> Diagnostic {
    let names: Vec<_> = drawing
        .features
        .order
        .iter()
        .take(10_000)
        .map(|&feature| drawing.features.name(feature))
        .collect();
    Diagnostic::error(format!("`{}` has no feature `{name}`", drawing.file))
        .with_help(did_you_mean(name, names.iter().map(AsRef::as_ref)))
}

/// Checks an expression from the command line, which may use the members of `feature`.
pub(crate) fn expression(
    engine: &Engine,
    feature: Option<FeatureId>,
    text: &str,
) -> Result<Formula, Vec<Diagnostic>> {
    let source = Source::new("expression", text);
    compile_expression(
        &engine.library,
        Viewpoint::Everywhere(None),
        feature.map(|it| it.kind),
        &source,
    )
}

pub(crate) fn evaluate(
    engine: &Engine,
    drawing: &BoundDrawing,
    feature: Option<FeatureId>,
    formula: &Formula,
    settings: &Settings,
) -> Result<Answer, Diagnostic> {
    let case = Case::with_formula(engine, drawing, feature, formula)?;
    let plan = std::sync::Arc::clone(&case.plan);
    let library = &engine.library;
    let value = plan
        .extra
        .as_ref()
        .ok_or_else(|| Diagnostic::error("there is nothing to evaluate"))?;
    let is_simulated = plan
        .graph
        .under(&[value.node])
        .into_iter()
        .any(|node| matches!(plan.graph[node].op, Op::Statistic { .. }));
    let simulation = is_simulated
        .then(|| simulate_all(&case, settings))
        .flatten();
    let snapshot = Snapshot::new(case, simulation.as_ref());
    let explainer = Explainer::new(&snapshot);
    let outcome = explainer.outcome(value, &formula.term.ty, formula.term.unit(library));
    let evidence = simulation.map(|simulation| {
        let interval = simulation.interval(&snapshot.case, value.node);
        let interval = interval.and_then(|interval| in_unit_of(&outcome, interval));
        SimulationSummary {
            samples: simulation.samples,
            seed: simulation.seed,
            interval,
        }
        .to_string()
    });
    Ok(Answer {
        derivation: explainer.derivation(value, formula),
        outcome,
        evidence,
    })
}

/// An interval in the unit of the value that it is about.
fn in_unit_of(outcome: &Evaluated, interval: Interval) -> Option<Bounds> {
    let Evaluated::Value(Value::Quantity(value)) = outcome else {
        return None;
    };
    let unit = Unit::parse(&value.unit).ok()?;
    let [low, high] = [interval.low, interval.high].map(|end| Quantity::new(end, &unit));
    Some(Bounds { low, high })
}
