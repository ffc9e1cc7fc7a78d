//! What the word at the cursor names.

use super::place::Place;
use super::symbol::Symbol;
use crate::base::source::{Location, Span};
use crate::base::units::Unit;
use crate::language::compile::{Implicit, Library, Ruleset, Type, Viewpoint};
use crate::language::syntax::lexeme::{Lexeme, LexemeKind};

impl<'a> Place<'a> {
    /// Where the name at the cursor is declared.
    pub(crate) fn definition(&self) -> Option<Location> {
        let library = self.library;
        Some(match self.symbol()?.0 {
            Symbol::Local(local) => self.source.at(local.name.span),
            Symbol::Def(def) => library.defs[def].location.clone(),
            Symbol::Table(id) | Symbol::Column(id, _) => library.tables[id].location.clone(),
            Symbol::Type(_, location) => location?,
            Symbol::Rule(rule) => library.rules[rule].location.clone(),
            Symbol::Ruleset(ruleset) => library.rulesets[ruleset].texts.first()?.at(0..0),
            Symbol::Unit(_) => return None,
        })
    }

    /// What the word at the cursor names, and the word's span.
    pub(super) fn symbol(&self) -> Option<(Symbol<'a>, Span)> {
        let at = self.at;
        let word = self
            .code
            .get(at)
            .filter(|word| word.kind == LexemeKind::Word)?;
        if self.in_prose || word.span.start() > self.offset {
            return None;
        }
        let (first, slug) = self.slug(at);
        let as_type = || {
            self.type_at(at)
                .map(|(ty, location)| Symbol::Type(ty, location))
        };
        let as_ruleset = |name| self.library.ruleset_named(name).map(Symbol::Ruleset);
        let as_unit = || Unit::parse(word.text).ok().map(Symbol::Unit);
        let own_rule = || {
            let id = format!("{}/{slug}", self.library.rulesets[self.ruleset].name);
            self.library.rule_named(&id)
        };
        let symbol = match (self.before(first, 1), self.before(at, 1)) {
            ("use", _) => as_ruleset(slug),
            ("rule", _) => self
                .overridden_rule(first - 1)
                .or_else(own_rule)
                .map(Symbol::Rule),
            ("unchecked", _) if self.declares_unchecked(first - 1) => own_rule().map(Symbol::Rule),
            (_, ".") => self.part(&self.owner_type(at - 1)?, word.text),
            (_, "unit") => as_unit(),
            _ if self.follows_number(at) => as_unit(),
            _ if self.text(at + 1) == "::" => as_ruleset(slug).or(as_ruleset(word.text)),
            _ if self.expects_type() => as_type(),
            _ => self.value_at(at).or_else(as_type).or_else(|| {
                let mut names = self.implicit_names();
                names
                    .find(|&(name, _)| name == word.text)
                    .map(|(_, symbol)| symbol)
            }),
        };
        Some((symbol?, word.span))
    }

    /// `self` and `sheet`, inside a kind.
    pub(super) fn implicit_names(&self) -> impl Iterator<Item = (&'a str, Symbol<'a>)> {
        let library = self.library;
        let drawing = library
            .spec_kinds
            .get(Library::DRAWING)
            .filter(|_| self.kind.is_some());
        let inputs = [
            self.kind.map(Implicit::This),
            drawing.copied().map(Implicit::Sheet),
        ];
        let ids = inputs
            .into_iter()
            .filter_map(|input| library.implicit.id(&input?));
        ids.map(|id| (library.defs[id].name.as_str(), Symbol::Def(id)))
    }

    pub(super) fn expects_type(&self) -> bool {
        let before = self.before(self.at, 1);
        matches!(
            before,
            ":" | "->" | "of" | "kind" | "extend" | "enum" | "dimension"
        )
    }

    /// The ruleset's name or rule's id that a word is part of: its first lexeme, and its text.
    fn slug(&self, index: usize) -> (usize, &'a str) {
        let is_sign = |lexeme: &Lexeme<'_>| {
            lexeme.kind != LexemeKind::Word && lexeme.kind != LexemeKind::Number
        };
        let fits = |lexeme: &Lexeme<'_>| !is_sign(lexeme) || matches!(lexeme.text, "-" | "/");
        let joined = |pair: &&[Lexeme<'_>]| {
            pair[0].span.end() == pair[1].span.start() && pair.iter().all(fits)
        };
        let first = index
            - self.code[..=index]
                .windows(2)
                .rev()
                .take_while(joined)
                .count();
        let last = index + self.code[index..].windows(2).take_while(joined).count();
        (
            first,
            self.source
                .slice(self.code[first].span.to(self.code[last].span)),
        )
    }

    /// The rulesets that a name at `index` may come from, the nearest first.
    pub(super) fn in_sight(&self, index: usize) -> impl Iterator<Item = &'a Ruleset> {
        let library = self.library;
        let owner = (self.before(index, 1) == "::").then(|| self.before(index, 2));
        let ranks = Viewpoint::Ruleset(self.ruleset).ranks(library);
        let rulesets = ranks.into_iter().flatten().map(|id| &library.rulesets[id]);
        rulesets.filter(move |ruleset| {
            owner.is_none_or(|owner| ruleset.name.rsplit('-').next() == Some(owner))
        })
    }

    pub(super) fn value_at(&self, index: usize) -> Option<Symbol<'a>> {
        let name = self.text(index);
        let locals = self.locals.iter().filter(|local| local.name.text == name);
        // Of two loops with the same variable, the one that a use stands in ends after it.
        let here = self.code.get(index)?.span.start();
        let local = locals.min_by_key(|local| {
            let start = local.name.span.start();
            (start < here, start.abs_diff(here))
        });
        let member = || self.library.member(self.kind?, name).map(Symbol::Def);
        let near = local.cloned().map(Symbol::Local).or_else(member);
        near.filter(|_| self.before(index, 1) != "::").or_else(|| {
            let named = self
                .in_sight(index)
                .find_map(|ruleset| ruleset.scope.values.get(name))?;
            Some(named.meaning.into())
        })
    }

    pub(super) fn type_at(&self, index: usize) -> Option<(Type, Option<Location>)> {
        let name = self.text(index);
        match self
            .in_sight(index)
            .find_map(|ruleset| ruleset.scope.types.get(name))
        {
            Some(named) => Some((named.meaning.clone(), Some(named.location.clone()))),
            None => Type::built_in()
                .find(|&(known, _)| known == name)
                .map(|(_, ty)| (ty, None)),
        }
    }

    /// What may follow a dot after a value of this type.
    pub(super) fn parts(&self, ty: &Type) -> Vec<(&'a str, Symbol<'a>)> {
        match *ty {
            Type::Feature(kind) => {
                let members = self.library.kinds[kind].members.iter();
                members
                    .map(|(name, &def)| (name.as_str(), Symbol::Def(def)))
                    .collect()
            }
            Type::Row(id) => {
                let columns = self.library.tables[id].columns.iter().enumerate();
                columns
                    .map(|(at, column)| (column.name.as_str(), Symbol::Column(id, at)))
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn part(&self, ty: &Type, name: &str) -> Option<Symbol<'a>> {
        let mut parts = self.parts(ty).into_iter();
        parts
            .find(|&(part, _)| part == name)
            .map(|(_, symbol)| symbol)
    }
}
