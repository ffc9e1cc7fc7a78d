//! Statistics of a sample, with their confidence intervals.

use statrs::distribution::{ChiSquared, ContinuousCDF, Normal};

use crate::base::math::{Interval, agree};

#[derive(Debug, Clone, Copy)]
pub(crate) enum Confidence {
    /// 95 %, which a report gives.
    Reported,
    /// 99.9 %. A verdict is looked at again each time the sample grows, and at 95 % one of those
    /// looks would too often settle it by luck.
    Settling,
}

impl Confidence {
    /// The share of the probability that lies beyond each end.
    fn tail(self) -> f64 {
        match self {
            Self::Reported => 0.025,
            Self::Settling => 0.0005,
        }
    }

    fn z(self) -> f64 {
        Normal::standard().inverse_cdf(1.0 - self.tail())
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Estimate {
    pub(crate) value: f64,
    pub(crate) low: f64,
    pub(crate) high: f64,
}

impl Estimate {
    fn exactly(value: f64) -> Self {
        Self {
            value,
            low: value,
            high: value,
        }
    }

    pub(super) fn interval(self) -> Interval {
        if self.value.is_nan() {
            Interval::VOID
        } else {
            Interval::new(self.low, self.high)
        }
    }
}

/// The moments of a sample. All are NaN if any sample has no value.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Moments {
    count: f64,
    mean: f64,
    variance: f64,
    kurtosis: f64,
}

impl Moments {
    pub(crate) fn of(samples: &[f64]) -> Self {
        let count = samples.len() as f64;
        let first = samples.first().copied().unwrap_or(f64::NAN);
        if samples.iter().all(|&sample| agree(sample, first)) {
            return Self {
                count,
                mean: first,
                variance: 0.0,
                kurtosis: 0.0,
            };
        }
        let mean = samples.iter().sum::<f64>() / count;
        let squares = || samples.iter().map(|sample| (sample - mean).powi(2));
        let variance = squares().sum::<f64>() / (count - 1.0);
        let kurtosis = squares()
            .map(|square| (square / variance).powi(2))
            .sum::<f64>()
            / count;
        let finite = if variance.is_finite() { 1.0 } else { f64::NAN };
        Self {
            count,
            mean: mean * finite,
            variance: variance * finite,
            kurtosis,
        }
    }

    pub(crate) fn mean(self, confidence: Confidence) -> Estimate {
        let reach = confidence.z() * (self.variance / self.count).sqrt();
        Estimate {
            value: self.mean,
            low: self.mean - reach,
            high: self.mean + reach,
        }
    }

    /// The χ² interval. It is exact for a normal sample. Heavier tails leave σ less certain, so they
    /// count as fewer degrees of freedom.
    pub(crate) fn sd(self, confidence: Confidence) -> Estimate {
        let value = self.variance.sqrt();
        let freedom = (self.count - 1.0) * 2.0 / (self.kurtosis - 1.0).max(2.0);
        let Some(chi_squared) = ChiSquared::new(freedom).ok().filter(|_| value > 0.0) else {
            return Estimate::exactly(value);
        };
        let bound = |share: f64| value * (freedom / chi_squared.inverse_cdf(share)).sqrt();
        Estimate {
            value,
            low: bound(1.0 - confidence.tail()),
            high: bound(confidence.tail()),
        }
    }

    /// The share of a sample of truth values that is true.
    pub(super) fn share(self, confidence: Confidence) -> Estimate {
        if self.mean.is_nan() {
            return Estimate::exactly(f64::NAN);
        }
        share_of(
            (self.mean * self.count).round() as usize,
            self.count as usize,
            confidence,
        )
    }

    /// The interval lies between two order statistics, and holds for any distribution. Where the
    /// sample is too small to have them, it is open on that side.
    pub(crate) fn quantile(
        self,
        samples: &mut [f64],
        share: f64,
        confidence: Confidence,
    ) -> Estimate {
        if self.variance == 0.0 || self.mean.is_nan() || !(0.0..=1.0).contains(&share) {
            return Estimate::exactly(if share.is_nan() { share } else { self.mean });
        }
        let last = self.count - 1.0;
        let rank = share * (self.count - 1.0);
        // The square term allows for the skew of a count far out in a tail.
        let reach = confidence.z() * (self.count * share * (1.0 - share)).sqrt()
            + confidence.z().powi(2) / 3.0;
        let mut at = |rank: f64| match rank {
            _ if rank < 0.0 => -f64::MAX,
            _ if rank > last => f64::MAX,
            _ => {
                *samples
                    .select_nth_unstable_by(rank as usize, f64::total_cmp)
                    .1
            }
        };
        Estimate {
            value: at(rank.round()),
            low: at((rank - reach).floor()),
            high: at((rank + reach).ceil()),
        }
    }
}

/// Wilson's interval for a share, with the correction for continuity.
pub(crate) fn share_of(hits: usize, samples: usize, confidence: Confidence) -> Estimate {
    let hits = hits as f64;
    let count = samples as f64;
    let z = confidence.z();
    let bound = |hits: f64, side: f64| {
        (hits + z * z / 2.0 + side * z * (hits * (count - hits) / count + z * z / 4.0).sqrt())
            / (count + z * z)
    };
    let low = if hits == 0.0 {
        0.0
    } else {
        bound(hits - 0.5, -1.0)
    };
    let high = if hits == count {
        1.0
    } else {
        bound(hits + 0.5, 1.0)
    };
    Estimate {
        value: hits / count,
        low,
        high,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_interval_on_sigma_matches_the_chi_squared_tables() {
        // χ² with 100 degrees of freedom has 2.5 % below 74.222, and 2.5 % above 129.561.
        let sd = Moments {
            count: 101.0,
            mean: 0.0,
            variance: 1.0,
            kurtosis: 3.0,
        }
        .sd(Confidence::Reported);
        assert!((sd.low - (100.0_f64 / 129.561).sqrt()).abs() < 1e-5);
        assert!((sd.high - (100.0_f64 / 74.222).sqrt()).abs() < 1e-5);
        // For a large sample the half-width tends to 1.96 / √(2n).
        let sd = Moments {
            count: 2e6,
            mean: 0.0,
            variance: 1.0,
            kurtosis: 3.0,
        }
        .sd(Confidence::Reported);
        assert!((sd.high - 1.0 - 0.000_98).abs() < 5e-6, "{sd:?}");
    }

    #[test]
    fn the_interval_on_a_share_matches_newcombes_example() {
        let share = share_of(81, 263, Confidence::Reported);
        assert!((share.low - 0.2535).abs() < 1e-4 && (share.high - 0.3682).abs() < 1e-4);
    }
}
