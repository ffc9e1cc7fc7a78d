//! Enters every name into its scope, before anything is checked.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::check::Checker;
use super::library::{Def, DefId, DefRole, Enum, Kind, KindId, Library, RuleId, RulesetId};
use super::manifest::Parsed;
use super::rule::{Clauses, Rule};
use super::scope::{ANY_NAME, Named, Value, Viewpoint};
use super::table::TableSpec;
use super::types::Type;
use crate::base::source::{Diagnostic, Location, Source, did_you_mean};
use crate::language::syntax::ast::{self, Form, ItemKind, MemberKind, Word};

/// Where a declaration stands.
#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    pub(super) ruleset: RulesetId,
    pub(super) source: &'a Arc<Source>,
}

impl<'a> Site<'a> {
    pub(super) fn checker(self, library: &'a Library, kind: Option<KindId>) -> Checker<'a> {
        Checker::new(library, Viewpoint::Ruleset(self.ruleset), kind, self.source)
    }
}

/// The declarations that are yet to be checked.
#[derive(Default)]
pub(super) struct Work<'a> {
    pub(super) dimensions: Vec<(Site<'a>, &'a Word, &'a ast::Expr)>,
    /// In the order of their ids.
    pub(super) defs: Vec<(DefId, Site<'a>, &'a ast::Definition)>,
    pub(super) rules: Vec<(RuleId, Site<'a>, &'a ast::Rule)>,
    pub(super) overrides: Vec<(Site<'a>, &'a ast::Item)>,
}

pub(super) fn declare<'a>(
    library: &mut Library,
    parsed: &'a [Parsed],
    tables: &[TableSpec],
    errors: &mut Vec<Diagnostic>,
) -> Work<'a> {
    let mut declarer = Declarer {
        library,
        errors,
        work: Work::default(),
        rules: FxHashMap::default(),
    };
    for table in tables.iter().map(|spec| &spec.blank) {
        let meaning = Value::Table(declarer.library.tables.add(table.clone()));
        let names = &mut declarer.library.rulesets[table.owner].scope.values;
        declarer
            .errors
            .extend(enter(names, &table.name, meaning, table.location.clone()));
    }
    let items = || {
        parsed.iter().flat_map(|ruleset| {
            let site = |file: &'a ast::File| Site {
                ruleset: ruleset.id,
                source: &file.source,
            };
            ruleset
                .files
                .iter()
                .flat_map(move |file| file.items.iter().map(move |item| (site(file), item)))
        })
    };
    let unparsed = parsed
        .iter()
        .flat_map(|ruleset| &ruleset.files)
        .flat_map(|file| file.unparsed.clone());
    declarer.library.broken.extend(unparsed);
    declarer.library.broken.extend(
        parsed
            .iter()
            .filter(|ruleset| !ruleset.whole)
            .map(|_| ANY_NAME.into()),
    );
    items().for_each(|(site, item)| declarer.item(site, item));
    // Every kind is known by now, wherever it is declared.
    items().for_each(|(site, item)| declarer.extension(site, item));
    declarer.name_spec_kinds();
    declarer.work
}

struct Declarer<'l, 'a> {
    library: &'l mut Library,
    errors: &'l mut Vec<Diagnostic>,
    work: Work<'a>,
    rules: FxHashMap<String, Location>,
}

