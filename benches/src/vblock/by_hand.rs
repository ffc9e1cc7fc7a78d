//! The model of `rulesets/locating/simulation.rules` in Rust, in millimetres and radians.

use std::f64::consts::{FRAC_PI_4, SQRT_2, TAU};

use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_pcg::Pcg64Mcg;

pub const DIAMETER: f64 = 50.0;
pub const DIAMETER_TOLERANCE: f64 = 0.25;
pub const COAXIALITY: f64 = 0.1;
pub const ROUNDNESS: f64 = 0.08;

/// Each flank's normal from straight down, in a vee of 90°.
pub const FLANK: f64 = FRAC_PI_4;

/// The pieces that the rules language scans a range in.
const PIECES: u32 = 32;

/// A step this short changes the height by less than a part in 10¹², as drawcheck's last one does.
const SETTLED: f64 = 1e-6;
const MOST_STEPS: usize = 20;

pub struct Journal {
    pub size: f64,
    /// The amplitude and phase of eccentricity, ovality and three-lobing.
    pub harmonics: [(f64, f64); 3],
}

impl Journal {
    pub fn draw(random: &mut Pcg64Mcg) -> Self {
        let mut normal = |mean: f64, sd: f64| mean + sd * random.sample::<f64, _>(StandardNormal);
        let size = normal(DIAMETER, DIAMETER_TOLERANCE / 6.0);
        let amplitudes = [COAXIALITY, ROUNDNESS, ROUNDNESS].map(|it| normal(0.0, it / 3.0));
        let harmonics = amplitudes.map(|amplitude| (amplitude, TAU * random.random::<f64>()));
        Self { size, harmonics }
    }

    /// Each harmonic's order, amplitude and phase.
    fn terms(&self) -> impl Iterator<Item = (f64, (f64, f64))> {
        [1.0, 2.0, 3.0].into_iter().zip(self.harmonics)
    }

    /// The greatest r(φ)·cos(φ − n), by Newton's method from the flank's normal n.
    pub fn standoff(&self, normal: f64) -> f64 {
        self.climb(normal, normal)
    }

    /// The same, after a scan of the whole reach such as a search without derivatives needs.
    pub fn standoff_after_scan(&self, normal: f64) -> f64 {
        let steepest: f64 = self
            .terms()
            .map(|(order, (size, _))| order * size.abs())
            .sum();
        let deepest: f64 = self.terms().map(|(_, (size, _))| size.abs()).sum();
        let reach = (steepest / (self.size / 2.0 - deepest)).atan();
        let point = |at| {
            let angle = normal + reach * (2.0 * f64::from(at) / f64::from(PIECES) - 1.0);
            let waves = self
                .terms()
                .map(|(order, (size, phase))| size * (order * angle + phase).cos());
            (
                angle,
                (self.size / 2.0 + waves.sum::<f64>()) * (angle - normal).cos(),
            )
        };
        let highest = (0..=PIECES).map(point).max_by(|a, b| a.1.total_cmp(&b.1));
        self.climb(normal, highest.map_or(normal, |(angle, _)| angle))
    }

    fn climb(&self, normal: f64, mut angle: f64) -> f64 {
        for _ in 0..MOST_STEPS {
            let mut radius = self.size / 2.0;
            let mut slope = 0.0;
            let mut bend = 0.0;
            for (order, (size, phase)) in self.terms() {
                let (sin, cos) = (order * angle + phase).sin_cos();
                radius += size * cos;
                slope -= order * size * sin;
                bend -= order * order * size * cos;
            }
            let (sin, cos) = (angle - normal).sin_cos();
            let step = (slope * cos - radius * sin) / ((bend - radius) * cos - 2.0 * slope * sin);
            if step.abs() < SETTLED {
                return radius * cos;
            }
            angle -= step;
        }
        f64::NAN
    }
}

/// The locating errors εy and εx at mid-span, where both journals count. Each is 6σ.
pub fn errors(samples: usize, standoff: impl Fn(&Journal, f64) -> f64) -> [f64; 2] {
    let mut random = Pcg64Mcg::seed_from_u64(1);
    let mut settle = || {
        let journal = Journal::draw(&mut random);
        let h1 = standoff(&journal, FLANK);
        let h2 = standoff(&journal, -FLANK);
        [(h1 + h2 - DIAMETER) / SQRT_2, (h1 - h2) / SQRT_2]
    };
    let mut sums = [(0.0, 0.0); 2];
    for _ in 0..samples {
        for (((sum, squares), first), second) in sums.iter_mut().zip(settle()).zip(settle()) {
            let shift = (first + second) / 2.0;
            *sum += shift;
            *squares += shift * shift;
        }
    }
    let count = samples as f64;
    sums.map(|(sum, squares)| 6.0 * ((squares - sum * sum / count) / (count - 1.0)).sqrt())
}
