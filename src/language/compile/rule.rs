//! A rule, or an `unchecked` declaration, once it is checked.

use super::ids::{KindId, OverrideId, RulesetId};
use super::standing::Caveat;
use super::term::Formula;
use crate::base::source::{Location, Severity};
use crate::language::syntax::ast::RuleForm;

#[derive(Debug)]
pub(crate) struct Rule {
    pub(crate) form: RuleForm,
    /// `ruleset/rule`
    pub(crate) id: String,
    pub(crate) owner: RulesetId,
    pub(crate) kind: KindId,
    pub(crate) doc: String,
    pub(crate) location: Location,
    pub(crate) clauses: Clauses,
    pub(crate) overridden: Option<OverrideId>,
}

/// What a rule's clauses say. Several `when` or `require` clauses must all hold.
#[derive(Debug, Default)]
pub(crate) struct Clauses {
    pub(crate) title: Option<String>,
    pub(crate) severity: Option<Severity>,
    pub(crate) when: Vec<Formula>,
    pub(crate) guards: Vec<Guard>,
    pub(crate) require: Vec<Formula>,
    pub(crate) cite: Option<String>,
    pub(crate) caveat: Option<Caveat>,
    /// What is wrong when the rule fails.
    pub(crate) message: Option<Formula>,
    /// What to do about it.
    pub(crate) advice: Option<Formula>,
    pub(crate) fixes: Vec<FixClause>,
    /// The input that a finding points at.
    pub(crate) at: Option<Formula>,
    pub(crate) plots: Vec<PlotClause>,
    /// Whether a drawing's failures of this rule are reported as one.
    pub(crate) once: bool,
    /// What an `unchecked` declaration calls one of its features, and several.
    pub(crate) what: Option<[String; 2]>,
    /// What those features lack.
    pub(crate) needs: Option<String>,
}

/// An input that may be changed to pass a rule.
#[derive(Debug)]
pub(crate) struct FixClause {
    pub(crate) input: Formula,
    /// The list of standard values that it may take.
    pub(crate) choices: Option<Formula>,
}

#[derive(Debug)]
pub(crate) struct PlotClause {
    pub(crate) shape: PlotShape,
    pub(crate) arguments: Vec<Formula>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::EnumString, strum::VariantNames)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum PlotShape {
    Band,
    Passing,
    Histogram,
    Scatter,
}

impl PlotShape {
    /// What each argument is. Those that start alike have the same dimension.
    pub(super) fn parameters(self) -> &'static [&'static str] {
        match self {
            Self::Band => &["x_low", "x_high", "x_least_allowed", "x_most_allowed"],
            Self::Passing => &["x_input", "x_from", "x_to"],
            Self::Histogram => &["x", "x_least_allowed", "x_most_allowed"],
            Self::Scatter => &[
                "x",
                "y",
                "x_least_allowed",
                "x_most_allowed",
                "y_least_allowed",
                "y_most_allowed",
            ],
        }
    }
}

impl Rule {
    pub(crate) fn gives_verdicts(&self) -> bool {
        self.form == RuleForm::Rule
    }

    /// For an `unchecked` declaration, what `count` of its features are called.
    pub(crate) fn noun(&self, count: usize) -> &str {
        let nouns = self.clauses.what.as_ref();
        nouns.map_or("", |[one, several]| if count == 1 { one } else { several })
    }

    /// For an `unchecked` declaration, what its features lack.
    pub(crate) fn needs(&self) -> &str {
        self.clauses.needs.as_deref().unwrap_or_default()
    }

    pub(crate) fn severity(&self) -> Severity {
        self.clauses.severity.unwrap_or_default()
    }

    /// A rule's title, or what an `unchecked` declaration says: "press fits need a torque".
    pub(crate) fn subject(&self) -> String {
        match self.form {
            RuleForm::Rule => self.title().into(),
            RuleForm::Unchecked => format!("{} need {}", self.noun(2), self.needs()),
        }
    }

    /// Its title, or its id if it has none.
    pub(crate) fn title(&self) -> &str {
        self.clauses.title.as_deref().unwrap_or(&self.id)
    }
}

impl Clauses {
    /// The formulas that decide the verdict.
    pub(crate) fn deciding(&self) -> impl Iterator<Item = &Formula> {
        let guards = self.guards.iter().map(|guard| &guard.condition);
        self.when.iter().chain(guards).chain(&self.require)
    }

    /// Every formula that must have one value for a feature: all but those of plots.
    pub(crate) fn formulas(&self) -> impl Iterator<Item = &Formula> {
        let fixes = self
            .fixes
            .iter()
            .flat_map(|fix| std::iter::once(&fix.input).chain(&fix.choices));
        let reasons = self.guards.iter().flat_map(|guard| &guard.otherwise);
        self.deciding()
            .chain(reasons)
            .chain(&self.message)
            .chain(&self.advice)
            .chain(&self.at)
            .chain(fixes)
    }

    /// Takes each sort of clause that `house` has in place of this rule's own.
    pub(super) fn replace_with(&mut self, house: Self) {
        fn replace<T>(own: &mut Vec<T>, house: Vec<T>) {
            if !house.is_empty() {
                *own = house;
            }
        }
        self.title = house.title.or(self.title.take());
        self.severity = house.severity.or(self.severity);
        self.cite = house.cite.or(self.cite.take());
        self.caveat = house.caveat.or(self.caveat.take());
        self.message = house.message.or(self.message.take());
        self.advice = house.advice.or(self.advice.take());
        self.at = house.at.or(self.at.take());
        self.once |= house.once;
        self.what = house.what.or(self.what.take());
        self.needs = house.needs.or(self.needs.take());
        replace(&mut self.when, house.when);
        replace(&mut self.guards, house.guards);
        replace(&mut self.require, house.require);
        replace(&mut self.fixes, house.fixes);
        replace(&mut self.plots, house.plots);
    }
}

/// A `valid` clause.
#[derive(Debug, Clone)]
pub(crate) struct Guard {
    pub(crate) condition: Formula,
    /// What to say where the condition is false.
    pub(crate) otherwise: Option<Formula>,
}

impl Guard {
    pub(crate) fn formulas(&self) -> impl Iterator<Item = &Formula> {
        std::iter::once(&self.condition).chain(&self.otherwise)
    }
}