impl<'a> Declarer<'_, 'a> {
    fn item(&mut self, site: Site<'a>, item: &'a ast::Item) {
        let (owner, doc) = (site.ruleset, item.doc.clone());
        match &item.what {
            ItemKind::Use(name) => self.import(site, name),
            ItemKind::Enum { name, variants } => {
                let mut seen = IndexMap::new();
                self.errors.extend(
                    variants
                        .iter()
                        .filter_map(|v| enter(&mut seen, &v.text, (), site.source.at(v.span))),
                );
                let (variants, location) = (seen.into_keys().collect(), site.source.at(name.span));
                let id = self.library.enums.add(Enum {
                    name: name.text.clone(),
                    owner,
                    variants,
                    doc,
                    location,
                });
                self.enter_type(site, name, Type::Enum(id));
            }
            ItemKind::Dimension { name, definition } => {
                self.enter_type(site, name, Type::Any);
                self.work.dimensions.push((site, name, definition));
            }
            ItemKind::Definition(definition) => {
                let id = self.definition(site, None, definition, doc);
                let (name, names) = (
                    &definition.name,
                    &mut self.library.rulesets[owner].scope.values,
                );
                self.errors.extend(enter(
                    names,
                    &name.text,
                    Value::Def(id),
                    site.source.at(name.span),
                ));
            }
            ItemKind::Kind { name, members } => {
                let id = self.library.kinds.add(Kind {
                    name: name.text.clone(),
                    owner,
                    doc,
                    location: site.source.at(name.span),
                    members: IndexMap::new(),
                    rules: Vec::new(),
                });
                self.enter_type(site, name, Type::Feature(id));
                self.members(site, id, members);
            }
            ItemKind::Override { .. } | ItemKind::OverrideRule { .. } => {
                self.work.overrides.push((site, item))
            }
            ItemKind::Extend { .. } => {}
        }
    }

    fn import(&mut self, site: Site<'_>, name: &Word) {
        let Some(used) = self.library.ruleset_named(&name.text) else {
            let known = did_you_mean(
                &name.text,
                self.library
                    .listed()
                    .map(|(_, ruleset)| ruleset.name.as_str()),
            );
            let error = Diagnostic::error(format!("unknown ruleset `{}`", name.text))
                .at(site.source.at(name.span));
            self.errors
                .push(error.with_help(format!("{known} (`--rules` loads more rulesets)")));
            return;
        };
        let uses = &mut self.library.rulesets[site.ruleset].scope.uses;
        if used != site.ruleset && !uses.contains(&used) {
            uses.push(used);
        }
    }

    fn extension(&mut self, site: Site<'a>, item: &'a ast::Item) {
        let ItemKind::Extend { kind, members } = &item.what else {
            return;
        };
        let mut checker = site.checker(self.library, None);
        let kind = checker.kind_named(kind);
        self.errors.append(&mut checker.errors);
        if let Some(kind) = kind {
            self.members(site, kind, members);
        }
    }

    fn members(&mut self, site: Site<'a>, kind: KindId, members: &'a [ast::Member]) {
        for member in members {
            match &member.what {
                MemberKind::Definition(definition) => {
                    let id = self.definition(site, Some(kind), definition, member.doc.clone());
                    let name = &definition.name;
                    let first = *self.library.kinds[kind]
                        .members
                        .entry(name.text.clone())
                        .or_insert(id);
                    if first != id {
                        let earlier = &self.library.defs[first].location;
                        self.errors
                            .push(twice(&name.text, site.source.at(name.span), earlier));
                    }
                }
                MemberKind::Rule(rule) => self.rule(site, kind, rule, member.doc.clone()),
            }
        }
    }

    fn rule(&mut self, site: Site<'a>, kind: KindId, rule: &'a ast::Rule, doc: String) {
        let id = format!(
            "{}/{}",
            self.library.rulesets[site.ruleset].name, rule.name.text
        );
        let location = site.source.at(rule.name.span);
        if let Some(earlier) = self.rules.insert(id.clone(), location.clone()) {
            self.errors.push(twice(&id, location.clone(), &earlier));
        }
        let (owner, clauses) = (site.ruleset, Clauses::default());
        let id = self.library.rules.add(Rule {
            id,
            owner,
            kind,
            doc,
            location,
            clauses,
            overridden: None,
        });
        self.library.kinds[kind].rules.push(id);
        self.work.rules.push((id, site, rule));
    }

    fn definition(
        &mut self,
        site: Site<'a>,
        kind: Option<KindId>,
        definition: &'a ast::Definition,
        doc: String,
    ) -> DefId {
        let id = self.library.defs.add(Def {
            name: definition.name.text.clone(),
            owner: site.ruleset,
            kind,
            role: match definition.form {
                Form::Input { optional } => DefRole::Input { optional },
                Form::Let => DefRole::Value,
                Form::Function(_) => DefRole::Function(Vec::new()),
            },
            ty: Type::Any,
            formula: None,
            guards: Vec::new(),
            cite: None,
            caveat: None,
            unit: None,
            is_chosen: false,
            doc,
            location: site.source.at(definition.name.span),
            overridden: None,
        });
        self.work.defs.push((id, site, definition));
        id
    }

    fn enter_type(&mut self, site: Site<'_>, name: &Word, meaning: Type) {
        let names = &mut self.library.rulesets[site.ruleset].scope.types;
        self.errors
            .extend(enter(names, &name.text, meaning, site.source.at(name.span)));
    }

    /// Settles what `[kind.name]` means in a spec.
    ///
    /// A user's kind hides a bundled one of that name, so that a kind added in a later release
    /// breaks no ruleset. In a ruleset that uses the bundled one, `extend` was surely meant.
    fn name_spec_kinds(&mut self) {
        let library = &mut *self.library;
        let is_bundled = |kind: &Kind| library.rulesets[kind.owner].files.bundled;
        let mut kinds: Vec<_> = library
            .kinds
            .iter()
            .filter(|(_, kind)| kind.owner != Library::PRELUDE)
            .collect();
        kinds.sort_by_key(|(_, kind)| !is_bundled(kind));
        for (id, kind) in kinds {
            let name = &kind.name;
            let Some(hidden) = library.spec_kinds.insert(name.clone(), id) else {
                continue;
            };
            let hidden = &library.kinds[hidden];
            let uses_it = library.rulesets[kind.owner]
                .scope
                .uses
                .contains(&hidden.owner);
            let owner = &library.rulesets[hidden.owner].name;
            let problem = match is_bundled(hidden) && !uses_it {
                _ if hidden.owner == kind.owner => continue,
                true => Diagnostic::warning(format!(
                    "this kind hides the `{name}` of the ruleset `{owner}`, whose rules will not run"
                )),
                false => {
                    Diagnostic::error(format!("the ruleset `{owner}` has a kind `{name}` already"))
                }
            };
            let help =
                format!("rename it, or write `use {owner}` and `extend {name}` to add to that one");
            self.errors
                .push(problem.at(kind.location.clone()).with_help(help));
        }
    }
}

fn enter<T>(
    names: &mut IndexMap<String, Named<T>>,
    name: &str,
    meaning: T,
    location: Location,
) -> Option<Diagnostic> {
    if let Some(earlier) = names.get(name) {
        return Some(twice(name, location, &earlier.location));
    }
    names.insert(name.to_owned(), Named { meaning, location });
    None
}

pub(super) fn twice(name: &str, location: Location, earlier: &Location) -> Diagnostic {
    Diagnostic::error(format!("`{name}` is declared twice"))
        .at(location)
        .with_related(earlier.clone(), "it is declared here as well")
        .with_help("rename or remove one of them")
}
