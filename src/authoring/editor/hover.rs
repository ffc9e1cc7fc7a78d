//! What is said of a name: its type, its documentation, its source and its standing.

use super::place::Place;
use super::symbol::Symbol;
use crate::authoring::spell::{signature, written};
use crate::base::source::Span;
use crate::base::units::Quantity;
use crate::language::compile::{Caveat, Def, DefRole, OverrideId, RulesetId, Table, Type};

impl Place<'_> {
    /// Markdown about the name at the cursor, and the name's span.
    pub(crate) fn hover(&self) -> Option<(String, Span)> {
        let (symbol, span) = self.symbol()?;
        let heading = self.heading(&symbol, self.source.slice(span));
        let mut paragraphs = vec![format!("```rules\n{heading}\n```")];
        paragraphs.extend(self.about(&symbol));
        Some((paragraphs.join("\n\n"), span))
    }

    /// The declaration on one line.
    pub(super) fn heading(&self, symbol: &Symbol<'_>, name: &str) -> String {
        let library = self.library;
        let typed = |ty: Option<&Type>| match ty {
            Some(ty) => format!("{name}: {}", ty.spelled(library)),
            None => name.to_owned(),
        };
        match symbol {
            Symbol::Local(local) => typed(local.ty.as_ref()),
            Symbol::Column(..) => typed(symbol.ty(library).as_ref()),
            Symbol::Def(def) => signature(library, &library.defs[*def]),
            Symbol::Table(table) => {
                let keys = library.tables[*table].keys.iter();
                let keys = keys.map(|key| format!("{}: {}", key.name, key.ty.spelled(library)));
                format!("table {name}({})", keys.collect::<Vec<_>>().join(", "))
            }
            Symbol::Type(Type::Feature(_), _) => format!("kind {name}"),
            Symbol::Type(Type::Enum(id), _) => {
                format!(
                    "enum {name} {{ {} }}",
                    library.enums[*id].variants.join(", ")
                )
            }
            Symbol::Type(ty, Some(_)) => format!("dimension {name} = {}", ty.spelled(library)),
            Symbol::Type(_, None) => name.to_owned(),
            Symbol::Rule(rule) => {
                let rule = &library.rules[*rule];
                format!("{} {}", rule.form, rule.id)
            }
            Symbol::Ruleset(id) => format!("use {}", library.rulesets[*id].name),
            Symbol::Unit(unit) => format!("1 {name}: {}", unit.measure()),
        }
    }

    /// The paragraphs under the heading.
    pub(super) fn about(&self, symbol: &Symbol<'_>) -> Vec<String> {
        let library = self.library;
        let mut paragraphs = match symbol {
            Symbol::Def(def) => self.about_def(&library.defs[*def]),
            Symbol::Table(id) | Symbol::Column(id, _) => self.about_table(&library.tables[*id]),
            Symbol::Type(Type::Feature(kind), _) => vec![library.kinds[*kind].doc.clone()],
            Symbol::Type(Type::Enum(id), _) => vec![library.enums[*id].doc.clone()],
            Symbol::Rule(rule) => {
                let rule = &library.rules[*rule];
                let clauses = &rule.clauses;
                vec![
                    rule.subject(),
                    rule.doc.clone(),
                    self.citation(rule.owner, clauses.cite.as_deref()),
                    self.standing(clauses.caveat.as_ref(), rule.overridden),
                ]
            }
            Symbol::Ruleset(id) => {
                let ruleset = &library.rulesets[*id];
                let version = format!("Version {}", ruleset.version);
                vec![ruleset.title.clone(), version, self.citation(*id, None)]
            }
            Symbol::Unit(unit) => {
                let customary = Quantity::customary(unit.to_si(1.0), unit.measure());
                let is_other = customary.value != 1.0;
                Vec::from_iter(is_other.then(|| format!("That is {customary}.")))
            }
            Symbol::Local(_) | Symbol::Type(..) => Vec::new(),
        };
        paragraphs.retain(|paragraph| !paragraph.is_empty());
        paragraphs
    }

    fn about_def(&self, def: &Def) -> Vec<String> {
        let label = if matches!(def.role, DefRole::Input { .. }) {
            "Default"
        } else {
            "Formula"
        };
        let mut paragraphs = vec![def.doc.clone()];
        if def.is_chosen {
            paragraphs.push("The designer chooses it, so a fix may change it.".into());
        }
        paragraphs.extend(
            def.formula
                .iter()
                .map(|it| format!("{label}: `{}`", written(it))),
        );
        let guards = def.guards.iter();
        paragraphs.extend(guards.map(|it| format!("Valid where `{}`", written(&it.condition))));
        if def.formula.is_some() || def.cite.is_some() {
            paragraphs.push(self.citation(def.owner, def.cite.as_deref()));
            paragraphs.push(self.standing(def.caveat.as_ref(), def.overridden));
        }
        paragraphs
    }

    fn about_table(&self, table: &Table) -> Vec<String> {
        let values = table
            .columns
            .iter()
            .enumerate()
            .filter(|&(at, _)| !table.is_key(at));
        let values: Vec<String> = values
            .map(|(_, column)| format!("`{}: {}`", column.name, column.ty.spelled(self.library)))
            .collect();
        vec![
            table.title.clone(),
            format!("Columns: {}", values.join(", ")),
            self.citation(table.owner, table.cite.as_deref()),
            self.standing(table.caveat.as_ref(), table.overridden),
        ]
    }

    fn citation(&self, owner: RulesetId, cite: Option<&str>) -> String {
        let source = Some(self.library.rulesets[owner].source.as_str()).filter(|it| !it.is_empty());
        let citation = source
            .into_iter()
            .chain(cite)
            .collect::<Vec<_>>()
            .join(", ");
        if citation.is_empty() {
            citation
        } else {
            format!("Source: {citation}")
        }
    }

    fn standing(&self, caveat: Option<&Caveat>, overridden: Option<OverrideId>) -> String {
        match (overridden.map(|id| &self.library.overrides[id]), caveat) {
            (Some(house), _) => {
                let by = &self.library.rulesets[house.by].name;
                format!("Overridden by `{by}`: {}", house.reason)
            }
            (None, Some(caveat)) => format!("Standing: {} ({})", caveat.standing, caveat.reason),
            (None, None) => "Standing: published".into(),
        }
    }
}
