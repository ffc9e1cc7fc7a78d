//! The sine and the cosine, in a form that the compiler can run on a whole column at once.
//!
//! The system's are several times slower there, and differ from one platform to the next.

use std::f64::consts::{FRAC_1_PI, PI};

/// From this many radians up there is no sine or cosine: too few digits are left for the phase.
pub(super) const HUGE_ANGLE: f64 = 1e8;

/// A result this small, as a share of its angle, is zero but for the rounding of π.
pub(super) const TRIG_NOISE: f64 = 4.0 * f64::EPSILON;

/// π in three parts. The first two are so short that their multiples are exact.
const PI_HIGH: f64 = f64::from_bits(PI.to_bits() >> 27 << 27);
const PI_MIDDLE: f64 = PI - PI_HIGH;
const PI_LOW: f64 = 1.224_646_799_147_353_2e-16;

/// Adding this rounds a number to a whole one, whose last bit is then the sum's last bit.
const ROUNDER: f64 = 1.5 * (1_u64 << 52) as f64;

/// Taylor's coefficients of the sine, from x³ to x²¹. Up to π/2 the next term is below 2·10⁻¹⁸.
const TERMS: [f64; 10] = {
    let mut terms = [0.0; 10];
    let mut term = 1.0;
    let mut at = 0;
    while at < terms.len() {
        term /= -(((2 * at + 2) * (2 * at + 3)) as f64);
        terms[at] = term;
        at += 1;
    }
    terms
};

#[inline(always)]
pub(super) fn sine(angle: f64) -> f64 {
    shifted_sine(angle, 0.0)
}

#[inline(always)]
pub(super) fn cosine(angle: f64) -> f64 {
    shifted_sine(angle, 0.5)
}

/// The sine of `angle + lead · π`.
#[inline(always)]
fn shifted_sine(angle: f64, lead: f64) -> f64 {
    let rounded = angle * FRAC_1_PI + lead + ROUNDER;
    let half_turns = rounded - ROUNDER - lead;
    let x = angle - half_turns * PI_HIGH - half_turns * PI_MIDDLE - half_turns * PI_LOW;
    // The odd and the even terms are summed side by side, which halves the wait for each product.
    let [t3, t5, t7, t9, t11, t13, t15, t17, t19, t21] = TERMS;
    let x2 = x * x;
    let x4 = x2 * x2;
    let first = t3 + x4 * (t7 + x4 * (t11 + x4 * (t15 + x4 * t19)));
    let second = t5 + x4 * (t9 + x4 * (t13 + x4 * (t17 + x4 * t21)));
    let value = x + x * x2 * (first + x2 * second);
    let value = f64::from_bits(value.to_bits() ^ rounded.to_bits() << 63).clamp(-1.0, 1.0);
    let value = if value.abs() <= TRIG_NOISE * angle.abs() {
        0.0
    } else {
        value
    };
    if angle.abs() < HUGE_ANGLE {
        value
    } else {
        f64::NAN
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_agree_with_the_system_to_the_last_bits() {
        let angles = (-20_000..20_000).map(|step| f64::from(step) * 7.3e-4);
        for angle in angles.flat_map(|angle| [angle * 1e-9, angle, angle * 6e6]) {
            for (own, system) in [(sine(angle), angle.sin()), (cosine(angle), angle.cos())] {
                let is_noise = own == 0.0 && system.abs() <= 1.01 * TRIG_NOISE * angle.abs();
                assert!(
                    is_noise || (own - system).abs() <= 3.0 * f64::EPSILON * system.abs(),
                    "at {angle}: {own} against {system}"
                );
            }
        }
        assert_eq!([sine(PI), cosine(PI / 2.0)], [0.0; 2]);
        assert!(
            [HUGE_ANGLE, f64::INFINITY, f64::NAN]
                .iter()
                .all(|&angle| sine(angle).is_nan())
        );
    }
}
