//! From checked formulas to a [`Plan`].

mod expression;
mod features;
mod list;
mod random;
mod reference;

use rustc_hash::FxHashMap;

use super::graph::{NodeId, Op, SelectKind};
use super::ids::{LeafId, StepId};
use super::plan::{GuardSite, Lowered, NOT_APPLICABLE, Plan, RulePlan, Step, StepKind, Structure};
use crate::base::limits;
use crate::base::math::{Binary, Unary};
use crate::base::source::{Diagnostic, Location};
use crate::language::compile::{DefId, Formula, Guard, KindId, Library, RuleId};

/// Says how long a list input is, or that it is not given.
pub(crate) type Lengths<'a> = &'a dyn Fn(&Plan, LeafId) -> Option<usize>;

/// Lowers the members and rules of `kind`, and `extra` beside them.
pub(crate) fn lower(
    library: &Library,
    kind: Option<KindId>,
    extra: Option<&Formula>,
    lengths: Lengths<'_>,
) -> Result<Plan, Diagnostic> {
    let mut lowerer = Lowerer {
        library,
        lengths,
        plan: Plan::default(),
        named: FxHashMap::default(),
        leaves: FxHashMap::default(),
        calls: FxHashMap::default(),
        work: 0,
        most_work: limits::EXPANSION,
        error: None,
    };
    if let Some(kind) = kind {
        lowerer.kind(kind);
    }
    if let Some(formula) = extra {
        let mut frame = lowerer.open(StepKind::Extra, None);
        let value = lowerer.term(&formula.term, &mut frame);
        lowerer.plan.extra = Some(lowerer.close(&frame, value));
    }
    let Some(error) = lowerer.error else {
        return Ok(lowerer.plan);
    };
    let place = kind.map(|kind| library.kinds[kind].location.clone());
    Err(error.describe(place.or_else(|| extra.map(Formula::location))))
}

struct Lowerer<'a> {
    library: &'a Library,
    lengths: Lengths<'a>,
    plan: Plan,
    /// Each constant, and each member of each feature reached, is lowered once.
    named: FxHashMap<(Option<LeafId>, DefId), Lowered>,
    leaves: FxHashMap<(Option<LeafId>, DefId, Option<usize>), LeafId>,
    calls: FxHashMap<(DefId, Vec<NodeId>), Lowered>,
    work: usize,
    /// The limit on `work`, which is higher once there is a loop over a kind.
    most_work: usize,
    error: Option<LowerError>,
}

/// The state of lowering one definition or rule.
struct CallFrame {
    step: StepId,
    via: Option<LeafId>,
    locals: Vec<Lowered>,
    /// The value that a `valid` clause is about.
    own: Option<Lowered>,
    /// How many loops and how many searches the term at hand is inside.
    loops: usize,
    searches: u32,
    draws: usize,
}

#[derive(Clone, Copy)]
enum LowerError {
    TooLarge(usize),
    TooManyFeatures,
    SearchesTooDeep,
}

impl LowerError {
    fn describe(self, place: Option<Location>) -> Diagnostic {
        let error = match self {
            Self::TooManyFeatures => Diagnostic::error(format!(
                "a loop here runs through more than {} features",
                limits::LOOP_FEATURES
            ))
            .with_help("split the drawing, or join the loop by an equality"),
            Self::TooLarge(limit) => Diagnostic::error(format!(
                "this takes more than {limit} operations once its functions, loops and references \
                 are written out"
            ))
            .with_help("use shorter lists, or fewer loops inside one another"),
            Self::SearchesTooDeep => Diagnostic::error(format!(
                "searches over ranges nest more than {} deep here",
                limits::SEARCH_NESTING
            ))
            .with_help("solve one of them in closed form"),
        };
        match place {
            Some(place) => error.at(place),
            None => error,
        }
    }
}

