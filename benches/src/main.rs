//! Measures drawcheck beside hand-written Rust and its peers, and prints one Markdown table.
//!
//! `docs/performance.md` describes the method.

mod child;
mod fits;
mod reading;
mod rule;
mod scaling;
mod sheet;
mod start;
mod table;
mod timing;
mod vblock;
mod without_avx512;
mod workbench;
mod workshop;

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, ValueEnum};

use table::Line;
use workshop::Workshop;

/// Measure drawcheck against its targets of speed and memory
#[derive(Parser)]
struct Arguments {
    /// The rows to measure [default: all]
    #[arg(value_name = "ROW")]
    rows: Vec<Row>,
    /// Write the generated inputs into this folder, and leave them there
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,
    /// How often each thing is timed [default: from 3 to 31, by row]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    rounds: Option<u16>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Row {
    RuleA,
    RuleB,
    Csv,
    Fits,
    Vblock,
    Start,
    Step,
    Dxf,
    Pdf,
    Chain,
    Formulas,
    Features,
    Folder,
    Marks,
    Pdfs,
    Json,
    Edit,
}

impl Row {
    fn name(self) -> String {
        let value = self.to_possible_value();
        value.map_or_else(String::new, |value| value.get_name().to_owned())
    }

    /// Adds the row's first line as it is without AVX-512.
    fn at_both_widths(self, shop: &Workshop, mut lines: Vec<Line>) -> Result<Vec<Line>> {
        lines.extend(without_avx512::measure(shop, &self.name())?);
        Ok(lines)
    }

    fn measure(self, shop: &Workshop) -> Result<Vec<Line>> {
        match self {
            Self::RuleA => self.at_both_widths(shop, rule::measure(shop, &rule::A)?),
            Self::RuleB => rule::measure(shop, &rule::B),
            Self::Csv => sheet::summary(shop),
            Self::Fits => fits::measure(shop),
            Self::Vblock => self.at_both_widths(shop, vblock::measure(shop)?),
            Self::Start => start::measure(shop),
            Self::Step => reading::step(shop),
            Self::Dxf => reading::dxf(shop),
            Self::Pdf => reading::pdf(shop),
            Self::Chain => scaling::chain(shop),
            Self::Formulas => scaling::formulas(shop),
            Self::Features => scaling::features(shop),
            Self::Folder => scaling::folder(shop),
            Self::Marks => scaling::marks(shop),
            Self::Pdfs => scaling::pdfs(shop),
            Self::Json => sheet::json(shop),
            Self::Edit => workbench::measure(shop),
        }
    }
}

fn main() -> Result<ExitCode> {
    let words: Vec<OsString> = std::env::args_os().skip(1).collect();
    if let [flag, record, program, arguments @ ..] = words.as_slice()
        && flag == child::LAUNCH
    {
        child::launch(record, program, arguments)?;
        return Ok(ExitCode::SUCCESS);
    }

    let arguments = Arguments::parse();
    let rows = match arguments.rows.as_slice() {
        [] => Row::value_variants(),
        rows => rows,
    };
    if cfg!(debug_assertions) {
        eprintln!("warning: without `--release`, the figures mean nothing");
    }
    let shop = Workshop::new(arguments.keep, arguments.rounds.map(usize::from))?;
    let mut code = ExitCode::SUCCESS;
    let mut table = String::from(table::HEADER);
    for row in rows {
        let name = row.name();
        eprintln!("measuring {name}");
        let lines = row.measure(&shop).unwrap_or_else(|error| {
            eprintln!("error: {name}: {error:#}");
            code = ExitCode::FAILURE;
            vec![Line::failed()]
        });
        table.extend(lines.iter().map(|line| format!("| {name} {line}\n")));
    }
    print!("{table}");
    Ok(code)
}
