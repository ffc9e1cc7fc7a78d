//! Enters every name into its scope, before anything is checked.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::check::TypeChecker;
use super::ids::{DefId, KindId, RuleId, RulesetId};
use super::library::{Def, DefRole, Enum, Kind, Library};
use super::manifest::Parsed;
use super::rule::{Clauses, Rule};
use super::scope::{Global, NameMap, Named};
use super::table_file::TableSpec;
use super::types::Type;
use super::viewpoint::{ANY_NAME, Viewpoint};
use crate::base::source::{Diagnostic, Location, Source, did_you_mean};
use crate::language::syntax::ast::{self, DefinitionKind, ItemKind, MemberKind, Word};

/// Where a declaration stands.
#[derive(Clone, Copy)]
pub(super) struct DeclarationSite<'a> {
    pub(super) ruleset: RulesetId,
    pub(super) source: &'a Arc<Source>,
}

impl<'a> DeclarationSite<'a> {
    pub(super) fn checker(self, library: &'a Library, kind: Option<KindId>) -> TypeChecker<'a> {
        TypeChecker::new(library, Viewpoint::Ruleset(self.ruleset), kind, self.source)
    }
}

/// The declarations that are yet to be checked.
#[derive(Default)]
pub(super) struct Pending<'a> {
    pub(super) dimensions: Vec<(DeclarationSite<'a>, &'a Word, &'a ast::Expr)>,
    /// In the order of their ids.
    pub(super) defs: Vec<(DefId, DeclarationSite<'a>, &'a ast::Definition)>,
    pub(super) rules: Vec<(RuleId, DeclarationSite<'a>, &'a ast::RuleDeclaration)>,
    pub(super) overrides: Vec<(DeclarationSite<'a>, &'a ast::Item)>,
}

pub(super) fn declare<'a>(
    library: &mut Library,
    parsed: &'a [Parsed],
    tables: &[TableSpec],
    errors: &mut Vec<Diagnostic>,
) -> Pending<'a> {
    let mut declarer = Declarer {
        library,
        errors,
        pending: Pending::default(),
        rules: FxHashMap::default(),
    };
    for table in tables.iter().map(|spec| &spec.blank) {
        let meaning = Global::Table(declarer.library.tables.add(table.clone()));
        let names = &mut declarer.library.rulesets[table.owner].scope.values;
        declarer
            .errors
            .extend(enter(names, &table.name, meaning, table.location.clone()));
    }
    for ruleset in parsed {
        let broken = &mut declarer.library.broken;
        broken.extend(ruleset.files.iter().flat_map(|file| file.unparsed.clone()));
        if !ruleset.is_complete {
            broken.insert(ANY_NAME.into());
        }
    }
    for (site, item) in parsed.iter().flat_map(items) {
        declarer.item(site, item);
    }
    // Every kind is known by now, wherever it is declared.
    for (site, item) in parsed.iter().flat_map(items) {
        declarer.extension(site, item);
    }
    declarer.name_spec_kinds();
    declarer.pending
}

fn items(ruleset: &Parsed) -> impl Iterator<Item = (DeclarationSite<'_>, &ast::Item)> {
    ruleset.files.iter().flat_map(|file| {
        let site = DeclarationSite {
            ruleset: ruleset.id,
            source: &file.source,
        };
        file.items.iter().map(move |item| (site, item))
    })
}

struct Declarer<'l, 'a> {
    library: &'l mut Library,
    errors: &'l mut Vec<Diagnostic>,
    pending: Pending<'a>,
    rules: FxHashMap<String, Location>,
}

