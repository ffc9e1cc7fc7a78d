//! The operations of the language, on plain numbers and on intervals.
//!
//! Every value is an `f64`: a quantity in SI units, 0 or 1 for a truth value, an index for text.
//! NaN means "no value", and every operation passes it on. Nothing is ever infinite.

mod interval;
mod operation;
mod trig;
mod vectors;

pub(crate) use interval::Interval;
pub(crate) use operation::{Binary, Unary, agree, at_most, select, truth};
pub(crate) use vectors::{count_where, may_use_avx512, vectorised};
