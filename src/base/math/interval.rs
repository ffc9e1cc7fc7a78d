//! Interval arithmetic, rounded outwards.
//!
//! Each operation encloses everything that its plain form in [`super::operation`] gives for any
//! operands in the intervals, that form's allowance for rounding included.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::operation::{TOLERANCE, slack};
use super::trig::{HUGE_ANGLE, TRIG_NOISE};
use super::{Binary, Unary, at_most, truth};

/// The values that something can take.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Interval {
    pub(crate) low: f64,
    pub(crate) high: f64,
    /// Whether it may have no value at some points.
    pub(crate) gappy: bool,
}

impl Interval {
    /// No value anywhere.
    pub(crate) const VOID: Self = Self {
        low: f64::INFINITY,
        high: f64::NEG_INFINITY,
        gappy: true,
    };
    /// Nothing is known.
    pub(crate) const ANYTHING: Self = Self {
        low: -f64::MAX,
        high: f64::MAX,
        gappy: true,
    };

    pub(crate) fn new(low: f64, high: f64) -> Self {
        Self {
            low,
            high,
            gappy: false,
        }
    }

    pub(crate) fn point(x: f64) -> Self {
        if x.is_nan() {
            Self::VOID
        } else {
            Self::new(x, x)
        }
    }

    pub(crate) fn is_void(self) -> bool {
        self.low > self.high
    }

    pub(crate) fn contains(self, x: f64) -> bool {
        if x.is_nan() {
            self.gappy
        } else {
            self.low <= x && x <= self.high
        }
    }

    /// The one value, or the NaN, that this is at every point.
    pub(crate) fn as_point(self) -> Option<f64> {
        match self {
            _ if self.is_void() => Some(f64::NAN),
            _ => (self.low == self.high && !self.gappy).then_some(self.low),
        }
    }

    pub(crate) fn middle(self) -> f64 {
        self.low.midpoint(self.high)
    }

    /// The smallest interval that holds both.
    pub(crate) fn hull(self, other: Self) -> Self {
        let low = self.low.min(other.low);
        let high = self.high.max(other.high);
        Self {
            low,
            high,
            gappy: self.gappy || other.gappy,
        }
    }

    pub(crate) fn gappy_if(self, gappy: bool) -> Self {
        Self {
            gappy: self.gappy || gappy,
            ..self
        }
    }

    /// The interval round some computed values, widened past any error in computing them.
    pub(crate) fn around<const N: usize>(values: [f64; N]) -> Self {
        if values.iter().any(|value| value.is_nan()) {
            return Self::ANYTHING;
        }
        let low = values.into_iter().fold(f64::INFINITY, f64::min);
        let high = values.into_iter().fold(f64::NEG_INFINITY, f64::max);
        let widen = |x: f64, side: f64| x * (1.0 + side * x.signum() * 8.0 * f64::EPSILON);
        let bounded = |x: f64| x.clamp(-f64::MAX, f64::MAX);
        let gappy = low.is_infinite() || high.is_infinite();
        Self {
            low: bounded(widen(low, -1.0)),
            high: bounded(widen(high, 1.0)),
            gappy,
        }
    }

    /// The part within `low..=high`, outside which an operation has no value.
    fn within(self, low: f64, high: f64) -> Self {
        let gappy = self.gappy || self.low < low || self.high > high;
        Self {
            low: self.low.max(low),
            high: self.high.min(high),
            gappy,
        }
    }