impl Lowerer<'_> {
    fn kind(&mut self, kind: KindId) {
        let kind = &self.library.kinds[kind];
        // Lowering the members in dependency order keeps the recursion shallow.
        let mut members: Vec<DefId> = kind.members.values().copied().collect();
        members.sort_by_key(|member| self.library.rank[member.index()]);
        for member in members {
            self.named(None, member);
        }
        for &member in kind.members.values() {
            let value = self.named(None, member);
            self.plan.members.push((member, value));
        }
        self.plan.rules = kind.rules.iter().map(|&rule| self.rule(rule)).collect();
        self.plan.unchecked = kind
            .unchecked
            .iter()
            .map(|&id| self.unchecked(id))
            .collect();
    }

    fn open(&mut self, kind: StepKind, via: Option<LeafId>) -> CallFrame {
        let step = self.plan.steps.add(Step {
            kind,
            via,
            leaf: None,
            arguments: Vec::new(),
            structure: Structure::Scalar,
            term_values: Vec::new(),
        });
        CallFrame {
            step,
            via,
            locals: Vec::new(),
            own: None,
            loops: 0,
            searches: 0,
            draws: 0,
        }
    }

    fn close(&mut self, frame: &CallFrame, value: Lowered) -> Lowered {
        let step = &mut self.plan.steps[frame.step];
        step.arguments = frame.locals.clone();
        step.structure = value.structure.clone();
        Lowered {
            node: self.plan.graph.add(Op::Step(frame.step), &[value.node]),
            ..value
        }
    }

    /// Counts one piece of work, and says whether to go on.
    fn may_continue(&mut self) -> bool {
        self.work = self.work.saturating_add(1);
        if self.work > self.most_work {
            self.error
                .get_or_insert(LowerError::TooLarge(self.most_work));
        }
        self.error.is_none()
    }

    fn nothing(&mut self) -> Lowered {
        Lowered::scalar(self.plan.graph.add(Op::Nothing, &[]))
    }

    fn undefined(&mut self, why: &str) -> NodeId {
        let message = self.plan.graph.constant(self.library.symbols.number(why));
        self.plan.graph.add(Op::Undefined, &[message])
    }

    /// A constant, or a member of the feature that `via` leads to.
    fn named(&mut self, via: Option<LeafId>, id: DefId) -> Lowered {
        let def = &self.library.defs[id];
        let via = via.filter(|_| def.kind.is_some());
        if let Some(value) = self.named.get(&(via, id)) {
            return value.clone();
        }
        let frame = self.open(StepKind::Def(id), via);
        let value = self.definition(id, frame);
        self.named.insert((via, id), value.clone());
        value
    }

    fn call(&mut self, id: DefId, arguments: Vec<Lowered>, caller: &CallFrame) -> Lowered {
        let key = (id, arguments.iter().map(|argument| argument.node).collect());
        if let Some(value) = self.calls.get(&key) {
            return value.clone();
        }
        let frame = CallFrame {
            locals: arguments,
            searches: caller.searches,
            ..self.open(StepKind::Def(id), None)
        };
        let value = self.definition(id, frame);
        self.calls.insert(key, value.clone());
        value
    }

    fn definition(&mut self, id: DefId, mut frame: CallFrame) -> Lowered {
        let def = &self.library.defs[id];
        let formula = def
            .formula
            .as_ref()
            .map(|formula| self.term(&formula.term, &mut frame));
        let mut value = match formula {
            default if def.is_input() => self.input(id, default, &frame),
            Some(value) => value,
            None => self.nothing(),
        };
        frame.own = Some(value.clone());
        value.node = self.guarded(value.node, &def.guards, &mut frame);
        self.close(&frame, value)
    }

    fn guarded(&mut self, mut value: NodeId, guards: &[Guard], frame: &mut CallFrame) -> NodeId {
        // The first clause is the outermost, so that it is the one reported.
        for (index, guard) in guards.iter().enumerate().rev() {
            let condition = self.term(&guard.condition.term, frame).node;
            let may_fail = self.plan.graph[condition].constant != Some(1.0);
            let text = guard.otherwise.as_ref().filter(|_| may_fail);
            let message = text.map(|text| self.message(&text.term, frame));
            let site = self.plan.guards.add(GuardSite {
                step: frame.step,
                index,
                message,
            });
            value = self.plan.graph.add(Op::Guard(site), &[condition, value]);
        }
        value
    }

    fn all(&mut self, conditions: &[Formula], frame: &mut CallFrame) -> NodeId {
        let always = self.plan.graph.truth(true);
        conditions.iter().fold(always, |all, condition| {
            let holds = self.term(&condition.term, frame).node;
            self.plan.graph.binary(Binary::And, all, holds)
        })
    }

    /// A condition that has no value names no feature.
    fn unchecked(&mut self, id: RuleId) -> NodeId {
        let frame = &mut self.open(StepKind::Rule(id), None);
        let holds = self.all(&self.library.rules[id].clauses.when, frame);
        let graph = &mut self.plan.graph;
        let named = graph.truth(false);
        let skipped = graph.constant(NOT_APPLICABLE);
        let outcome = graph.select(SelectKind::If, holds, named, skipped);
        let is_void = graph.unary(Unary::IsVoid, holds);
        graph.select(SelectKind::If, is_void, skipped, outcome)
    }

    fn rule(&mut self, rule: RuleId) -> RulePlan {
        let clauses = &self.library.rules[rule].clauses;
        let frame = &mut self.open(StepKind::Rule(rule), None);
        let applies = self.all(&clauses.when, frame);
        let holds = self.all(&clauses.require, frame);
        let holds = self.guarded(holds, &clauses.guards, frame);
        let skipped = self.plan.graph.constant(NOT_APPLICABLE);
        let outcome = self
            .plan
            .graph
            .select(SelectKind::If, applies, holds, skipped);
        let outcome = self.close(frame, Lowered::scalar(outcome)).node;
        let message = clauses
            .message
            .as_ref()
            .map(|text| self.message(&text.term, frame));
        let is_missing = self.plan.graph.is_missing(outcome, self.library);
        let mut value = |formula: &Formula| self.term(&formula.term, frame);
        RulePlan {
            rule,
            outcome,
            applies,
            holds,
            is_missing,
            message,
            advice: clauses.advice.as_ref().map(|advice| value(advice).node),
            at: clauses.at.as_ref().map(|at| value(at).node),
            fixes: clauses
                .fixes
                .iter()
                .map(|fix| (value(&fix.input).node, fix.choices.as_ref().map(&mut value)))
                .collect(),
            plots: clauses
                .plots
                .iter()
                .map(|plot| plot.arguments.iter().map(|it| value(it).node).collect())
                .collect(),
            step: frame.step,
        }
    }
}
