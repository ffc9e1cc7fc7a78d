//! What may be written at the cursor.

use rustc_hash::FxHashSet;

use super::place::{BlockKind, Place};
use super::symbol::Symbol;
use crate::base::units::{COMMON_UNITS, Unit};
use crate::language::compile::{DefRole, PlotShape, Standing, Type, function_names};

const ITEMS: &[&str] = &[
    "use",
    "let",
    "fn",
    "kind",
    "extend",
    "enum",
    "dimension",
    "override",
];
const MEMBERS: &[&str] = &["input", "let", "rule", "unchecked"];
const UNCHECKED_CLAUSES: &[&str] = &["when", "what", "needs"];
const NOTES: &[&str] = &["valid", "cite", "standing", "unit", "chosen", "because"];
const CLAUSES: &[&str] = &[
    "title", "severity", "when", "valid", "require", "message", "advice", "fix", "from", "at",
    "plot", "once", "cite", "standing",
];
const IN_FORMULAS: &[&str] = &[
    "if", "then", "else", "and", "or", "not", "in", "for", "where", "by", "true", "false", "none",
    "pi",
];

#[derive(Debug)]
pub(crate) struct Suggestion {
    pub(crate) label: String,
    pub(crate) sort: SuggestionKind,
    /// Its declaration on one line.
    pub(crate) detail: Option<String>,
    /// In Markdown.
    pub(crate) about: String,
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum SuggestionKind {
    Keyword,
    Variable,
    Member,
    Constant,
    Function,
    Table,
    Type,
    Ruleset,
    Unit,
}

impl<'a> Place<'a> {
    /// Everything that fits here. The editor narrows it down to what has been typed.
    pub(crate) fn suggestions(&self) -> Vec<Suggestion> {
        use strum::VariantNames as _;
        let mut suggestions = match self.before(self.at, 1) {
            _ if self.in_prose => Vec::new(),
            // A new name follows.
            "let" | "fn" | "input" | "rule" | "kind" | "enum" | "dimension" | "for" => Vec::new(),
            "." => {
                let owner = self.owner_type(self.at - 1).unwrap_or(Type::Any);
                self.named(self.parts(&owner))
            }
            "use" => {
                let others = self.library.listed().filter(|&(id, _)| id != self.ruleset);
                self.named(others.map(|(id, other)| (other.name.as_str(), Symbol::Ruleset(id))))
            }
            "severity" => keywords(&[&["error", "warning"]]),
            "standing" => keywords(&[Standing::VARIANTS]),
            "plot" => keywords(&[PlotShape::VARIANTS]),
            "unit" => self.units(),
            "::" => self.named(self.declared_values().chain(self.declared_types())),
            _ if self.expects_type() => self.types(),
            _ if self.follows_number(self.at) => {
                self.units().into_iter().chain(self.keywords()).collect()
            }
            _ => self.values().into_iter().chain(self.keywords()).collect(),
        };
        // A nearer name hides a further one.
        let mut seen = FxHashSet::default();
        suggestions.retain(|suggestion| seen.insert(suggestion.label.clone()));
        suggestions
    }

    fn keywords(&self) -> Vec<Suggestion> {
        match self.block {
            BlockKind::File => keywords(&[ITEMS, NOTES, IN_FORMULAS]),
            BlockKind::Kind => keywords(&[MEMBERS, NOTES, IN_FORMULAS]),
            BlockKind::Rule => keywords(&[CLAUSES, IN_FORMULAS]),
            BlockKind::Unchecked => keywords(&[UNCHECKED_CLAUSES, IN_FORMULAS]),
        }
    }

    fn units(&self) -> Vec<Suggestion> {
        let unit = |symbol| Some((symbol, Symbol::Unit(Unit::parse(symbol).ok()?)));
        self.named(COMMON_UNITS.into_iter().filter_map(unit))
    }

    fn values(&self) -> Vec<Suggestion> {
        let locals = self
            .locals
            .iter()
            .map(|it| (it.name.text, Symbol::Local(it.clone())));
        let members = self
            .kind
            .into_iter()
            .flat_map(|kind| self.parts(&Type::Feature(kind)));
        let mut values = self.named(locals.chain(members).chain(self.declared_values()));
        values.extend(self.named(self.implicit_names()));
        if self.kind.is_some() && self.before(self.at, 1) == "in" {
            let is_kind = |(_, symbol): &(&str, Symbol<'_>)| match symbol {
                Symbol::Type(Type::Feature(kind), _) => !self.library.is_callout(*kind),
                _ => false,
            };
            values.extend(self.named(self.declared_types().filter(is_kind)));
        }
        values.extend(function_names().map(|name| plain(name, SuggestionKind::Function)));
        values
    }

    fn types(&self) -> Vec<Suggestion> {
        let built_in = Type::built_in().map(|(name, ty)| (name, Symbol::Type(ty, None)));
        let mut types = self.named(self.declared_types());
        types.extend(self.named(built_in));
        types.push(plain("list of", SuggestionKind::Keyword));
        types
    }

    fn declared_values(&self) -> impl Iterator<Item = (&'a str, Symbol<'a>)> {
        let values = self
            .in_sight(self.at)
            .flat_map(|ruleset| &ruleset.scope.values);
        values.map(|(name, named)| (name.as_str(), named.meaning.into()))
    }

    fn declared_types(&self) -> impl Iterator<Item = (&'a str, Symbol<'a>)> {
        let types = self
            .in_sight(self.at)
            .flat_map(|ruleset| &ruleset.scope.types);
        types.map(|(name, it)| {
            (
                name.as_str(),
                Symbol::Type(it.meaning.clone(), Some(it.location.clone())),
            )
        })
    }

    fn named<'n>(
        &self,
        symbols: impl IntoIterator<Item = (&'n str, Symbol<'n>)>,
    ) -> Vec<Suggestion> {
        let suggest = |(name, symbol)| Suggestion {
            detail: Some(self.heading(&symbol, name)),
            about: self.about(&symbol).join("\n\n"),
            ..plain(name, self.sort(&symbol))
        };
        symbols.into_iter().map(suggest).collect()
    }

    fn sort(&self, symbol: &Symbol<'_>) -> SuggestionKind {
        match symbol {
            Symbol::Def(def) => match &self.library.defs[*def] {
                def if def.kind.is_some() => SuggestionKind::Member,
                def if matches!(def.role, DefRole::Function(_)) => SuggestionKind::Function,
                _ => SuggestionKind::Constant,
            },
            Symbol::Local(_) => SuggestionKind::Variable,
            Symbol::Column(..) | Symbol::Rule(_) => SuggestionKind::Member,
            Symbol::Table(_) => SuggestionKind::Table,
            Symbol::Type(..) => SuggestionKind::Type,
            Symbol::Ruleset(_) => SuggestionKind::Ruleset,
            Symbol::Unit(_) => SuggestionKind::Unit,
        }
    }
}

fn plain(label: &str, sort: SuggestionKind) -> Suggestion {
    Suggestion {
        label: label.into(),
        sort,
        detail: None,
        about: String::new(),
    }
}

fn keywords(lists: &[&[&str]]) -> Vec<Suggestion> {
    lists
        .concat()
        .into_iter()
        .map(|word| plain(word, SuggestionKind::Keyword))
        .collect()
}
