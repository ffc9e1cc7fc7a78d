//! What `drawcheck simulate` prints, and its samples as CSV.

use std::io::{self, Write};

use super::style::{Palette, safe, table};
use crate::base::units::{Quantity, format_number};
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
    let StudyReport {
        feature,
        samples,
        seed,
        ..
    } = simulated;
    writeln!(
        out,
        "{}: {samples} samples with seed {seed}",
        palette.paint(Palette::STRONG, feature)
    )?;
    table(
        out,
        2,
        &simulated
            .results
            .iter()
            .map(|(name, it)| estimate(name, it))
            .collect::<Vec<_>>(),
    )?;
    if !simulated.held.is_empty() {
        writeln!(
            out,
            "  held at the middle: {}",
            safe(&listed(&simulated.held, "and"))
        )?;
    }
    for (name, values) in &simulated.distributions {
        writeln!(out, "\n{}", palette.paint(Palette::STRONG, name))?;
        distribution(out, values)?;
    }
    Ok(())
}

fn distribution(out: &mut dyn Write, distribution: &Distribution) -> io::Result<()> {
    let quantile = |(share, value): (&String, &Quantity)| {
        vec![
            format!(
                "{} % below",
                format_number(100.0 * share.parse().unwrap_or(0.0), 5)
            ),
            value.clone().with_digits(4).to_string(),
        ]
    };
    let moments = [
        estimate("mean", &distribution.mean),
        estimate("σ", &distribution.sd),
    ];
    table(
        out,
        2,
        &moments
            .into_iter()
            .chain(distribution.quantiles.iter().map(quantile))
            .collect::<Vec<_>>(),
    )?;
    if let Some(Bins {
        start,
        width,
        counts,
    }) = distribution.bins.as_ref().filter(|bins| bins.width > 0.0)
    {
        let (most, decimals) = (
            counts.iter().copied().max().unwrap_or(1),
            (1.0 - width.log10().floor()).clamp(0.0, 12.0) as usize,
        );
        let unit = &distribution.mean.value.unit;
        writeln!(out)?;
        for (at, &count) in counts.iter().enumerate() {
            let line = format!(
                "{:>12.decimals$} {unit} │{}",
                start + (at as f64 + 0.5) * width,
                bar(count as f64 / most as f64)
            );
            writeln!(out, "{line}")?;
        }
    }
    if !distribution.shares.is_empty() {
        writeln!(
            out,
            "\n  share of the variance (inputs that act together each count it)"
        )?;
    }
    let share = |(name, share): (&String, &f64)| {
        vec![
            name.clone(),
            format!("{:5.1} %", 100.0 * share),
            bar(*share),
        ]
    };
    table(
        out,
        4,
        &distribution.shares.iter().map(share).collect::<Vec<_>>(),
    )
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
        let terms = model.intercept.iter().map(|it| ("intercept", it)).chain(
            model
                .coefficients
                .iter()
                .map(|(name, it)| (name.as_str(), it)),
        );
        table(
            out,
            2,
            &terms
                .map(|(name, value)| vec![name.into(), value.clone().with_digits(3).to_string()])
                .collect::<Vec<_>>(),
        )?;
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
    writer.write_record(
        columns
            .iter()
            .map(|(heading, _)| super::style::inert(heading).into_owned()),
    )?;
    for row in 0..columns.first().map_or(0, |(_, values)| values.len()) {
        writer.write_record(columns.iter().map(|(_, values)| {
            if values[row].is_nan() {
                String::new()
            } else {
                format_number(values[row], 10)
            }
        }))?;
    }
    writer.flush()
}
