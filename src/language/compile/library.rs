//! Rulesets once they are loaded and checked.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::RulesetFiles;
use super::ids::*;
use super::implicit::ImplicitInputs;
use super::patterns::Patterns;
use super::rule::{Guard, Rule};
use super::scope::{NameMap, Scope};
use super::standing::Caveat;
use super::symbols::Symbols;
use super::table::Table;
use super::term::Formula;
use super::types::Type;
use crate::base::ids::{Arena, Id};
use crate::base::math::truth;
use crate::base::source::{Diagnostic, Location, Source, composed, did_you_mean};
use crate::base::units::{Measure, Misspelling, Unit};

/// Every declaration of a set of rulesets.
#[derive(Debug, Default)]
pub(crate) struct Library {
    pub(crate) rulesets: Arena<Ruleset, RulesetTag>,
    pub(crate) kinds: Arena<Kind, KindTag>,
    pub(crate) defs: Arena<Def, DefTag>,
    /// The rules, and the `unchecked` declarations.
    pub(crate) rules: Arena<Rule, RuleTag>,
    pub(crate) enums: Arena<Enum, EnumTag>,
    pub(crate) tables: Arena<Table, TableTag>,
    pub(crate) overrides: Arena<Override, OverrideTag>,
    pub(crate) symbols: Symbols,
    pub(crate) patterns: Patterns,
    pub(crate) implicit: ImplicitInputs,
    /// The kinds that a spec can hold, by name.
    pub(crate) spec_kinds: NameMap<KindId>,
    /// Each definition's position in an order where it follows all that it depends on.
    pub(crate) rank: Vec<usize>,
    pub(crate) warnings: Vec<Diagnostic>,
    /// Names whose declarations have errors, so that using one is not a further error.
    pub(super) broken: FxHashSet<String>,
}

impl Library {
    /// The ruleset that declares the callout types.
    pub(crate) const PRELUDE: RulesetId = Id::new(0);

    /// The name of the kind that stands for a drawing as a whole.
    pub(crate) const DRAWING: &str = "drawing";

    /// Whether a pattern is found in a text, as a truth value. Both are given by their symbols.
    pub(crate) fn matches(&self, text: f64, pattern: f64) -> f64 {
        if text.is_nan() {
            return text;
        }
        let [text, pattern] = [text, pattern].map(|it| self.symbols.text(it));
        self.patterns
            .is_match(&pattern, &text)
            .map_or(f64::NAN, truth)
    }

    /// If so, a start leaves out the checks that can only find mistakes. The tests make them.
    pub(super) fn is_all_bundled(&self) -> bool {
        self.rulesets.values().all(|it| it.files.bundled)
    }

    /// The rulesets that a user can see and edit.
    pub(crate) fn listed(&self) -> impl Iterator<Item = (RulesetId, &Ruleset)> {
        self.rulesets.iter().skip(1)
    }

    pub(crate) fn ruleset_named(&self, name: &str) -> Option<RulesetId> {
        self.listed()
            .find(|(_, ruleset)| ruleset.name == name)
            .map(|(id, _)| id)
    }

    pub(crate) fn rule_named(&self, id: &str) -> Option<RuleId> {
        self.rules
            .iter()
            .find(|(_, rule)| rule.id == id)
            .map(|(id, _)| id)
    }

    /// The rules, without the `unchecked` declarations.
    pub(crate) fn verdict_rules(&self) -> impl Iterator<Item = &Rule> {
        self.rules.values().filter(|rule| rule.gives_verdicts())
    }

    /// Takes a rule or an `unchecked` declaration from its kind, so that it is never run.
    pub(crate) fn turn_off(&mut self, id: RuleId) {
        let kind = &mut self.kinds[self.rules[id].kind];
        kind.rules.retain(|&it| it != id);
        kind.unchecked.retain(|&it| it != id);
    }

    /// Whether `rule` is the id of one that is turned off.
    pub(crate) fn is_off(&self, rule: &str) -> bool {
        self.rule_named(rule).is_some_and(|id| {
            let kind = &self.kinds[self.rules[id].kind];
            !kind.rules.contains(&id) && !kind.unchecked.contains(&id)
        })
    }

    /// Whether features of this kind are written as callouts.
    pub(crate) fn is_callout(&self, kind: KindId) -> bool {
        self.kinds[kind].owner == Self::PRELUDE
    }

    pub(crate) fn member(&self, kind: KindId, name: &str) -> Option<DefId> {
        self.kinds[kind].members.get(name).copied()
    }

    /// A kind's inputs, with those that a user's member of the same name hides.
    pub(crate) fn all_inputs(&self, kind: KindId) -> impl Iterator<Item = (DefId, &Def)> {
        let hidden = self.kinds[kind]
            .hidden
            .iter()
            .map(|&id| (id, &self.defs[id]));
        self.inputs(kind)
            .chain(hidden.filter(|(_, def)| def.is_input()))
    }

    pub(super) fn is_bundled(&self, ruleset: RulesetId) -> bool {
        self.rulesets[ruleset].files.bundled
    }

    /// Every formula, with the definition that it belongs to unless it is a rule's.
    pub(crate) fn formulas(&self) -> impl Iterator<Item = (Option<DefId>, &Formula)> {
        let defs = self.defs.iter();
        let of_defs = defs.flat_map(|(id, def)| def.formulas().map(move |it| (Some(id), it)));
        let of_rules = self.rules.values().flat_map(|rule| {
            let plotted = rule.clauses.plots.iter().flat_map(|plot| &plot.arguments);
            rule.clauses.formulas().chain(plotted)
        });
        of_defs.chain(of_rules.map(|formula| (None, formula)))
    }

