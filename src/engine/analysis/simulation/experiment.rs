//! A full-factorial experiment on a feature, and the linear model that fits it.

use nalgebra::{DMatrix, DVector};
use statrs::distribution::{ContinuousCDF, FisherSnedecor};

use super::simulate;
use crate::base::limits;
use crate::base::source::Diagnostic;
use crate::engine::analysis::{Case, Settings};
use crate::engine::drawing::Slot;
use crate::engine::eval::NodeId;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Factor {
    pub(crate) slot: Slot,
    pub(crate) low: f64,
    pub(crate) high: f64,
}

pub(crate) struct ExperimentRun {
    pub(crate) factors: Vec<f64>,
    pub(crate) responses: Vec<f64>,
}

/// A least-squares fit of `intercept + Σ slope · factor`.
#[derive(Debug)]
pub(crate) struct Fit {
    pub(crate) intercept: f64,
    pub(crate) slopes: Vec<f64>,
    pub(crate) r_squared: f64,
    /// These three need more runs than coefficients, and are NaN without.
    pub(crate) adjusted_r_squared: f64,
    pub(crate) f: f64,
    pub(crate) p: f64,
    pub(crate) freedom: [usize; 2],
}

/// Simulates every combination of `levels` evenly spaced values of each factor. All runs draw the
/// same random numbers, so that their differences come from the factors alone.
pub(crate) fn experiment(
    case: &Case<'_>,
    factors: &[Factor],
    levels: usize,
    responses: &[NodeId],
    settings: &Settings,
) -> Result<Vec<ExperimentRun>, Diagnostic> {
    let count = levels
        .checked_pow(factors.len() as u32)
        .filter(|&count| count <= limits::RUNS)
        .ok_or_else(|| {
            Diagnostic::error(format!(
                "this experiment has more than {} runs",
                limits::RUNS
            ))
            .with_help("vary fewer inputs, or use fewer `--levels`")
        })?;
    let quiet = Settings {
        progress: None,
        ..settings.clone()
    };
    let run = |index: usize| {
        let value = |(at, factor): (usize, &Factor)| {
            let level = index / levels.pow(at as u32) % levels;
            let offset = (factor.high - factor.low) * level as f64 / (levels - 1) as f64;
            (factor.slot, factor.low + offset)
        };
        let point: Vec<(Slot, f64)> = factors.iter().enumerate().map(value).collect();
        let case = case.at(&point);
        let simulation = simulate(&case, &[], &quiet);
        if let Some(progress) = &settings.progress {
            progress(index + 1, count);
        }
        ExperimentRun {
            factors: point.into_iter().map(|(_, value)| value).collect(),
            responses: responses
                .iter()
                .map(|&node| simulation.value(&case, node))
                .collect(),
        }
    };
    Ok((0..count).map(run).collect())
}

impl Fit {
    /// Fits one response. Without an `intercept` the model passes through the origin, and r² and F
    /// are then about zero and not about the mean. None if a run has no value.
    pub(crate) fn of(runs: &[ExperimentRun], response: usize, intercept: bool) -> Option<Self> {
        let count = runs.len();
        let factors = runs.first()?.factors.len();
        let extra = usize::from(intercept);
        // Factors may differ by many orders of magnitude, so each is scaled to about one.
        let scale = |at: usize| {
            runs.iter()
                .map(|run| run.factors[at].abs())
                .fold(f64::MIN_POSITIVE, f64::max)
        };
        let scales: Vec<f64> = (0..factors).map(scale).collect();
        let x = DMatrix::from_fn(count, factors + extra, |row, at| {
            runs[row]
                .factors
                .get(at)
                .map_or(1.0, |value| value / scales[at])
        });
        let y = DVector::from_fn(count, |row, _| runs[row].responses[response]);
        if y.iter().any(|it| !it.is_finite()) {
            return None;
        }
        let coefficients = x.clone().svd(true, true).solve(&y, 1e-13).ok()?;
        let residual = (&y - x * &coefficients).norm_squared();
        let total = y
            .add_scalar(if intercept { -y.mean() } else { 0.0 })
            .norm_squared();
        let freedom = [factors, count.saturating_sub(factors + extra)];
        let [model, error] = freedom.map(|it| if it == 0 { f64::NAN } else { it as f64 });
        let f = (total - residual) / model / (residual / error);
        let tail = |distribution: FisherSnedecor| {
            if f.is_finite() {
                distribution.sf(f.max(0.0))
            } else {
                1.0 / f
            }
        };
        Some(Self {
            intercept: if intercept {
                coefficients[factors]
            } else {
                0.0
            },
            slopes: scales
                .iter()
                .enumerate()
                .map(|(at, scale)| coefficients[at] / scale)
                .collect(),
            r_squared: 1.0 - residual / total,
            adjusted_r_squared: 1.0 - residual / error / (total / (count - extra) as f64),
            f,
            p: FisherSnedecor::new(model, error).map_or(f64::NAN, tail),
            freedom,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fit_of_anscombes_first_set_has_the_published_figures() {
        let x = [10.0, 8.0, 13.0, 9.0, 11.0, 14.0, 6.0, 4.0, 12.0, 7.0, 5.0];
        let y = [
            8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68,
        ];
        let runs: Vec<ExperimentRun> = x
            .into_iter()
            .zip(y)
            .map(|(x, y)| ExperimentRun {
                factors: vec![x],
                responses: vec![y],
            })
            .collect();
        let fit = Fit::of(&runs, 0, true).unwrap();
        let found = [
            fit.intercept,
            fit.slopes[0],
            fit.r_squared,
            fit.adjusted_r_squared,
            fit.f,
            fit.p,
        ];
        for (found, published) in found
            .into_iter()
            .zip([3.0001, 0.5001, 0.6665, 0.6295, 17.99, 0.00217])
        {
            assert!(
                (found / published - 1.0).abs() < 5e-4,
                "{found} against {published}"
            );
        }
    }
}
