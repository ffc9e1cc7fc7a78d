//! One row's function, evaluated at points and bounded over pieces of its range.

use crate::base::limits;
use crate::base::math::{Binary, Interval, Unary};
use crate::engine::eval::differential::Differential;
use crate::engine::eval::machine::{Domain, Machine, SearchBody};
use crate::engine::eval::program::Program;
use crate::engine::eval::search::{enclose, scan};
use crate::language::compile::{Library, Search};

/// A piece is not halved once it is this narrow, as a share of the range's larger end.
const RESOLUTION: f64 = 1e-13;

/// The function at one point. The value is one number, unless a search inside it stayed open.
#[derive(Debug, Clone, Copy)]
pub(super) struct Sample {
    pub(super) x: f64,
    pub(super) value: Interval,
}

/// A stretch of the range, with what is known of the function on it.
#[derive(Debug, Clone, Copy)]
pub(super) struct BoundedPiece {
    pub(super) left: Sample,
    pub(super) middle: Sample,
    pub(super) right: Sample,
    pub(super) values: Interval,
    /// Whether the function is continuous here, and falls all the way.
    pub(super) falls: bool,
}

pub(super) struct Probe<'a> {
    numbers: Machine<'a, f64>,
    intervals: Machine<'a, Interval>,
    differentials: Machine<'a, Differential>,
    captured: Vec<f64>,
    /// Whether samples and pieces are of the function's negative.
    is_negated: bool,
    narrowest: f64,
    pieces_left: usize,
}

impl<'a> Probe<'a> {
    pub(super) fn new(library: &'a Library, body: &'a Program) -> Self {
        Self {
            numbers: Machine::new(library, body, 1),
            intervals: Machine::new(library, body, 1),
            differentials: Machine::new(library, body, 1),
            captured: Vec::new(),
            is_negated: false,
            narrowest: 0.0,
            pieces_left: 0,
        }
    }

    /// Turns to another row, with a new budget.
    pub(super) fn start(&mut self, [low, high]: [f64; 2], captured: &[f64]) {
        self.captured = captured.to_vec();
        self.is_negated = false;
        self.narrowest = RESOLUTION * low.abs().max(high.abs());
        self.pieces_left = limits::SEARCH_OPERATIONS / cost(self.numbers.program());
    }

    /// From now on, samples and pieces are of the function's negative.
    pub(super) fn negate(&mut self) {
        self.is_negated = true;
    }

    pub(super) fn is_continuous(&self) -> bool {
        self.numbers.program().is_continuous()
    }

    /// Whether the function holds searches of its own, so that its plain values may be unproved.
    pub(super) fn is_nested(&self) -> bool {
        !self.numbers.program().bodies.is_empty()
    }

    pub(super) fn is_out_of_budget(&self) -> bool {
        self.pieces_left == 0
    }

    pub(super) fn is_narrowest(&self, piece: &BoundedPiece) -> bool {
        piece.right.x - piece.left.x <= self.narrowest
    }

    /// The quick search's result, which may be NaN. None if it meets a point that has no value.
    pub(super) fn scan(&mut self, search: Search, [low, high]: [f64; 2]) -> Option<f64> {
        let captured: Vec<&[f64]> = self.captured.iter().map(std::slice::from_ref).collect();
        let body = SearchBody {
            machine: &mut self.numbers,
            captured: &captured,
        };
        let mut result = [f64::NAN];
        let valid = scan::find(search, body, [&[low], &[high]], &mut result);
        valid[0].then_some(result[0])
    }

    /// None if the function has no value at `x`.
    pub(super) fn sample(&mut self, x: f64) -> Option<Sample> {
        let value = evaluate(&mut self.intervals, Interval::point(x), &self.captured);
        let value = self.signed(value);
        (!value.is_void()).then_some(Sample { x, value })
    }

    /// None if the function has no value in the middle.
    pub(super) fn piece(&mut self, left: Sample, right: Sample) -> Option<BoundedPiece> {
        self.pieces_left = self.pieces_left.saturating_sub(1);
        let middle = self.sample(left.x.midpoint(right.x))?;
        let variable = Differential::variable(Interval::new(left.x, right.x));
        let differential = evaluate(&mut self.differentials, variable, &self.captured);
        let mut values = self.signed(differential.value);
        let derivative = self.signed(differential.derivative);
        let is_smooth = !derivative.gappy;
        if is_smooth && (derivative.low >= 0.0 || derivative.high <= 0.0) {
            values = left.value.hull(right.value);
        } else if is_smooth {
            // The mean value theorem. Near a peak, this bound shrinks with the square of the width.
            let offsets = Interval::new(left.x - middle.x, right.x - middle.x);
            let change = Interval::binary(Binary::Multiply, derivative, offsets);
            let bound = Interval::binary(Binary::Add, middle.value, change);
            values.low = values.low.max(bound.low);
            values.high = values.high.min(bound.high);
        }
        Some(BoundedPiece {
            left,
            middle,
            right,
            values,
            falls: is_smooth && derivative.high < 0.0,
        })
    }

    fn signed(&self, value: Interval) -> Interval {
        if self.is_negated {
            Interval::unary(Unary::Negate, value)
        } else {
            value
        }
    }
}

fn evaluate<D: Domain>(machine: &mut Machine<'_, D>, x: D, captured: &[f64]) -> D {
    let captured = captured.iter().map(|&value| [D::exactly(value)]);
    let inputs: smallvec::SmallVec<[[D; 1]; 10]> = std::iter::once([x]).chain(captured).collect();
    machine.run(&inputs, 1).get(0, 0)
}

/// About how many operations it takes to bound a function over one piece.
fn cost(program: &Program) -> usize {
    let searches: usize = program.bodies.iter().map(cost).sum();
    1 + program.instructions.len() + enclose::FINE * searches
}
