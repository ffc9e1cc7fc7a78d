//! Repeats measurements in turn, so that a change in the machine's load falls on all alike.

use std::hint::black_box;
use std::time::Instant;

use anyhow::Result;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// What `work` gives, and the seconds that it takes.
pub fn timed<T>(work: impl FnOnce() -> Result<T>) -> Result<(T, f64)> {
    let start = Instant::now();
    let result = black_box(work()?);
    Ok((result, start.elapsed().as_secs_f64()))
}

/// Each contender's measurements, after a round that only warms the caches.
pub fn interleave<T>(
    rounds: usize,
    contenders: usize,
    mut measure: impl FnMut(usize) -> Result<T>,
) -> Result<Vec<Vec<T>>> {
    let mut samples: Vec<Vec<T>> = (0..contenders).map(|_| Vec::new()).collect();
    for round in 0..=rounds {
        for (contender, samples) in samples.iter_mut().enumerate() {
            let sample = measure(contender)?;
            if round > 0 {
                samples.push(sample);
            }
        }
    }
    Ok(samples)
}

/// The median of the seconds that each contender reports.
pub fn race<const N: usize>(
    rounds: usize,
    contenders: [&dyn Fn() -> Result<f64>; N],
) -> Result<[f64; N]> {
    let samples = interleave(rounds, N, |at| contenders[at]())?;
    Ok(std::array::from_fn(|at| {
        median(samples[at].iter().copied())
    }))
}

pub fn median(samples: impl IntoIterator<Item = f64>) -> f64 {
    let mut samples: Vec<f64> = samples.into_iter().collect();
    samples.sort_by(f64::total_cmp);
    samples[(samples.len() - 1) / 2].midpoint(samples[samples.len() / 2])
}

pub fn pool(threads: usize) -> Result<ThreadPool> {
    Ok(ThreadPoolBuilder::new().num_threads(threads).build()?)
}
