//! Where each declaration stands among the pages.

use minijinja::{Value, context};

use crate::language::compile::{
    DefId, Implicit, KindId, Library, RuleId, RulesetId, TableId, Term, TermKind,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum LinkTarget {
    Ruleset(RulesetId),
    Kind(KindId),
    Def(DefId),
    Table(TableId),
    Rule(RuleId),
}

impl LinkTarget {
    /// The definition, table or kind that a term itself names.
    pub(super) fn named_by(library: &Library, term: &Term) -> Option<Self> {
        if let TermKind::Lookup(table, _) | TermKind::Rows(table) = term.what {
            return Some(Self::Table(table));
        }
        let def = term.def()?;
        match library.implicit.get(def) {
            None => Some(Self::Def(def)),
            Some(&Implicit::All(kind)) => Some(Self::Kind(kind)),
            Some(_) => None,
        }
    }
}

pub(super) struct PageLinks<'a> {
    pub(super) library: &'a Library,
    /// The rulesets that have a page.
    pub(super) documented: Vec<RulesetId>,
}

impl PageLinks<'_> {
    pub(super) fn file(&self, id: RulesetId) -> String {
        let file = format!("{}.html", plain(&self.library.rulesets[id].name));
        if file.eq_ignore_ascii_case(super::INDEX) {
            format!("~{file}")
        } else {
            file
        }
    }

    /// Its ruleset, and its name there.
    pub(super) fn declared(&self, target: LinkTarget) -> (RulesetId, &str) {
        let library = self.library;
        match target {
            LinkTarget::Ruleset(id) => (id, &library.rulesets[id].name),
            LinkTarget::Kind(id) => (library.kinds[id].owner, &library.kinds[id].name),
            LinkTarget::Def(id) => (library.defs[id].owner, &library.defs[id].name),
            LinkTarget::Table(id) => (library.tables[id].owner, &library.tables[id].name),
            LinkTarget::Rule(id) => (library.rules[id].owner, &library.rules[id].id),
        }
    }

    /// Its id on its page. It stays the same when a ruleset is edited, so others can link to it.
    pub(super) fn anchor(&self, target: LinkTarget) -> String {
        let library = self.library;
        let name = self.declared(target).1;
        match target {
            LinkTarget::Ruleset(_) => String::new(),
            LinkTarget::Kind(_) => format!("kind-{}", plain(name)),
            LinkTarget::Table(_) => format!("table-{}", plain(name)),
            LinkTarget::Rule(_) => {
                format!("rule-{}", plain(name.rsplit('/').next().unwrap_or(name)))
            }
            LinkTarget::Def(id) => match library.defs[id].kind {
                Some(kind) => format!("{}.{}", plain(&library.kinds[kind].name), plain(name)),
                None => format!("def-{}", plain(name)),
            },
        }
    }

    pub(super) fn href(&self, target: LinkTarget) -> Option<String> {
        let owner = Some(self.declared(target).0).filter(|it| self.documented.contains(it))?;
        let href = format!("{}#{}", self.file(owner), self.anchor(target));
        Some(href.trim_end_matches('#').into())
    }

    pub(super) fn link(&self, target: LinkTarget) -> Value {
        context! { name => self.declared(target).1, href => self.href(target) }
    }
}

/// A name with nothing that means something in a path or an address.
fn plain(name: &str) -> String {
    let spelled = |c: char| {
        if c.is_alphanumeric() || "_-".contains(c) {
            c.to_string()
        } else {
            format!("~{:x}~", u32::from(c))
        }
    };
    name.chars().map(spelled).collect()
}
