//! A library as a list of what each declaration says.

use indexmap::IndexMap;

use super::side::Side;
use crate::authoring::spell::{noun, written};
use crate::base::source::{Location, Severity};
use crate::language::compile::{Caveat, Def, DefRole, Enum, Formula, Guard, Rule, RulesetId, Type};

/// Items, each under a key that the same item has in any version.
pub(super) type DiffItems = IndexMap<String, DiffItem>;

/// A declaration, or a row of a table.
pub(super) struct DiffItem {
    /// As in "constant `peak_factor`".
    pub(super) name: String,
    pub(super) location: Location,
    /// By what they concern: `formula`, `severity`, a column's name.
    pub(super) facts: IndexMap<String, Fact>,
    /// A table's rows.
    pub(super) parts: DiffItems,
    /// Whether a formula can depend on the order of the parts.
    pub(super) is_ordered: bool,
}

pub(super) struct Fact {
    /// A canonical form: two facts that mean the same have the same text here.
    pub(super) meaning: String,
    pub(super) shown: String,
    pub(super) location: Option<Location>,
}

impl Fact {
    pub(super) fn plain(text: impl Into<String>) -> Self {
        let text = text.into();
        Self {
            meaning: text.clone(),
            shown: text,
            location: None,
        }
    }

    /// Several facts as one, in their order.
    fn sequence(facts: impl IntoIterator<Item = Self>, separator: &str) -> Option<Self> {
        facts.into_iter().reduce(|all, next| Self {
            meaning: all.meaning + separator + &next.meaning,
            shown: all.shown + separator + &next.shown,
            location: all.location,
        })
    }

    /// Several facts as one, whatever their order.
    fn set(facts: impl IntoIterator<Item = Self>, separator: &str) -> Option<Self> {
        let facts: Vec<Self> = facts.into_iter().collect();
        let mut meanings: Vec<&str> = facts.iter().map(|fact| fact.meaning.as_str()).collect();
        meanings.sort_unstable();
        let meaning = meanings.join(separator);
        Self::sequence(facts, separator).map(|all| Self { meaning, ..all })
    }

    pub(super) fn standing(caveat: Option<&Caveat>) -> Option<Self> {
        caveat.map(|caveat| Self::plain(format!("{} ({})", caveat.standing, caveat.reason)))
    }
}

impl DiffItem {
    pub(super) fn new<S: Into<String>>(
        name: String,
        location: &Location,
        facts: impl IntoIterator<Item = (S, Option<Fact>)>,
    ) -> Self {
        let stated = |(aspect, fact): (S, Option<Fact>)| Some((aspect.into(), fact?));
        Self {
            name,
            location: location.clone(),
            facts: facts.into_iter().filter_map(stated).collect(),
            parts: DiffItems::new(),
            is_ordered: false,
        }
    }
}

