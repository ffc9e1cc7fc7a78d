//! Intervals with their derivatives: forward automatic differentiation, for bounding a search.

use std::f64::consts::{FRAC_2_SQRT_PI, LN_10};

use crate::base::math::{Binary, Interval, Unary};

/// What a function of one variable does over an interval of that variable.
#[derive(Debug, Clone, Copy)]
pub(super) struct Differential {
    pub(super) value: Interval,
    /// Every slope between two points. It is gappy where the function may jump or have no value.
    pub(super) derivative: Interval,
}

impl Differential {
    pub(super) fn variable(value: Interval) -> Self {
        let derivative = Interval::point(1.0);
        Self { value, derivative }
    }

    /// A value of which it is not known how it changes, unless it is one number.
    pub(super) fn stepped(value: Interval) -> Self {
        Self::new(value, || Interval::ANYTHING)
    }

    fn new(value: Interval, derivative: impl FnOnce() -> Interval) -> Self {
        let derivative = if value.gappy {
            Interval::ANYTHING
        } else if value.low == value.high {
            Interval::point(0.0)
        } else {
            derivative()
        };
        Self { value, derivative }
    }

    pub(super) fn unary(op: Unary, x: Self) -> Self {
        let value = Interval::unary(op, x.value);
        Self::new(value, || {
            times(outer_derivative(op, x.value, value), x.derivative)
        })
    }

    pub(super) fn binary(op: Binary, a: Self, b: Self) -> Self {
        let value = Interval::binary(op, a.value, b.value);
        Self::new(value, || match op {
            Binary::Add | Binary::Subtract => Interval::binary(op, a.derivative, b.derivative),
            Binary::Multiply => plus(times(a.derivative, b.value), times(a.value, b.derivative)),
            Binary::Divide => over(minus(a.derivative, times(value, b.derivative)), b.value),
            Binary::Power => power_derivative(a, b, value),
            Binary::Min if a.value.high <= b.value.low => a.derivative,
            Binary::Min if b.value.high <= a.value.low => b.derivative,
            Binary::Max if a.value.low >= b.value.high => a.derivative,
            Binary::Max if b.value.low >= a.value.high => b.derivative,
            Binary::Min | Binary::Max => a.derivative.hull(b.derivative),
            Binary::OrElse if a.value.is_void() => b.derivative,
            Binary::OrElse => a.derivative,
            Binary::Through | Binary::Provided => b.derivative,
            Binary::Less | Binary::AtMost | Binary::Equal | Binary::And | Binary::Or => {
                Interval::ANYTHING
            }
        })
    }

    pub(super) fn select(condition: Self, a: Self, b: Self) -> Self {
        match condition.value.as_point() {
            Some(1.0) => a,
            Some(0.0) => b,
            _ => Self::stepped(Interval::select(condition.value, a.value, b.value)),
        }
    }
}

/// The derivative of `op` at `x`, where it takes `value`.
fn outer_derivative(op: Unary, x: Interval, value: Interval) -> Interval {
    let one = Interval::point(1.0);
    let negative = |it| Interval::unary(Unary::Negate, it);
    let square = |it| Interval::binary(Binary::Power, it, Interval::point(2.0));
    let arcsine = || over(one, Interval::unary(Unary::Sqrt, minus(one, square(x))));
    match op {
        Unary::Negate => negative(one),
        Unary::Abs if x.low >= 0.0 => one,
        Unary::Abs if x.high <= 0.0 => negative(one),
        Unary::Abs => Interval::new(-1.0, 1.0),
        Unary::Sqrt => over(Interval::point(0.5), value),
        Unary::Exp => value,
        Unary::Ln => over(one, x),
        Unary::Log10 => over(Interval::point(1.0 / LN_10), x),
        Unary::Sin => Interval::unary(Unary::Cos, x),
        Unary::Cos => negative(Interval::unary(Unary::Sin, x)),
        Unary::Tan => plus(one, square(value)),
        Unary::Asin => arcsine(),
        Unary::Acos => negative(arcsine()),
        Unary::Atan => over(one, plus(one, square(x))),
        Unary::Erf => {
            let bell = Interval::unary(Unary::Exp, negative(square(x)));
            times(Interval::point(FRAC_2_SQRT_PI), bell)
        }
        Unary::Floor | Unary::Ceil | Unary::Round | Unary::Not | Unary::IsVoid => {
            Interval::ANYTHING
        }
    }
}

fn power_derivative(base: Differential, exponent: Differential, value: Interval) -> Interval {
    if let Some(constant) = exponent.value.as_point() {
        let lowered = Interval::binary(Binary::Power, base.value, Interval::point(constant - 1.0));
        return times(times(exponent.value, lowered), base.derivative);
    }
    let of_exponent = times(exponent.derivative, Interval::unary(Unary::Ln, base.value));
    let of_base = over(times(exponent.value, base.derivative), base.value);
    times(value, plus(of_exponent, of_base))
}

fn plus(a: Interval, b: Interval) -> Interval {
    Interval::binary(Binary::Add, a, b)
}

fn minus(a: Interval, b: Interval) -> Interval {
    Interval::binary(Binary::Subtract, a, b)
}

fn times(a: Interval, b: Interval) -> Interval {
    Interval::binary(Binary::Multiply, a, b)
}

fn over(a: Interval, b: Interval) -> Interval {
    Interval::binary(Binary::Divide, a, b)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The slope between any two points lies within the derivative's interval.
    fn assert_encloses_secants(
        name: &str,
        plain: impl Fn(f64) -> f64,
        bound: impl Fn(Differential) -> Differential,
    ) {
        let mut compared = 0;
        for start in -30..30 {
            let low = f64::from(start) / 10.0 + 0.003;
            let derivative =
                bound(Differential::variable(Interval::new(low, low + 0.15))).derivative;
            if derivative.gappy {
                continue;
            }
            for (from, to) in [(0.0, 0.15), (0.0, 0.01), (0.14, 0.15), (0.06, 0.1)] {
                let secant = (plain(low + to) - plain(low + from)) / (to - from);
                let is_within = derivative.low - 1e-9 <= secant && secant <= derivative.high + 1e-9;
                assert!(
                    is_within,
                    "{name} from {low}: {secant} is not in {derivative:?}"
                );
                compared += 1;
            }
        }
        assert!(compared > 40, "{name} is seldom bounded");
    }

    #[test]
    fn every_derivative_encloses_the_secants() {
        use {Binary::*, Unary::*};
        for op in [
            Negate, Abs, Sqrt, Exp, Ln, Log10, Sin, Cos, Tan, Asin, Acos, Atan, Erf, Floor, Ceil,
            Round,
        ] {
            assert_encloses_secants(
                &format!("{op:?}"),
                |x| op.apply(x),
                |x| Differential::unary(op, x),
            );
        }
        let three = Differential::stepped(Interval::point(3.0));
        for op in [
            Add, Subtract, Multiply, Divide, Power, Min, Max, Less, OrElse, Through,
        ] {
            let name = format!("{op:?}");
            let with_cosine = |x| Differential::binary(op, x, Differential::unary(Cos, x));
            assert_encloses_secants(&name, |x| op.apply(x, x.cos()), with_cosine);
            assert_encloses_secants(
                &name,
                |x| op.apply(x, 3.0),
                |x| Differential::binary(op, x, three),
            );
        }
    }
}