    fn magnitude(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    fn can_be(can_be_false: bool, can_be_true: bool) -> Self {
        match (can_be_false, can_be_true) {
            (false, false) => Self::VOID,
            _ => Self::new(truth(!can_be_false), truth(can_be_true)),
        }
    }

    pub(crate) fn select(condition: Self, a: Self, b: Self) -> Self {
        let taken = match (condition.contains(1.0), condition.contains(0.0)) {
            (true, true) => a.hull(b),
            (true, false) => a,
            (false, true) => b,
            (false, false) => Self::VOID,
        };
        taken.gappy_if(condition.gappy)
    }

    pub(crate) fn unary(op: Unary, x: Self) -> Self {
        if let Some(point) = x.as_point() {
            return Self::point(op.apply(point));
        }
        // For an operation that only rises, or only falls.
        let ends = |x: Self| match x {
            _ if x.is_void() => Self::VOID,
            _ => Self::around([op.apply(x.low), op.apply(x.high)]).gappy_if(x.gappy),
        };
        let result = match op {
            Unary::IsVoid => return Self::can_be(true, x.gappy),
            Unary::Negate | Unary::Not => Self::new(op.apply(x.high), op.apply(x.low)),
            Unary::Floor | Unary::Ceil | Unary::Round => {
                Self::new(op.apply(x.low), op.apply(x.high))
            }
            Unary::Abs if x.contains(0.0) => Self::new(0.0, x.magnitude()),
            Unary::Abs => Self::new(x.low.abs().min(x.high.abs()), x.magnitude()),
            Unary::Sqrt => ends(x.within(0.0, f64::MAX)),
            Unary::Ln | Unary::Log10 => ends(x.within(0f64.next_up(), f64::MAX)),
            Unary::Asin | Unary::Acos if x.low > 1.0 || x.high < -1.0 => {
                Self::around([-PI, PI]).gappy_if(true)
            }
            Unary::Asin | Unary::Acos => ends(x.within(-1.0, 1.0)),
            Unary::Exp => Self::around([x.low.exp(), x.high.exp()]),
            Unary::Atan | Unary::Erf => ends(x),
            Unary::Sin => x.sinusoid(ends(x), FRAC_PI_2),
            Unary::Cos => x.sinusoid(ends(x), 0.0),
            Unary::Tan if x.meets(FRAC_PI_2, PI) => Self::ANYTHING,
            Unary::Tan => ends(x),
        };
        result.gappy_if(x.gappy)
    }

    /// Encloses a sine or cosine, given its values at the ends and an angle where it peaks.
    fn sinusoid(self, ends: Self, peak: f64) -> Self {
        let whole = self.magnitude() >= HUGE_ANGLE;
        let low = if whole || self.meets(peak + PI, TAU) {
            -1.0
        } else {
            ends.low.max(-1.0)
        };
        let high = if whole || self.meets(peak, TAU) {
            1.0
        } else {
            ends.high.min(1.0)
        };
        Self::new(low, high).gappy_if(whole)
    }

    /// Whether this may hold `angle` plus some multiple of `period`.
    fn meets(self, angle: f64, period: f64) -> bool {
        let margin = 4.0 * TRIG_NOISE * (self.magnitude() + period);
        ((self.low - margin - angle) / period).ceil()
            <= ((self.high + margin - angle) / period).floor()
    }

    pub(crate) fn binary(op: Binary, a: Self, b: Self) -> Self {
        if let (Some(a), Some(b)) = (a.as_point(), b.as_point()) {
            return Self::point(op.apply(a, b));
        }
        let not = |x| Self::unary(Unary::Not, x);
        let corners = |f: fn(f64, f64) -> f64| {
            Self::around([
                f(a.low, b.low),
                f(a.low, b.high),
                f(a.high, b.low),
                f(a.high, b.high),
            ])
        };
        let result = match op {
            Binary::And => return a.and(b),
            Binary::Or => return not(not(a).and(not(b))),
            Binary::OrElse if a.gappy => {
                return Self {
                    gappy: b.gappy,
                    ..a.hull(b)
                };
            }
            Binary::OrElse => return a,
            _ if a.is_void() || b.is_void() => return Self::VOID,
            Binary::Through => b,
            Binary::Provided => Self::select(a, b, Self::VOID),
            Binary::Add => a.add(b),
            Binary::Subtract => a.add(Self::unary(Unary::Negate, b)),
            Binary::Multiply => corners(|a, b| a * b),
            Binary::Divide if b.low == 0.0 && b.high == 0.0 => Self::VOID,
            Binary::Divide if b.contains(0.0) => Self::ANYTHING,
            Binary::Divide => corners(|a, b| a / b),
            Binary::Power => a.power(b),
            Binary::Min => Self::new(a.low.min(b.low), a.high.min(b.high)),
            Binary::Max => Self::new(a.low.max(b.low), a.high.max(b.high)),
            Binary::AtMost => a.at_most(b),
            Binary::Less => not(b.at_most(a)),
            Binary::Equal => a.at_most(b).and(b.at_most(a)),
        };
        result.gappy_if(a.gappy || b.gappy)
    }

    fn and(self, other: Self) -> Self {
        let can_be_false = self.contains(0.0) || other.contains(0.0);
        let can_be_true = self.contains(1.0) && other.contains(1.0);
        let undecided = |a: Self, b: Self| a.gappy && (b.gappy || b.contains(1.0));
        Self::can_be(can_be_false, can_be_true)
            .gappy_if(undecided(self, other) || undecided(other, self))
    }

    fn at_most(self, other: Self) -> Self {
        Self::can_be(
            !at_most(self.high, other.low),
            at_most(self.low, other.high),
        )
    }

    fn add(self, other: Self) -> Self {
        if self.at_most(Self::unary(Unary::Negate, other)).low == 1.0
            && Self::unary(Unary::Negate, other).at_most(self).low == 1.0
        {
            return Self::point(0.0);
        }
        let end = |a: f64, b: f64| {
            if (a + b).abs() <= slack(a, b) {
                0.0
            } else {
                a + b
            }
        };
        // Cancelling to zero keeps the sum rising in each term, so the ends still bound it.
        Self::around([end(self.low, other.low), end(self.high, other.high)])
    }

    fn power(self, exponent: Self) -> Self {
        let corners = |base: Self| {
            let low = exponent.low;
            let high = exponent.high;
            Self::around([
                base.low.powf(low),
                base.low.powf(high),
                base.high.powf(low),
                base.high.powf(high),
            ])
        };
        if self.low >= 0.0 {
            return corners(Self::new(self.low.abs(), self.high.abs()));
        }
        let reach = 2.0 * TOLERANCE * exponent.magnitude();
        let may_be_whole = (exponent.low - reach).ceil() <= (exponent.high + reach).floor();
        match exponent.as_point() {
            Some(whole) if whole.fract() == 0.0 => {
                if !self.contains(0.0) {
                    corners(self)
                } else if whole < 0.0 {
                    Self::ANYTHING
                } else {
                    corners(self).hull(Self::point(0f64.powf(whole)))
                }
            }
            _ if may_be_whole => Self::ANYTHING,
            _ if self.high < 0.0 => Self::VOID,
            _ => corners(Self::new(0.0, self.high.abs())).gappy_if(true),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const UNARY: [Unary; 17] = {
        use Unary::*;
        [
            Negate, Abs, Sqrt, Exp, Ln, Log10, Sin, Cos, Tan, Asin, Acos, Atan, Erf, Floor, Ceil,
            Round, IsVoid,
        ]
    };

    const BINARY: [Binary; 12] = {
        use Binary::*;
        [
            Add, Subtract, Multiply, Divide, Power, Min, Max, Less, AtMost, Equal, OrElse, Through,
        ]
    };

    /// A condition over an interval, and at a point in it.
    fn is_negative(range: Interval, value: f64) -> (Interval, f64) {
        let over_range = Interval::binary(Binary::Less, range, Interval::point(0.0));
        (over_range, Binary::Less.apply(value, 0.0))
    }

    /// An interval and a point in it. Round numbers are common, for the edge cases that they hit.
    fn sample() -> impl Strategy<Value = (Interval, f64)> {
        let number = || {
            prop_oneof![
                (-4..=4).prop_map(|n| f64::from(n) / 2.0),
                -9.0..9.0,
                -800.0..800.0
            ]
        };
        [number(), number(), number()].prop_flat_map(|mut ends: [f64; 3]| {
            ends.sort_by(f64::total_cmp);
            let [low, middle, high] = ends;
            let whole = Interval::new(low, high);
            prop::sample::select(vec![
                (whole, low),
                (whole, middle),
                (whole, high),
                (Interval::point(middle), middle),
                (whole.gappy_if(true), f64::NAN),
            ])
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 20_000,
            rng_seed: prop::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn every_operation_encloses_its_plain_form((a, x) in sample(), (b, y) in sample()) {
            use Binary::{And, Or, Provided};
            for op in UNARY {
                prop_assert!(Interval::unary(op, a).contains(op.apply(x)), "{op:?}");
            }
            for op in BINARY {
                prop_assert!(Interval::binary(op, a, b).contains(op.apply(x, y)), "{op:?}");
            }
            let (p, u) = is_negative(a, x);
            let (q, v) = is_negative(b, y);
            for op in [And, Or, Provided] {
                prop_assert!(Interval::binary(op, p, q).contains(op.apply(u, v)), "{op:?}");
            }
        }
    }
}
