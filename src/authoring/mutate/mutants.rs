//! The changes that a ruleset's tests ought to notice.

use std::sync::Arc;

use rand::SeedableRng;
use rand::seq::SliceRandom;

use super::edit::{LibraryEdit, TermPosition, testable, visit};
use crate::authoring::spell::number as shown;
use crate::authoring::usage::{Dependency, is_replacement};
use crate::base::source::{Location, Source};
use crate::base::units::{Quantity, Unit};
use crate::language::compile::{Library, RulesetId, Table, TableId, Term, TermKind};
use crate::language::syntax::ast::Relation;
use crate::language::syntax::lexeme::one_line;

/// How many times greater a changed coefficient is.
const FACTOR: f64 = 1.1;

/// Whole numbers up to this count things, such as grades, so that only a step of one shows.
const LARGEST_COUNT: f64 = 20.0;

/// Which cells of each table are changed.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Sampling {
    pub(crate) cells: usize,
    pub(crate) seed: u64,
}

#[derive(Debug, Clone)]
pub(crate) struct Mutant {
    pub(crate) location: Location,
    pub(crate) original: String,
    pub(crate) changed: String,
    pub(super) part: Dependency,
    pub(super) edit: LibraryEdit,
}

/// The mutants of one ruleset, in the order of its files.
pub(super) fn of(library: &mut Library, ruleset: RulesetId, sampling: Sampling) -> Vec<Mutant> {
    let texts = library.rulesets[ruleset].texts.clone();
    let constants: Vec<bool> = library
        .defs
        .values()
        .map(|def| def.kind.is_none())
        .collect();
    let is_fixed = |term: &Term| match term.what {
        TermKind::Def(def) => constants[def.index()],
        TermKind::Number(..) => true,
        _ => false,
    };
    let mut mutants = Vec::new();
    for (formula, (part, it)) in testable(library).enumerate() {
        if texts.iter().any(|text| Arc::ptr_eq(text, &it.source)) {
            visit(&mut it.term, |index, term| {
                let position = TermPosition {
                    formula,
                    term: index,
                };
                mutants.extend(number(part, position, term, &it.source));
                mutants.extend(comparisons(part, position, term, &it.source, is_fixed));
            });
        }
    }
    for (id, table) in library.tables.iter() {
        let author = table
            .overridden
            .map_or(table.owner, |it| library.overrides[it].by);
        if author == ruleset && !is_replacement(library, id) {
            mutants.extend(cells(id, table, sampling));
        }
    }
    mutants.sort_by_cached_key(|it| (it.location.file().to_owned(), it.location.span()));
    mutants
}

fn changed(value: f64, unit: &Unit) -> f64 {
    let is_count = *unit == Unit::NONE && value.fract() == 0.0 && value.abs() <= LARGEST_COUNT;
    if is_count || value == 0.0 {
        value + 1.0
    } else {
        value * FACTOR
    }
}

fn number(
    part: Dependency,
    position: TermPosition,
    term: &Term,
    source: &Arc<Source>,
) -> Option<Mutant> {
    let TermKind::Number(value, unit) = &term.what else {
        return None;
    };
    let new = changed(*value, unit);
    Some(Mutant {
        location: source.at(term.span),
        original: shown(*value, unit),
        changed: shown(new, unit),
        part,
        edit: LibraryEdit::Number(position, new),
    })
}

/// Each relation is turned round. Beside a fixed limit it also gains or loses the limit itself,
/// since a test can be written to stand exactly there.
fn comparisons(
    part: Dependency,
    position: TermPosition,
    term: &Term,
    source: &Arc<Source>,
    is_fixed: impl Fn(&Term) -> bool,
) -> Vec<Mutant> {
    let TermKind::Compare(relations, operands) = &term.what else {
        return Vec::new();
    };
    let mut mutants = Vec::new();
    for (link, (&relation, pair)) in relations.iter().zip(operands.array_windows()).enumerate() {
        let [left, right] = pair.each_ref().map(|operand: &Term| operand.span);
        let spelled = |relation: Relation| {
            let [left, right] = [left, right].map(|span| one_line(source.slice(span)));
            format!("{left} {} {right}", <&str>::from(relation))
        };
        let (turned, at_edge) = match relation {
            Relation::Equal | Relation::Unequal => (relation.negated(), None),
            _ => (relation.mirrored(), Some(relation.mirrored().negated())),
        };
        let at_edge = at_edge.filter(|_| pair.iter().any(&is_fixed));
        mutants.extend(std::iter::once(turned).chain(at_edge).map(|new| Mutant {
            location: source.at(left.to(right)),
            original: spelled(relation),
            changed: spelled(new),
            part,
            edit: LibraryEdit::Relation(position, link, new),
        }));
    }
    mutants
}

fn cells(id: TableId, table: &Table, sampling: Sampling) -> Vec<Mutant> {
    let is_value = |&at: &usize| !table.is_key(at) && table.columns[at].ty.measure().is_some();
    let columns: Vec<usize> = (0..table.columns.len()).filter(is_value).collect();
    let all = table
        .rows()
        .flat_map(|row| columns.iter().map(move |&column| (row, column)));
    let mut filled: Vec<_> = all
        .filter(|&(row, at)| !table.cell(row, at).value.is_nan())
        .collect();
    filled.shuffle(&mut rand_pcg::Pcg64::seed_from_u64(sampling.seed));
    let mutant = |(row, column): (usize, usize)| {
        let cell = table.cell(row, column);
        let unit = &table.columns[column].unit;
        let written = Quantity::new(cell.value, unit).value;
        let new = changed(written, unit);
        Mutant {
            location: cell.location.clone(),
            original: shown(written, unit),
            changed: shown(new, unit),
            part: Dependency::Table(id),
            edit: LibraryEdit::Cell {
                table: id,
                row,
                column,
                value: unit.to_si(new),
            },
        }
    };
    filled
        .into_iter()
        .take(sampling.cells)
        .map(mutant)
        .collect()
}
