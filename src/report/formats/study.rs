//! What `drawcheck simulate` prints, and its samples as CSV.

use std::io::{self, Write};

use super::style::{Palette, inert, safe, table};
use crate::base::units::format_number;
use crate::report::experiment::Experiment;
use crate::report::study::{Distribution, Estimated, StudyReport};
use crate::report::{Bins, listed};

/// The longest bar, in characters.
const BAR: f64 = 40.0;

fn bar(share: f64) -> String {
    "█".repeat((share.clamp(0.0, 1.0) * BAR).round() as usize)
}

fn estimate(name: &str, Estimated { value, interval }: &Estimated) -> Vec<String> {
    vec![
        name.into(),
        value.clone().with_digits(4).to_string(),
        interval
            .iter()
            .map(|it| format!("95 % interval {}", it.to_digits(4)))
            .collect(),
    ]
}

pub(crate) fn simulated(
    out: &mut dyn Write,
    simulated: &StudyReport,
    palette: Palette,
) -> io::Result<()> {
    let feature = palette.paint(Palette::STRONG, &simulated.feature);
    let StudyReport { samples, seed, .. } = simulated;
    writeln!(out, "{feature}: {samples} samples with seed {seed}")?;
    let results = simulated.results.iter();
    let rows: Vec<_> = results.map(|(name, it)| estimate(name, it)).collect();
    table(out, 2, &rows)?;
    if !simulated.held.is_empty() {
        let held = listed(&simulated.held, "and");
        writeln!(out, "  held at the middle: {}", safe(&held))?;
    }
    for (name, values) in &simulated.distributions {
        writeln!(out, "\n{}", palette.paint(Palette::STRONG, name))?;
        distribution(out, values)?;
    }
    Ok(())
}

fn distribution(out: &mut dyn Write, distribution: &Distribution) -> io::Result<()> {
    let mut rows = vec![
        estimate("mean", &distribution.mean),
        estimate("σ", &distribution.sd),
    ];
    for (share, value) in &distribution.quantiles {
        let percent = format_number(100.0 * share.parse().unwrap_or(0.0), 5);
        let value = value.clone().with_digits(4);
        rows.push(vec![format!("{percent} % below"), value.to_string()]);
    }
    table(out, 2, &rows)?;
    if let Some(bins) = distribution.bins.as_ref().filter(|bins| bins.width > 0.0) {
        writeln!(out)?;
        histogram(out, bins, &distribution.mean.value.unit)?;
    }
    if !distribution.shares.is_empty() {
        let heading = "share of the variance (inputs that act together each count it)";
        writeln!(out, "\n  {heading}")?;
    }
    let mut rows = Vec::new();
    for (name, &share) in &distribution.shares {
        let percent = format!("{:5.1} %", 100.0 * share);
        rows.push(vec![name.clone(), percent, bar(share)]);
    }
    table(out, 4, &rows)
}

fn histogram(out: &mut dyn Write, bins: &Bins, unit: &str) -> io::Result<()> {
    let tallest = bins.counts.iter().copied().max().unwrap_or(1);
    let decimals = (1.0 - bins.width.log10().floor()).clamp(0.0, 12.0) as usize;
    for (at, &count) in bins.counts.iter().enumerate() {
        let middle = bins.start + (at as f64 + 0.5) * bins.width;
        let bar = bar(count as f64 / tallest as f64);
        writeln!(out, "{middle:>12.decimals$} {unit} │{bar}")?;
    }
    Ok(())
}

pub(crate) fn experiment(
    out: &mut dyn Write,
    experiment: &Experiment,
    palette: Palette,
) -> io::Result<()> {
    let Experiment {
        feature,
        seed,
        runs,
        ..
    } = experiment;
    writeln!(
        out,
        "{}: a full-factorial experiment of {} runs with seed {seed}",
        palette.paint(Palette::STRONG, feature),
        runs.len()
    )?;
    for (name, model) in &experiment.models {
        writeln!(out, "\n{}", palette.paint(Palette::STRONG, name))?;
        let intercept = model.intercept.iter().map(|it| ("intercept", it));
        let coefficients = model.coefficients.iter();
        let coefficients = coefficients.map(|(name, it)| (name.as_str(), it));
        let rows: Vec<_> = intercept
            .chain(coefficients)
            .map(|(name, value)| vec![name.into(), value.clone().with_digits(3).to_string()])
            .collect();
        table(out, 2, &rows)?;
        let figure = |value: f64, digits| {
            if value.is_nan() {
                "unknown".into()
            } else {
                format_number(value, digits)
            }
        };
        let [model_freedom, error_freedom] = model.degrees_of_freedom;
        writeln!(
            out,
            "  r² = {}, adjusted r² = {}, F({model_freedom}, {error_freedom}) = {}, p = {}",
            figure(model.r_squared, 4),
            figure(model.adjusted_r_squared, 4),
            figure(model.f, 4),
            figure(model.p, 2),
        )?;
    }
    Ok(())
}

/// A cell that has no value is left empty.
pub(crate) fn csv(out: &mut dyn Write, columns: &[(String, Vec<f64>)]) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    let headings = columns.iter().map(|(name, _)| inert(name).into_owned());
    writer.write_record(headings)?;
    let cell = |value: f64| {
        if value.is_nan() {
            String::new()
        } else {
            format_number(value, 10)
        }
    };
    let rows = columns.first().map_or(0, |(_, values)| values.len());
    for row in 0..rows {
        writer.write_record(columns.iter().map(|(_, values)| cell(values[row])))?;
    }
    writer.flush()
}
