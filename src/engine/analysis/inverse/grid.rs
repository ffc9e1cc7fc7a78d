//! The points that a search starts from. A point has the values of each variable's slots in turn.

use super::problem::Problem;
use super::variable::{SearchSpace, Variable};
use crate::base::limits;
use crate::base::source::Diagnostic;
use crate::base::units::Unit;
use crate::engine::analysis::margin::margins;

/// Stands for the margin of a failure that has no comparison. A real margin is at least −2.
const UNMEASURED: f64 = -3.0;

/// Stands for the margin of an undecided rule, which is further from passing than any failure.
const UNDECIDED: f64 = -4.0;

/// A continuous variable.
#[derive(Clone)]
pub(super) struct RangeVariable {
    /// Its position in a point.
    pub(super) at: usize,
    pub(super) low: f64,
    pub(super) high: f64,
    pub(super) unit: Unit,
}

impl RangeVariable {
    pub(super) fn at_share(&self, share: f64) -> f64 {
        (self.low + (self.high - self.low) * share).clamp(self.low, self.high)
    }
}

/// A point for each combination of choices, and the continuous variables.
pub(super) fn lay_out(
    variables: &[Variable],
) -> Result<(Vec<Vec<f64>>, Vec<RangeVariable>), Diagnostic> {
    let mut bases = vec![Vec::new()];
    let mut axes = Vec::new();
    for variable in variables {
        match variable.domain {
            SearchSpace::Range {
                low,
                high,
                ref unit,
                ..
            } => {
                axes.push(RangeVariable {
                    at: bases.first().map_or(0, Vec::len),
                    low,
                    high,
                    unit: unit.clone(),
                });
                for base in &mut bases {
                    base.push(low.midpoint(high));
                }
            }
            SearchSpace::Choices { ref choices, .. } => {
                if bases.len() * choices.len() > limits::COMBINATIONS {
                    let most = limits::COMBINATIONS;
                    let message = format!("these choices make more than {most} combinations");
                    let help = "list fewer, as in `--for seat.size=s6,u7,x8`";
                    return Err(Diagnostic::error(message).with_help(help));
                }
                for base in std::mem::take(&mut bases) {
                    bases.extend(choices.iter().map(|it| [&base[..], &it.values].concat()));
                }
            }
        }
    }
    Ok((bases, axes))
}

/// Points spread evenly over the axes, for each combination of choices.
pub(super) fn grid(
    problem: &Problem<'_>,
    bases: &[Vec<f64>],
    axes: &[RangeVariable],
) -> Vec<Vec<f64>> {
    let budget: usize = if problem.is_simulated() {
        27
    } else if problem.is_plain() {
        1 << 15
    } else {
        1 << 9
    };
    let each = (budget / bases.len().max(1)) as f64;
    let steps = (each.powf(1.0 / axes.len().max(1) as f64) as usize).clamp(2, 1 << 10);
    let mut points = bases.to_vec();
    for axis in axes {
        let shares: Vec<f64> = if points.len() * steps > limits::COMBINATIONS {
            vec![0.5]
        } else {
            (0..steps)
                .map(|it| it as f64 / (steps - 1) as f64)
                .collect()
        };
        for mut point in std::mem::take(&mut points) {
            for &share in &shares {
                point[axis.at] = axis.at_share(share);
                points.push(point.clone());
            }
        }
    }
    points
}

/// How far a point is from passing.
#[derive(Clone, Copy)]
pub(super) struct Shortfall {
    /// The least margin of any condition that the point violates.
    pub(super) margin: f64,
    /// That condition's position.
    pub(super) condition: Option<usize>,
}

pub(super) fn shortfalls(problem: &Problem<'_>, points: &[Vec<f64>]) -> Vec<Shortfall> {
    let none = Shortfall {
        margin: f64::INFINITY,
        condition: None,
    };
    let mut worst = vec![none; points.len()];
    for (index, condition) in problem.conditions.iter().enumerate() {
        let margins = margins(&condition.case, condition.plan(), &problem.slots, points);
        let verdicts = problem.verdicts(condition, points);
        for ((worst, verdict), margin) in worst.iter_mut().zip(verdicts).zip(margins) {
            let margin = if verdict.is_undecided() {
                UNDECIDED
            } else if margin <= 0.0 {
                margin
            } else {
                UNMEASURED
            };
            if !condition.accepts(verdict) && margin < worst.margin {
                worst.margin = margin;
                worst.condition = Some(index);
            }
        }
    }
    worst
}
