//! How large a unit is.

/// A unit's size in SI units: `factor` × 10^`power`.
///
/// The power of ten is kept apart so that a conversion can divide by an exact 1000, where
/// multiplying by an inexact 0.001 would round twice.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct UnitScale {
    pub(super) factor: f64,
    pub(super) power: i32,
}

impl UnitScale {
    pub(super) const ONE: Self = Self {
        factor: 1.0,
        power: 0,
    };

    pub(super) fn times(self, other: Self) -> Self {
        Self {
            factor: self.factor * other.factor,
            power: self.power.saturating_add(other.power),
        }
    }

    pub(super) fn pow(self, exponent: f64) -> Self {
        if exponent == 1.0 {
            return self;
        }
        let power = f64::from(self.power) * exponent;
        Self {
            factor: libm::pow(self.factor, exponent) * libm::exp10(power.fract()),
            power: power.trunc() as i32,
        }
    }

    #[inline]
    pub(super) fn to_si(self, value: f64) -> f64 {
        shift(value * self.factor, self.power)
    }
}

/// The powers of ten that an `f64` holds exactly.
pub(super) const TENS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// `value` × 10^`power`
#[inline]
pub(super) fn shift(value: f64, power: i32) -> f64 {
    let places = power.unsigned_abs();
    let ten = TENS
        .get(places as usize)
        .copied()
        .unwrap_or_else(|| libm::exp10(places.into()));
    if power < 0 { value / ten } else { value * ten }
}

/// The same, if that takes only one rounding.
pub(super) fn shift_exactly(value: f64, power: i32) -> Option<f64> {
    ((power.unsigned_abs() as usize) < TENS.len()).then(|| shift(value, power))
}
