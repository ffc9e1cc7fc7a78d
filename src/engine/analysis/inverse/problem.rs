//! The rules that depend on some inputs, as functions of those inputs.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::math::Interval;
use crate::base::source::Diagnostic;
use crate::engine::analysis::decide::decide_rule;
use crate::engine::analysis::function::Function;
use crate::engine::analysis::simulation::{Simulation, simulate};
use crate::engine::analysis::variation::Variation;
use crate::engine::analysis::{Case, Engine, Settings, Snapshot, Verdict, Verdicts};
use crate::engine::drawing::{BoundDrawing, FeatureId, Slot};
use crate::engine::eval::{NOT_APPLICABLE, NodeId, Op, RulePlan};
use crate::language::compile::{Library, Rule};

/// The most samples for each trial point of a search. Only its result gets the whole budget.
const COARSE_SAMPLES: usize = 8_192;

/// One rule on one feature.
#[derive(Clone)]
pub(crate) struct Condition<'a> {
    pub(crate) case: Rc<Case<'a>>,
    /// The rule's position among its kind's.
    pub(crate) at: usize,
    /// Whether it must pass. Otherwise it is enough that it does not apply.
    pub(super) must_apply: bool,
    /// None where it rests on a range, a distribution, a search or a simulation, and so must be
    /// decided anew at each point.
    outcome: Option<Rc<Function<'a>>>,
    is_simulated: bool,
}

impl<'a> Condition<'a> {
    /// The rules of the snapshot's feature that depend on the slots in `varied`, of those whose
    /// positions are wanted. The snapshot must have no simulation.
    pub(super) fn depending_on(
        snapshot: &Snapshot<'a>,
        varied: &[Slot],
        is_wanted: impl Fn(usize) -> bool,
    ) -> Vec<Self> {
        let case = Rc::new(snapshot.case.clone());
        let spreads = case.spreads.iter().map(|&(slot, _)| slot);
        let variables: Vec<Slot> = varied.iter().copied().chain(spreads).collect();
        let variation = Variation::new(snapshot, &variables);
        let reads_varied = |node| case.variable_read_by(node, varied).is_some();
        let mut conditions = Vec::new();
        let rules = case.plan.rules.iter().enumerate();
        for (at, rule) in
            rules.filter(|&(at, rule)| variation.varies(rule.outcome) && is_wanted(at))
        {
            let outcome = variation.function(rule.outcome);
            let uses_varied = (0..varied.len()).any(|variable| outcome.uses(variable));
            // A rule that is undecided whatever the variables are still stands in their way.
            let is_undecided = || {
                snapshot.value(rule.outcome).is_nan()
                    && snapshot.dependencies(rule.outcome).any(reads_varied)
            };
            if !uses_varied && !is_undecided() {
                continue;
            }
            let is_simulated = outcome.is_simulated();
            let uses_spread = (varied.len()..variables.len()).any(|it| outcome.uses(it));
            let is_plain = !is_simulated && !uses_spread && !outcome.has_searches();
            conditions.push(Self {
                case: Rc::clone(&case),
                at,
                must_apply: false,
                outcome: is_plain.then(|| Rc::new(outcome)),
                is_simulated,
            });
        }
        conditions
    }

    pub(crate) fn plan(&self) -> &RulePlan {
        &self.case.plan.rules[self.at]
    }

    pub(crate) fn rule(&self) -> &'a Rule {
        &self.case.library.rules[self.plan().rule]
    }

    /// Its verdict on the drawing as it is.
    pub(super) fn verdict_in(&self, verdicts: &Verdicts) -> Option<Verdict> {
        verdicts.on(self.case.feature?).nth(self.at)
    }

    pub(super) fn accepts(&self, verdict: Verdict) -> bool {
        verdict == Verdict::Pass || verdict == Verdict::NotApplicable && !self.must_apply
    }

    /// Whether it is a plain function of the variables, which can be evaluated by columns.
    pub(super) fn is_plain(&self) -> bool {
        self.outcome.is_some()
    }
}

/// A feature's values at `sample`. None if it is not checked, or reads none of those slots.
pub(super) fn snapshot_at<'a>(
    engine: &'a Engine,
    drawing: &'a BoundDrawing,
    feature: FeatureId,
    sample: &[(Slot, f64)],
) -> Result<Option<Snapshot<'a>>, Diagnostic> {
    let slots: Vec<Slot> = sample.iter().map(|&(slot, _)| slot).collect();
    if !engine.is_checked_on(&drawing.features, feature, &slots)? {
        return Ok(None);
    }
    let case = Case::new(engine, drawing, feature)?.at(sample);
    Ok(Some(Snapshot::new(case, None)))
}