impl<'a> Declarer<'_, 'a> {
    fn item(&mut self, site: DeclarationSite<'a>, item: &'a ast::Item) {
        let owner = site.ruleset;
        let doc = item.doc.clone();
        match &item.what {
            ItemKind::Use(name) => self.import(site, name),
            ItemKind::Enum { name, variants } => self.enumeration(site, name, variants, doc),
            ItemKind::Dimension { name, definition } => {
                self.enter_type(site, name, Type::Any);
                self.pending.dimensions.push((site, name, definition));
            }
            ItemKind::Definition(definition) => {
                let id = self.definition(site, None, definition, doc);
                let name = &definition.name;
                let names = &mut self.library.rulesets[owner].scope.values;
                self.errors.extend(enter(
                    names,
                    &name.text,
                    Global::Def(id),
                    site.source.at(name.span),
                ));
            }
            ItemKind::Kind { name, members } => {
                let id = self.library.kinds.add(Kind {
                    name: name.text.clone(),
                    owner,
                    doc,
                    location: site.source.at(name.span),
                    members: NameMap::default(),
                    hidden: Vec::new(),
                    rules: Vec::new(),
                    unchecked: Vec::new(),
                });
                self.enter_type(site, name, Type::Feature(id));
                self.members(site, id, members);
            }
            ItemKind::Override { .. } | ItemKind::OverrideRule { .. } => {
                self.pending.overrides.push((site, item))
            }
            ItemKind::Extend { .. } => {}
        }
    }

    fn enumeration(
        &mut self,
        site: DeclarationSite<'_>,
        name: &Word,
        variants: &[Word],
        doc: String,
    ) {
        let mut seen = NameMap::default();
        for variant in variants {
            let location = site.source.at(variant.span);
            self.errors
                .extend(enter(&mut seen, &variant.text, (), location));
        }
        let id = self.library.enums.add(Enum {
            name: name.text.clone(),
            owner: site.ruleset,
            variants: seen.into_keys().collect(),
            doc,
            location: site.source.at(name.span),
        });
        self.enter_type(site, name, Type::Enum(id));
    }

    fn import(&mut self, site: DeclarationSite<'_>, name: &Word) {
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

    fn extension(&mut self, site: DeclarationSite<'a>, item: &'a ast::Item) {
        let ItemKind::Extend { kind, members } = &item.what else {
            return;
        };
        if site.ruleset == Library::PRELUDE {
            // The prelude uses no ruleset. It extends every kind of this name.
            for id in self.library.kinds.ids() {
                if self.library.kinds[id].name == kind.name.text {
                    self.members(site, id, members);
                }
            }
            return;
        }
        let mut checker = site.checker(self.library, None);
        let kind = checker.kind_named(kind);
        self.errors.append(&mut checker.errors);
        if let Some(kind) = kind {
            self.members(site, kind, members);
        }
    }

    fn members(&mut self, site: DeclarationSite<'a>, kind: KindId, members: &'a [ast::Member]) {
        for member in members {
            match &member.what {
                MemberKind::Definition(definition) => {
                    let id = self.definition(site, Some(kind), definition, member.doc.clone());
                    self.enter_member(kind, id);
                }
                MemberKind::Rule(rule) => self.rule(site, kind, rule, member.doc.clone()),
            }
        }
    }

    /// A user's member hides a bundled one of that name, so that a member added in a later release
    /// breaks no ruleset.
    fn enter_member(&mut self, kind: KindId, id: DefId) {
        let library = &mut *self.library;
        let name = library.defs[id].name.clone();
        let first = *library.kinds[kind]
            .members
            .entry(name.clone())
            .or_insert(id);
        let (own, bundled) = match [first, id].map(|it| library.is_bundled(library.defs[it].owner))
        {
            _ if first == id => return,
            [true, false] => (id, first),
            [false, true] => (first, id),
            _ => {
                let location = library.defs[id].location.clone();
                self.errors
                    .push(twice(&name, location, &library.defs[first].location));
                return;
            }
        };
        library.kinds[kind].members.insert(name, own);
        library.kinds[kind].hidden.push(bundled);
        self.errors.extend(hiding_warning(library, own, bundled));
    }

    fn rule(
        &mut self,
        site: DeclarationSite<'a>,
        kind: KindId,
        rule: &'a ast::RuleDeclaration,
        doc: String,
    ) {
        let id = format!(
            "{}/{}",
            self.library.rulesets[site.ruleset].name, rule.name.text
        );
        let location = site.source.at(rule.name.span);
        if let Some(earlier) = self.rules.insert(id.clone(), location.clone()) {
            self.errors.push(twice(&id, location.clone(), &earlier));
        }
        let owner = site.ruleset;
        let clauses = Clauses::default();
        let id = self.library.rules.add(Rule {
            form: rule.form,
            id,
            owner,
            kind,
            doc,
            location,
            clauses,
            overridden: None,
        });
        let kind = &mut self.library.kinds[kind];
        match rule.form {
            ast::RuleForm::Rule => kind.rules.push(id),
            ast::RuleForm::Unchecked => kind.unchecked.push(id),
        }
        self.pending.rules.push((id, site, rule));
    }

    fn definition(
        &mut self,
        site: DeclarationSite<'a>,
        kind: Option<KindId>,
        definition: &'a ast::Definition,
        doc: String,
    ) -> DefId {
        let role = match definition.form {
            DefinitionKind::Input { optional } => DefRole::Input { optional },
            DefinitionKind::Let => DefRole::Value,
            DefinitionKind::Function(_) => DefRole::Function(Vec::new()),
        };
        let name = &definition.name;
        let blank = Def::blank(
            name.text.clone(),
            site.ruleset,
            role,
            site.source.at(name.span),
        );
        let id = self.library.defs.add(Def { kind, doc, ..blank });
        self.pending.defs.push((id, site, definition));
        id
    }

    fn enter_type(&mut self, site: DeclarationSite<'_>, name: &Word, meaning: Type) {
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
            if hidden.owner == kind.owner {
                continue;
            }
            let problem = if is_bundled(hidden) && !uses_it {
                Diagnostic::warning(format!(
                    "this kind hides the `{name}` of the ruleset `{owner}`, \
                     whose rules will not run"
                ))
            } else {
                Diagnostic::error(format!("the ruleset `{owner}` has a kind `{name}` already"))
            };
            let help =
                format!("rename it, or write `use {owner}` and `extend {name}` to add to that one");
            self.errors
                .push(problem.at(kind.location.clone()).with_help(help));
        }
    }
}

/// No rule is lost by hiding one of the prelude's members, so that gets no warning.
fn hiding_warning(library: &Library, own: DefId, hidden: DefId) -> Option<Diagnostic> {
    let Def { name, owner, .. } = &library.defs[hidden];
    let ruleset = &library.rulesets[*owner].name;
    (*owner != Library::PRELUDE).then(|| {
        let message = format!(
            "this hides the `{name}` of the ruleset `{ruleset}`, whose rules go on using their own"
        );
        Diagnostic::warning(message)
            .at(library.defs[own].location.clone())
            .with_help("rename it, or use `override` to change that one")
    })
}

fn enter<T>(
    names: &mut NameMap<Named<T>>,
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
