//! The one definition of each operation.

use std::f64::consts::LN_10;

use super::trig::{cosine, sine};
use super::vectorised;

/// Two numbers that differ by no more than this share of the larger are equal.
///
/// It is wide enough for the rounding left by subtracting sizes that agree to a micrometre in three
/// metres, and far below anything that can be measured.
pub(crate) const TOLERANCE: f64 = 5e-10;

#[inline]
pub(crate) fn truth(holds: bool) -> f64 {
    if holds { 1.0 } else { 0.0 }
}

/// The larger, by a comparison that compiles to one vector instruction.
#[inline]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline]
pub(super) fn slack(a: f64, b: f64) -> f64 {
    TOLERANCE * larger(a.abs(), b.abs())
}

/// Whether two numbers are equal but for rounding.
#[inline]
pub(crate) fn agree(a: f64, b: f64) -> bool {
    (a - b).abs() <= slack(a, b)
}

/// Whether `a <= b`, but for rounding.
#[inline]
pub(crate) fn at_most(a: f64, b: f64) -> bool {
    a - b <= slack(a, b)
}

/// Turns an infinity into "no value", without a branch.
#[inline]
fn finite(x: f64) -> f64 {
    x + x * 0.0
}

/// `result`, unless either operand has no value.
#[inline]
fn unless_void(a: f64, b: f64, result: f64) -> f64 {
    if a.is_nan() | b.is_nan() {
        f64::NAN
    } else {
        result
    }
}

/// A sum whose terms cancel but for rounding is exactly zero.
#[inline]
fn add(a: f64, b: f64) -> f64 {
    if agree(a, -b) { 0.0 } else { finite(a + b) }
}

/// `x`, or the whole number that it is but for rounding.
#[inline]
fn snapped(x: f64) -> f64 {
    if agree(x, x.round()) { x.round() } else { x }
}

#[inline]
fn power(base: f64, exponent: f64) -> f64 {
    // A negative base takes only whole exponents, so there rounding would decide.
    let exponent = if base < 0.0 {
        snapped(exponent)
    } else {
        exponent
    };
    unless_void(base, exponent, finite(base.powf(exponent)))
}

/// `if condition then a else b`. Only the branch taken matters.
#[inline]
pub(crate) fn select(condition: f64, a: f64, b: f64) -> f64 {
    unless_void(condition, condition, if condition == 0.0 { b } else { a })
}

/// Declares operations once, and derives from that the plain and the column-wise forms.
macro_rules! operations {
    (
        $(#[$doc:meta])*
        $name:ident $operands:tt { $($(#[$each:meta])* $op:ident => $body:expr,)* }
    ) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub(crate) enum $name { $($(#[$each])* $op,)* }

        operations!(@impl $name $operands { $($op => $body,)* });
    };
    (@impl $name:ident ($x:ident) { $($op:ident => $body:expr,)* }) => {
        impl $name {
            pub(crate) fn apply(self, $x: f64) -> f64 {
                match self { $(Self::$op => $body,)* }
            }

            pub(crate) fn apply_column(self, out: &mut [f64], xs: &[f64]) {
                vectorised! {
                    fn column(op: $name, out: &mut [f64], xs: &[f64]) {
                        match op {
                            $($name::$op => for (out, &$x) in out.iter_mut().zip(xs) { *out = $body },)*
                        }
                    }
                }
                column(self, out, xs);
            }
        }
    };
    (@impl $name:ident ($a:ident, $b:ident) { $($op:ident => $body:expr,)* }) => {
        impl $name {
            pub(crate) fn apply(self, $a: f64, $b: f64) -> f64 {
                match self { $(Self::$op => $body,)* }
            }

            pub(crate) fn apply_columns(self, out: &mut [f64], left: &[f64], right: &[f64]) {
                vectorised! {
                    fn columns(op: $name, out: &mut [f64], left: &[f64], right: &[f64]) {
                        let rows = out.iter_mut().zip(left).zip(right);
                        match op {
                            $($name::$op => for ((out, &$a), &$b) in rows { *out = $body },)*
                        }
                    }
                }
                columns(self, out, left, right);
            }
        }
    };
}

operations! {
    /// An operation on one value.
    Unary(x) {
        Negate => -x,
        Abs => x.abs(),
        Sqrt => x.sqrt(),
        Exp => finite(x.exp()),
        Ln => if agree(x, 1.0) { 0.0 } else { finite(x.ln()) },
        Log10 => Unary::Ln.apply(x) / LN_10,
        Sin => sine(x),
        Cos => cosine(x),
        Tan => finite(sine(x) / cosine(x)),
        Asin => snapped(x).asin(),
        Acos => snapped(x).acos(),
        Atan => x.atan(),
        Erf => libm::erf(x),
        Floor => snapped(x).floor(),
        Ceil => snapped(x).ceil(),
        Round => (snapped(2.0 * x) / 2.0).round(),
        Not => 1.0 - x,
        /// Whether there is no value. This alone always has one.
        IsVoid => truth(x.is_nan()),
    }
}

operations! {
    /// An operation on two values.
    Binary(a, b) {
        Add => add(a, b),
        Subtract => add(a, -b),
        Multiply => finite(a * b),
        Divide => finite(a / b),
        Power => power(a, b),
        Min => unless_void(a, b, if a < b { a } else { b }),
        Max => unless_void(a, b, larger(a, b)),
        Less => unless_void(a, b, truth(!at_most(b, a))),
        AtMost => unless_void(a, b, truth(at_most(a, b))),
        Equal => unless_void(a, b, truth(agree(a, b))),
        /// False if either is false, whatever the other is.
        And => if (a == 0.0) | (b == 0.0) { 0.0 } else { a * b },
        /// True if either is true, whatever the other is.
        Or => if (a == 1.0) | (b == 1.0) { 1.0 } else { a + b },
        /// `a`, or `b` where `a` has no value.
        OrElse => if a.is_nan() { b } else { a },
        /// `b`, provided that `a` has a value.
        Through => unless_void(a, a, b),
        /// `b`, provided that `a` is true.
        Provided => if a == 1.0 { b } else { f64::NAN },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_operation_hides_a_missing_value_or_an_overflow() {
        use Binary::*;
        for op in [
            Add, Subtract, Multiply, Divide, Power, Min, Max, Less, AtMost, Equal,
        ] {
            for other in [0.0, 1.0, -2.0] {
                assert!(op.apply(f64::NAN, other).is_nan(), "{op:?}");
                assert!(op.apply(other, f64::NAN).is_nan(), "{op:?}");
            }
        }
        for (op, b) in [
            (Add, f64::MAX),
            (Multiply, 2.0),
            (Divide, 0.0),
            (Power, 2.0),
        ] {
            assert!(op.apply(f64::MAX, b).is_nan(), "{op:?}");
        }
    }
}
