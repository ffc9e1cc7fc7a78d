//! The two domains that a machine computes in: plain numbers, and intervals.

use super::machine::{Domain, SearchBody};
use super::search;
use crate::base::math::{Binary, Interval, Unary, select};
use crate::language::compile::{Question, Search, Table};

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

    fn test(text: Self, test: impl Fn(f64) -> f64) -> Self {
        test(text)
    }

    fn ask(table: &Table, question: Question, keys: &[Self]) -> Self {
        table.answer(question, keys)
    }

    fn search(
        search: Search,
        body: SearchBody<'_, '_, Self>,
        ends: [&[Self]; 2],
        out: &mut [Self],
    ) {
        search::find(search, body, ends, out);
    }
}

impl Domain for Interval {
    const UNKNOWN: Self = Self::ANYTHING;

    fn exactly(value: f64) -> Self {
        Self::point(value)
    }

    fn unary(op: Unary, out: &mut [Self], xs: &[Self]) {
        for (out, &x) in out.iter_mut().zip(xs) {
            *out = Self::unary(op, x);
        }
    }

    fn binary(op: Binary, out: &mut [Self], left: &[Self], right: &[Self]) {
        for ((out, &a), &b) in out.iter_mut().zip(left).zip(right) {
            *out = Self::binary(op, a, b);
        }
    }

    fn select(condition: Self, a: Self, b: Self) -> Self {
        Self::select(condition, a, b)
    }

    fn test(text: Self, test: impl Fn(f64) -> f64) -> Self {
        match text.as_point() {
            Some(text) => Self::point(test(text)),
            None => Self::new(0.0, 1.0).gappy_if(text.gappy),
        }
    }

    fn ask(table: &Table, question: Question, keys: &[Self]) -> Self {
        table.enclose(question, keys)
    }

    fn search(
        search: Search,
        body: SearchBody<'_, '_, Self>,
        ends: [&[Self]; 2],
        out: &mut [Self],
    ) {
        search::enclose(search, body, ends, out);
    }
}
