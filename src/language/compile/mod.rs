//! From rulesets' files to a checked [`Library`].
//!
//! Names are declared first, so that order never matters. Then types, tables and formulas are
//! checked, overrides are applied, and the dependency graph is ordered. Every stage goes on past an
//! error, so that one run reports them all.
//!
//! The bundled rulesets are loaded as a user's are, from the text in `rulesets/`. Some steps are
//! shorter, so that a run starts quickly:
//!
//! - `build.rs` runs the grammar over the bundled `.rules` files, and embeds the trees. A tree is
//!   found by its text, so it cannot be out of date, and an unchanged copy of a file gets it too.
//! - Their patterns are compiled, and their tables indexed, when they are first used.
//! - The checks that can only find mistakes are left out. The tests load a copy of each ruleset,
//!   which makes them.

mod catalogue;
mod check;
mod declare;
mod declare_implicit;
mod define;
mod files;
mod ids;
mod implicit;
mod join;
mod library;
mod manifest;
mod naming;
mod order;
mod overrides;
mod patterns;
mod rule;
mod scope;
mod standing;
mod symbols;
mod table;
mod table_file;
mod term;
mod types;
mod viewpoint;
mod warnings;

use std::sync::Arc;

use rayon::prelude::*;

pub(crate) use self::catalogue::{CATALOGUE_ALIASES, CATALOGUE_NAME};
pub(crate) use self::files::RulesetFiles;
pub(crate) use self::ids::{DefId, EnumId, KindId, OverrideId, RuleId, RulesetId, TableId};
pub(crate) use self::implicit::{Implicit, Join};
pub(crate) use self::join::KeyRoot;
pub(crate) use self::library::*;
pub(crate) use self::manifest::{complete_version, name_of};
pub(crate) use self::rule::{Guard, PlotShape, Rule};
pub(crate) use self::scope::Global;
pub(crate) use self::standing::Caveat;
pub use self::standing::Standing;
pub(crate) use self::table::{Column, Matching, Question, Table};
pub(crate) use self::term::*;
pub(crate) use self::types::Type;
pub(crate) use self::viewpoint::Viewpoint;
use crate::base::source::{Diagnostic, Source, in_order};
use crate::base::stack;
use crate::language::syntax::parse_expression;

/// Checks the rulesets together. On any error, returns every diagnostic.
pub(crate) fn compile(rulesets: &[Arc<RulesetFiles>]) -> Result<Library, Vec<Diagnostic>> {
    let (mut library, diagnostics) = compile_partly(rulesets);
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Err(diagnostics);
    }
    library.warnings = diagnostics;
    Ok(library)
}

/// Like [`compile`], but keeps what could be declared. With errors, it is only fit for look-ups.
pub(crate) fn compile_partly(rulesets: &[Arc<RulesetFiles>]) -> (Library, Vec<Diagnostic>) {
    let prelude = Arc::new(RulesetFiles {
        name: "callouts".into(),
        prefix: "<built in>/".into(),
        bundled: true,
        contents: [(
            "callouts.rules".into(),
            include_bytes!("prelude.rules").into(),
        )]
        .into(),
    });
    let all: Vec<&Arc<RulesetFiles>> = std::iter::once(&prelude).chain(rulesets).collect();
    let read = |(index, files)| manifest::read(RulesetId::new(index), files);
    let mut library = Library::default();
    let mut parsed = Vec::new();
    let mut errors = Vec::new();
    for (ruleset, declarations, mistakes) in all
        .into_par_iter()
        .enumerate()
        .map(read)
        .collect::<Vec<_>>()
    {
        library.rulesets.add(ruleset);
        parsed.push(declarations);
        errors.extend(mistakes);
    }
    stack::for_any_formula(|| link(&mut library, parsed, &mut errors));
    (library, in_order(errors))
}

fn link(library: &mut Library, mut parsed: Vec<manifest::Parsed>, errors: &mut Vec<Diagnostic>) {
    let tables: Vec<_> = parsed
        .iter_mut()
        .flat_map(|ruleset| std::mem::take(&mut ruleset.tables))
        .collect();
    let pending = declare::declare(library, &parsed, &tables, errors);
    declare_implicit::declare(library);
    define::signatures(library, &pending, errors);
    let load = |spec| {
        let mut errors = Vec::new();
        (table_file::load(spec, library, &mut errors), errors)
    };
    let loaded: Vec<_> = tables.into_par_iter().map(load).collect();
    for (id, (table, mistakes)) in library.tables.ids().zip(loaded) {
        library.tables[id] = table;
        errors.extend(mistakes);
    }
    let overrides = overrides::resolve(library, &pending, errors);
    overrides::replace_tables(library, &overrides, errors);
    catalogue::check(library, errors);
    define::bodies(library, &pending, errors);
    overrides::replace_formulas(library, &overrides, errors);
    declare_implicit::declare_joins(library);
    order::order(library, errors);
    if !errors.iter().any(Diagnostic::is_error) && !library.is_all_bundled() {
        errors.extend(warnings::check(library, &pending));
    }
    if library.is_all_bundled() {
        // A start need not wait until the trees are freed. Others may be too deep for that thread.
        drop(pending);
        rayon::spawn(|| drop(parsed));
    }
}

/// Checks one expression that may use the rulesets' constants, functions and tables, and the
/// members of `kind`.
pub(crate) fn compile_expression(
    library: &Library,
    from: Viewpoint,
    kind: Option<KindId>,
    source: &Arc<Source>,
) -> Result<Formula, Vec<Diagnostic>> {
    let expr = parse_expression(source).map_err(|error| vec![error])?;
    let mut checker = check::TypeChecker::new(library, from, kind, source);
    let formula = checker.formula(&expr, None);
    if checker.errors.is_empty() {
        Ok(formula)
    } else {
        Err(in_order(checker.errors))
    }
}

/// Gives `formula` the type `wanted`, if it can have it: `300 K` is a temperature or a difference.
pub(crate) fn conform(library: &Library, formula: &mut Formula, wanted: &Type) -> bool {
    check::TypeChecker::new(library, Viewpoint::Everywhere(None), None, &formula.source)
        .conforms(&mut formula.term, wanted)
}
