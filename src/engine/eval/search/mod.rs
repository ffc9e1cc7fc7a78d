//! The least or greatest value of a function over a range, and its first root.
//!
//! `scan` finds a result quickly, `prove` confirms or corrects it, and `enclose` bounds it where
//! the function's other inputs are ranges.

mod enclose;
mod prove;
mod scan;

pub(super) use scan::PIECES;

use self::prove::Prover;
use super::machine::SearchBody;
use crate::base::math::Interval;
use crate::language::compile::Search;

/// Searches each row's function. Where a proof stays open, the result is the best one found.
pub(super) fn find(
    search: Search,
    body: SearchBody<'_, '_, f64>,
    ends: [&[f64]; 2],
    out: &mut [f64],
) {
    let columns = || ends.iter().chain(body.captured);
    let is_constant = |column: &&[f64]| column.iter().all(|x| x.to_bits() == column[0].to_bits());
    // A proof for each sample would make a simulation hundreds of times slower.
    if body.machine.is_sampling() && !columns().all(is_constant) {
        scan::find(search, body, ends, out);
        return;
    }
    let mut prover = Prover::new(search, body.machine.library(), body.machine.program());
    for (row, out) in out.iter_mut().enumerate() {
        let operands = columns().map(|column| column[row]).collect();
        *out = prover.prove(operands).value;
    }
}

/// Encloses the result of each row's search.
pub(super) fn enclose(
    search: Search,
    mut body: SearchBody<'_, '_, Interval>,
    ends: [&[Interval]; 2],
    out: &mut [Interval],
) {
    let point = |row: usize| -> Option<Vec<f64>> {
        let columns = ends.iter().chain(body.captured);
        columns.map(|column| column[row].as_point()).collect()
    };
    let points: Vec<Option<Vec<f64>>> = (0..out.len()).map(point).collect();
    if points.contains(&None) {
        enclose::over_ranges(search, &mut body, ends, out);
    }
    let mut prover = None;
    for (out, operands) in out.iter_mut().zip(points) {
        if let Some(operands) = operands {
            let new = || Prover::new(search, body.machine.library(), body.machine.program());
            *out = prover.get_or_insert_with(new).prove(operands).enclosure;
        }
    }
}
