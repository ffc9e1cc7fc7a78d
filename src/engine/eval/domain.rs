//! What a machine can compute with: plain numbers, or intervals.

use smallvec::SmallVec;

use super::machine::Machine;
use super::search;
use crate::base::math::{Binary, Interval, Unary, select};
use crate::language::compile::{Question, Search, Table};

pub(crate) trait Domain: Copy + Sized {
    /// Stands for a value that is not at hand.
    const UNKNOWN: Self;

    fn exactly(value: f64) -> Self;
    fn unary(op: Unary, out: &mut [Self], xs: &[Self]);
    fn binary(op: Binary, out: &mut [Self], left: &[Self], right: &[Self]);
    fn select(condition: Self, a: Self, b: Self) -> Self;
    fn ask(table: &Table, question: Question, keys: &[Self]) -> Self;
    fn search(search: Search, body: Body<'_, '_, Self>, ends: [&[Self]; 2], out: &mut [Self]);
}

/// The body of a search: for each row, a function of one variable.
pub(crate) struct Body<'m, 'a, D> {
    pub(super) machine: &'m mut Machine<'a, D>,
    pub(super) captured: &'m [&'m [D]],
}

impl<D: Domain> Body<'_, '_, D> {
    /// Evaluates each row's function at that row's `x`.
    pub(super) fn evaluate(&mut self, x: &[D], out: &mut [D]) {
        let inputs: SmallVec<[&[D]; 10]> = std::iter::once(x)
            .chain(self.captured.iter().copied())
            .collect();
        out.copy_from_slice(&self.machine.run(&inputs, x.len()).column(0));
    }
}

impl Domain for f64 {
    const UNKNOWN: Self = Self::NAN;

    fn exactly(value: f64) -> Self {
        value
    }

    fn unary(op: Unary, out: &mut [Self], xs: &[Self]) {
        op.apply_column(out, xs);
    }

    fn binary(op: Binary, out: &mut [Self], left: &[Self], right: &[Self]) {
        op.apply_columns(out, left, right);
    }

    #[inline]
    fn select(condition: Self, a: Self, b: Self) -> Self {
        select(condition, a, b)
    }

    fn ask(table: &Table, question: Question, keys: &[Self]) -> Self {
        table.answer(question, keys)
    }

    fn search(search: Search, body: Body<'_, '_, Self>, ends: [&[Self]; 2], out: &mut [Self]) {
        search::find(search, body, ends, out);
    }
}

impl Domain for Interval {
    const UNKNOWN: Self = Self::ANYTHING;

    fn exactly(value: f64) -> Self {
        Self::point(value)
    }

    fn unary(op: Unary, out: &mut [Self], xs: &[Self]) {
        out.iter_mut()
            .zip(xs)
            .for_each(|(out, &x)| *out = Self::unary(op, x));
    }

    fn binary(op: Binary, out: &mut [Self], left: &[Self], right: &[Self]) {
        out.iter_mut()
            .zip(left)
            .zip(right)
            .for_each(|((out, &a), &b)| *out = Self::binary(op, a, b));
    }

    fn select(condition: Self, a: Self, b: Self) -> Self {
        Self::select(condition, a, b)
    }

    fn ask(table: &Table, question: Question, keys: &[Self]) -> Self {
        table.enclose(question, keys)
    }

    fn search(search: Search, body: Body<'_, '_, Self>, ends: [&[Self]; 2], out: &mut [Self]) {
        search::enclose(search, body, ends, out);
    }
}