    /// A kind's inputs, in the order declared.
    pub(crate) fn inputs(&self, kind: KindId) -> impl Iterator<Item = (DefId, &Def)> {
        let members = self.kinds[kind]
            .members
            .values()
            .map(|&id| (id, &self.defs[id]));
        members.filter(|(_, def)| def.is_input())
    }
}

#[derive(Debug)]
pub(crate) struct Ruleset {
    pub(crate) name: String,
    pub(crate) version: String,
    pub(crate) title: String,
    /// The paper or standard, as a report cites it.
    pub(crate) source: String,
    /// The full reference to that source.
    pub(crate) reference: String,
    pub(crate) files: Arc<RulesetFiles>,
    /// Its `.rules` files.
    pub(crate) texts: Vec<Arc<Source>>,
    pub(crate) scope: Scope,
}

#[derive(Debug)]
pub(crate) struct Kind {
    pub(crate) name: String,
    pub(crate) owner: RulesetId,
    pub(crate) doc: String,
    pub(crate) location: Location,
    /// Inputs and values, those from every `extend` included.
    pub(crate) members: NameMap<DefId>,
    /// Bundled members whose names a user's ruleset has taken. Bundled formulas still mean these.
    pub(crate) hidden: Vec<DefId>,
    pub(crate) rules: Vec<RuleId>,
    /// Its `unchecked` declarations.
    pub(crate) unchecked: Vec<RuleId>,
}

/// A named value: a constant, a function, or an input or value of a kind.
#[derive(Debug)]
pub(crate) struct Def {
    pub(crate) name: String,
    pub(crate) owner: RulesetId,
    /// The kind that it is a member of.
    pub(crate) kind: Option<KindId>,
    pub(crate) role: DefRole,
    pub(crate) ty: Type,
    /// The formula, or an input's default.
    pub(crate) formula: Option<Formula>,
    pub(crate) guards: Vec<Guard>,
    pub(crate) cite: Option<String>,
    pub(crate) caveat: Option<Caveat>,
    /// The unit that it is shown in.
    pub(crate) unit: Option<Unit>,
    /// Whether it is an input that a designer chooses, as against a load or a measurement.
    pub(crate) is_chosen: bool,
    pub(crate) doc: String,
    pub(crate) location: Location,
    pub(crate) overridden: Option<OverrideId>,
}

#[derive(Debug)]
pub(crate) enum DefRole {
    Input { optional: bool },
    Value,
    Function(Vec<(String, Type)>),
}

impl Def {
    /// A definition whose type, formula and notes are still to come.
    pub(super) fn blank(name: String, owner: RulesetId, role: DefRole, location: Location) -> Self {
        Self {
            name,
            owner,
            kind: None,
            role,
            ty: Type::Any,
            formula: None,
            guards: Vec::new(),
            cite: None,
            caveat: None,
            unit: None,
            is_chosen: false,
            doc: String::new(),
            location,
            overridden: None,
        }
    }
    pub(crate) fn is_input(&self) -> bool {
        matches!(self.role, DefRole::Input { .. })
    }

    /// The unit that it is shown in: its own, or else the customary one for a value like this.
    pub(crate) fn unit_for(&self, like: f64) -> Unit {
        let measure = self.ty.element().measure().unwrap_or(Measure::NUMBER);
        self.unit
            .clone()
            .unwrap_or_else(|| Unit::customary(measure, like))
    }

    pub(crate) fn parameters(&self) -> &[(String, Type)] {
        match &self.role {
            DefRole::Function(parameters) => parameters,
            DefRole::Input { .. } | DefRole::Value => &[],
        }
    }

    /// Its own formula and those of its `valid` clauses.
    pub(crate) fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.formula
            .iter()
            .chain(self.guards.iter().flat_map(Guard::formulas))
    }
}

#[derive(Debug)]
pub(crate) struct Enum {
    pub(crate) name: String,
    pub(crate) owner: RulesetId,
    pub(crate) variants: Vec<String>,
    pub(crate) doc: String,
    pub(crate) location: Location,
}

impl Enum {
    /// The variant that `text` spells, in any letter case and with spaces or hyphens for `_`.
    pub(crate) fn variant(&self, text: &str) -> Result<&str, Misspelling> {
        let plain = |text: &str| {
            composed(text.trim())
                .to_lowercase()
                .replace([' ', '-', '\u{a0}'], "_")
        };
        let variants = || self.variants.iter().map(String::as_str);
        let exact = variants().find(|variant| *variant == text);
        exact
            .or_else(|| variants().find(|variant| plain(variant) == plain(text)))
            .ok_or_else(|| {
                let message = format!("`{text}` is not a choice of `{}`", self.name);
                Misspelling::new(message, did_you_mean(text, variants()))
            })
    }
}

/// One ruleset's replacement of something in another.
#[derive(Debug)]
pub(crate) struct Override {
    /// What is replaced, as in `contact::peak_factor` or `fits/shaft-roughness`.
    pub(crate) target: String,
    pub(crate) by: RulesetId,
    pub(crate) reason: String,
    pub(crate) location: Location,
}
