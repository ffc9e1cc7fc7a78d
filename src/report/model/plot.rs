//! The data for the pictures that a rule asks for. Every number is in its axis's unit.

#[derive(Debug, Clone)]
pub(crate) enum Plot {
    /// The values from one named end to the other, against the axis's limits.
    Band {
        axis: Axis,
        ends: [(String, f64); 2],
    },
    /// The stretches of an input's range over which the rule passes.
    Passing {
        axis: Axis,
        over: [f64; 2],
        present: Option<f64>,
        ranges: Vec<(f64, f64)>,
    },
    Histogram {
        axis: Axis,
        bins: Bins,
    },
    Scatter {
        x: Axis,
        y: Axis,
        points: Vec<[f64; 2]>,
    },
}

#[derive(Debug, Clone)]
pub(crate) struct Axis {
    pub(crate) name: String,
    pub(crate) unit: String,
    /// The least and the most that is allowed, each with its formula.
    pub(crate) limits: [Option<(String, f64)>; 2],
}

/// Counts of samples in stretches of equal width.
#[derive(Debug, Clone)]
pub(crate) struct Bins {
    pub(crate) start: f64,
    pub(crate) width: f64,
    pub(crate) counts: Vec<usize>,
}

impl Bins {
    /// None if no sample has a value.
    pub(crate) fn of(samples: impl Iterator<Item = f64> + Clone, bins: usize) -> Option<Self> {
        let samples = samples.filter(|sample| sample.is_finite());
        let start = samples.clone().reduce(f64::min)?;
        let end = samples.clone().reduce(f64::max)?;
        let width = (end - start) / bins as f64;
        let mut counts = vec![0; bins];
        for sample in samples {
            let bin = ((sample - start) / width) as usize;
            counts[bin.min(bins - 1)] += 1;
        }
        Some(Self {
            start,
            width,
            counts,
        })
    }
}
