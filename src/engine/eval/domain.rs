//! The domains that a machine computes in: plain numbers, intervals, and intervals with slopes.

use super::differential::Differential;
use super::machine::{Domain, Machine, SearchBody};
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
        map(out, xs, |x| Self::unary(op, x));
    }

    fn binary(op: Binary, out: &mut [Self], left: &[Self], right: &[Self]) {
        map_pairs(out, left, right, |a, b| Self::binary(op, a, b));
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

impl Domain for Differential {
    const UNKNOWN: Self = Self {
        value: Interval::ANYTHING,
        derivative: Interval::ANYTHING,
    };

    fn exactly(value: f64) -> Self {
        Self::stepped(Interval::point(value))
    }

    fn unary(op: Unary, out: &mut [Self], xs: &[Self]) {
        map(out, xs, |x| Self::unary(op, x));
    }

    fn binary(op: Binary, out: &mut [Self], left: &[Self], right: &[Self]) {
        map_pairs(out, left, right, |a, b| Self::binary(op, a, b));
    }

    fn select(condition: Self, a: Self, b: Self) -> Self {
        Self::select(condition, a, b)
    }

    fn test(text: Self, test: impl Fn(f64) -> f64) -> Self {
        Self::stepped(Interval::test(text.value, test))
    }

    fn ask(table: &Table, question: Question, keys: &[Self]) -> Self {
        Self::stepped(table.enclose(question, &values_of(keys)))
    }

    fn search(
        search: Search,
        body: SearchBody<'_, '_, Self>,
        ends: [&[Self]; 2],
        out: &mut [Self],
    ) {
        let captured: Vec<Vec<Interval>> = body.captured.iter().map(|it| values_of(it)).collect();
        let body = SearchBody {
            machine: &mut Machine::new(body.machine.library(), body.machine.program(), out.len()),
            captured: &captured.iter().map(Vec::as_slice).collect::<Vec<_>>(),
        };
        let [low, high] = ends.map(values_of);
        let mut results = vec![Interval::VOID; out.len()];
        search::enclose(search, body, [&low, &high], &mut results);
        map(out, &results, Self::stepped);
    }
}

fn values_of(differentials: &[Differential]) -> Vec<Interval> {
    differentials
        .iter()
        .map(|differential| differential.value)
        .collect()
}

fn map<X: Copy, D>(out: &mut [D], xs: &[X], apply: impl Fn(X) -> D) {
    for (out, &x) in out.iter_mut().zip(xs) {
        *out = apply(x);
    }
}

fn map_pairs<D: Copy>(out: &mut [D], left: &[D], right: &[D], apply: impl Fn(D, D) -> D) {
    for ((out, &a), &b) in out.iter_mut().zip(left).zip(right) {
        *out = apply(a, b);
    }
}