/// Conditions over the same variables. A point gives a value for each of `slots`.
pub(crate) struct Problem<'a> {
    pub(crate) library: &'a Library,
    pub(super) slots: Vec<Slot>,
    pub(crate) conditions: Vec<Condition<'a>>,
    pub(super) settings: Settings,
    /// One simulation of a feature at a point serves all its rules.
    simulations: RefCell<FxHashMap<SimulationKey, Simulation>>,
}

/// A feature, and the bits of a point.
type SimulationKey = (Option<FeatureId>, Vec<u64>);

/// What is known of every point in a region.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum RegionVerdict {
    Passes,
    Fails,
    Mixed,
}

impl<'a> Problem<'a> {
    /// Every rule of `features` that depends on the slots of `sample`, whatever its severity.
    pub(crate) fn new(
        engine: &'a Engine,
        drawing: &'a BoundDrawing,
        features: &[FeatureId],
        sample: &[(Slot, f64)],
        settings: &Settings,
    ) -> Result<Self, Diagnostic> {
        let slots: Vec<Slot> = sample.iter().map(|&(slot, _)| slot).collect();
        let mut conditions = Vec::new();
        for &feature in features {
            if let Some(snapshot) = snapshot_at(engine, drawing, feature, sample)? {
                conditions.extend(Condition::depending_on(&snapshot, &slots, |_| true));
            }
        }
        Ok(Self::of(&engine.library, slots, conditions, settings))
    }

    pub(super) fn of(
        library: &'a Library,
        slots: Vec<Slot>,
        conditions: Vec<Condition<'a>>,
        settings: &Settings,
    ) -> Self {
        Self {
            library,
            slots,
            conditions,
            settings: settings.clone(),
            simulations: RefCell::default(),
        }
    }

    /// Drops the rules that fail as drawn, and that the variables cannot make pass: all that those
    /// can do is to put such a rule out of range.
    pub(crate) fn without_hopeless(&self, verdicts: &Verdicts) -> Self {
        self.only(|condition| {
            let case = &condition.case;
            let graph = &condition.case.plan.graph;
            let made_from = |node: NodeId| match graph[node].op {
                Op::Guard(_) => vec![graph[node].args[1]],
                _ => graph[node]
                    .args
                    .iter()
                    .copied()
                    .chain(graph[node].body())
                    .collect(),
            };
            let mut read = graph
                .reach(&[condition.plan().outcome], made_from)
                .into_iter()
                .filter_map(|node| case.slot_read_by(node));
            condition.verdict_in(verdicts) != Some(Verdict::Fail)
                || read.any(|slot| self.slots.contains(&slot))
        })
    }