impl Side<'_> {
    pub(super) fn items(&self) -> DiffItems {
        let library = self.library;
        let mut items = DiffItems::new();
        let mut add = |owner: RulesetId, key: String, subject: DiffItem| {
            if !self.leaves_out(owner) {
                items.insert(key, subject);
            }
        };
        for kind in library.kinds.values() {
            let name = format!("kind `{}`", kind.name);
            let subject = DiffItem::new::<&str>(name, &kind.location, []);
            add(kind.owner, subject.name.clone(), subject);
        }
        for choices in library.enums.values() {
            let subject = self.choices(choices);
            add(choices.owner, subject.name.clone(), subject);
        }
        for (id, def) in library
            .defs
            .iter()
            .filter(|&(id, _)| !library.implicit.contains(id))
        {
            let name = self.def_name(id);
            add(def.owner, name.clone(), self.definition(def, &name));
        }
        for rule in library.rules.values() {
            let key = format!("{} {}", rule.form, self.rule_key(&rule.id));
            add(rule.owner, key, self.rule(rule));
        }
        let looped = self.looped_tables();
        for (id, table) in library.tables.iter() {
            let subject = DiffItem {
                is_ordered: looped.contains(&id),
                ..self.table(table)
            };
            add(table.owner, subject.name.clone(), subject);
        }
        for house in library.overrides.values() {
            let name = format!("override of `{}`", house.target);
            let reason = [("reason", Some(Fact::plain(&house.reason)))];
            let subject = DiffItem::new(name, &house.location, reason);
            add(house.by, subject.name.clone(), subject);
        }
        items
    }

    fn choices(&self, choices: &Enum) -> DiffItem {
        let name = format!("enum `{}`", self.qualified(choices.owner, &choices.name));
        let variants = Fact::set(choices.variants.iter().map(Fact::plain), ", ");
        DiffItem::new(name, &choices.location, [("choices", variants)])
    }

    fn formula(&self, formula: &Formula) -> Fact {
        Fact {
            meaning: self.canonical(&formula.term),
            shown: written(formula),
            location: Some(formula.location()),
        }
    }

    fn formulas<'f>(
        &self,
        formulas: impl IntoIterator<Item = &'f Formula>,
        separator: &str,
    ) -> Option<Fact> {
        Fact::sequence(formulas.into_iter().map(|it| self.formula(it)), separator)
    }

    fn guards(&self, guards: &[Guard]) -> Option<Fact> {
        Fact::set(
            guards
                .iter()
                .filter_map(|guard| self.formulas(guard.formulas(), " else ")),
            "; ",
        )
    }

    fn definition(&self, def: &Def, name: &str) -> DiffItem {
        let spelled = |ty: &Type| ty.spelled(self.library);
        let ty = spelled(&def.ty);
        let (aspect, ty) = match &def.role {
            DefRole::Input { optional } => ("default", if *optional { ty + "?" } else { ty }),
            DefRole::Value => ("formula", ty),
            DefRole::Function(parameters) => {
                let types: Vec<String> = parameters.iter().map(|(_, ty)| spelled(ty)).collect();
                ("formula", format!("({}) -> {ty}", types.join(", ")))
            }
        };
        let facts = [
            ("type", Some(Fact::plain(ty))),
            (aspect, self.formulas(&def.formula, "")),
            ("valid", self.guards(&def.guards)),
            ("standing", Fact::standing(def.caveat.as_ref())),
            ("cite", def.cite.as_ref().map(Fact::plain)),
            ("chosen", def.is_chosen.then(|| Fact::plain("yes"))),
            (
                "unit",
                def.unit.as_ref().map(|unit| Fact::plain(unit.symbol())),
            ),
        ];
        DiffItem::new(format!("{} `{name}`", noun(def)), &def.location, facts)
    }

    fn rule(&self, rule: &Rule) -> DiffItem {
        let clauses = &rule.clauses;
        let all =
            |formulas: &[Formula]| Fact::set(formulas.iter().map(|it| self.formula(it)), "; ");
        let severity = if rule.severity() == Severity::Error {
            "error"
        } else {
            "warning"
        };
        let fixes = clauses.fixes.iter().filter_map(|fix| {
            self.formulas(std::iter::once(&fix.input).chain(&fix.choices), " from ")
        });
        let plots = clauses.plots.iter().filter_map(|plot| {
            let shape = Fact::plain(format!("{:?}", plot.shape).to_lowercase());
            Fact::sequence([shape, self.formulas(&plot.arguments, ", ")?], " of ")
        });
        let facts = [
            (
                "kind",
                Some(Fact::plain(&self.library.kinds[rule.kind].name)),
            ),
            ("title", clauses.title.as_ref().map(Fact::plain)),
            (
                "severity",
                rule.gives_verdicts().then(|| Fact::plain(severity)),
            ),
            ("when", all(&clauses.when)),
            ("valid", self.guards(&clauses.guards)),
            ("require", all(&clauses.require)),
            ("standing", Fact::standing(clauses.caveat.as_ref())),
            ("cite", clauses.cite.as_ref().map(Fact::plain)),
            ("message", self.formulas(&clauses.message, "")),
            ("advice", self.formulas(&clauses.advice, "")),
            ("fix", Fact::sequence(fixes, "; ")),
            ("at", self.formulas(&clauses.at, "")),
            ("plot", Fact::set(plots, "; ")),
            ("once", clauses.once.then(|| Fact::plain("yes"))),
            (
                "what",
                clauses.what.as_ref().map(|it| Fact::plain(it.join(", "))),
            ),
            ("needs", clauses.needs.as_ref().map(Fact::plain)),
        ];
        DiffItem::new(
            format!("{} `{}`", rule.form, rule.id),
            &rule.location,
            facts,
        )
    }
}