    /// The same problem with only some of its conditions.
    pub(crate) fn only(&self, keep: impl Fn(&Condition<'a>) -> bool) -> Self {
        let conditions = self
            .conditions
            .iter()
            .filter(|condition| keep(condition))
            .cloned()
            .collect();
        Self::of(self.library, self.slots.clone(), conditions, &self.settings)
    }

    /// The same problem with small simulations, for the many points of a search. A point that they
    /// leave unsettled does not pass.
    pub(super) fn coarse(&self) -> Self {
        let mut coarse = self.only(|_| true);
        if self.is_simulated() {
            coarse.settings.samples = self.settings.samples.min(COARSE_SAMPLES);
            coarse.settings.precision = f64::INFINITY;
            coarse.settings.progress = None;
        }
        coarse
    }

    pub(super) fn is_simulated(&self) -> bool {
        self.conditions
            .iter()
            .any(|condition| condition.is_simulated)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.conditions.is_empty()
    }

    pub(super) fn is_plain(&self) -> bool {
        self.conditions.iter().all(Condition::is_plain)
    }

    pub(super) fn case_at(&self, case: &Case<'a>, point: &[f64]) -> Case<'a> {
        let values = self.slots.iter().copied().zip(point.iter().copied());
        case.at(&values.collect::<Vec<_>>())
    }

    /// A condition's verdict at a point, reached just as `check` reaches it, with its values there.
    pub(crate) fn examine(
        &self,
        condition: &Condition<'a>,
        point: &[f64],
    ) -> (Verdict, Snapshot<'a>) {
        let (case, simulation) = self.simulated_at(condition, point);
        let decision = decide_rule(&case, condition.plan(), simulation.as_ref(), &self.settings);
        (
            decision.verdict,
            decision.snapshot(&case, simulation.as_ref()),
        )
    }

    fn simulated_at(
        &self,
        condition: &Condition<'a>,
        point: &[f64],
    ) -> (Case<'a>, Option<Simulation>) {
        let case = self.case_at(&condition.case, point);
        let simulation = condition.is_simulated.then(|| {
            let alike = self
                .conditions
                .iter()
                .filter(|other| other.is_simulated && other.case.feature == case.feature);
            let rules: Vec<&RulePlan> = alike.map(Condition::plan).collect();
            let key = (case.feature, point.iter().map(|x| x.to_bits()).collect());
            self.simulations
                .borrow_mut()
                .entry(key)
                .or_insert_with(|| simulate(&case, &rules, &self.settings))
                .clone()
        });
        (case, simulation)
    }

    /// A condition's verdict at each point. It does not tell the ways of being undecided apart.
    pub(super) fn verdicts(
        &self,
        condition: &Condition<'a>,
        points: &[impl AsRef<[f64]>],
    ) -> Vec<Verdict> {
        let decide = |point: &[f64]| {
            let (case, simulation) = self.simulated_at(condition, point);
            decide_rule(&case, condition.plan(), simulation.as_ref(), &self.settings).verdict
        };
        match &condition.outcome {
            Some(outcome) => outcome.verdicts(points),
            None => points.iter().map(|point| decide(point.as_ref())).collect(),
        }
    }

    /// A point passes where it violates no condition, and at least one applies.
    pub(super) fn passes(&self, points: &[impl AsRef<[f64]>]) -> Vec<bool> {
        let mut passes = vec![false; points.len()];
        // The points that every condition so far accepts.
        let mut open: Vec<usize> = (0..points.len()).collect();
        let (plain, costly): (Vec<_>, Vec<_>) =
            self.conditions.iter().partition(|it| it.is_plain());
        for condition in plain.into_iter().chain(costly) {
            let left: Vec<&[f64]> = open.iter().map(|&at| points[at].as_ref()).collect();
            let verdicts = self.verdicts(condition, &left);
            for (at, verdict) in std::mem::take(&mut open).into_iter().zip(verdicts) {
                if condition.accepts(verdict) {
                    passes[at] |= verdict == Verdict::Pass;
                    open.push(at);
                } else {
                    passes[at] = false;
                }
            }
        }
        passes
    }

    pub(super) fn passes_at(&self, point: &[f64]) -> bool {
        self.passes(&[point])[0]
    }

    /// The conditions that a point violates.
    pub(super) fn violated(&self, point: &[f64]) -> impl Iterator<Item = &Condition<'a>> {
        self.conditions
            .iter()
            .filter(move |condition| self.violates(condition, point))
    }

    pub(super) fn violates(&self, condition: &Condition<'a>, point: &[f64]) -> bool {
        !condition.accepts(self.verdicts(condition, &[point])[0])
    }

    /// What the plain conditions say of each region.
    pub(super) fn enclose(&self, regions: &[Vec<Interval>]) -> Vec<RegionVerdict> {
        let plain = self
            .conditions
            .iter()
            .filter_map(|it| Some((it.must_apply, it.outcome.as_ref()?.column(regions))));
        let plain: Vec<(bool, Vec<Interval>)> = plain.collect();
        let standing = |at: usize| {
            let outcomes = || {
                plain
                    .iter()
                    .map(|(must_apply, outcomes)| (*must_apply, outcomes[at]))
            };
            let may_accept = |(must_apply, it): (bool, Interval)| {
                it.contains(1.0) || !must_apply && it.contains(NOT_APPLICABLE)
            };
            let accepts = |(must_apply, it): (bool, Interval)| {
                !(it.gappy || it.contains(0.0) || must_apply && it.contains(NOT_APPLICABLE))
            };
            let one_applies =
                |test: fn(Interval) -> bool| !self.is_plain() || outcomes().any(|(_, it)| test(it));
            if !outcomes().all(may_accept) || !one_applies(|it| it.contains(1.0)) {
                RegionVerdict::Fails
            } else if outcomes().all(accepts) && one_applies(|it| it.as_point() == Some(1.0)) {
                RegionVerdict::Passes
            } else {
                RegionVerdict::Mixed
            }
        };
        (0..regions.len()).map(standing).collect()
    }
}
