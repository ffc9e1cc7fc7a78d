//! `drawcheck read`

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;

use serde::Serialize;

use super::options::{Plain, Reading, Rulesets};
use super::{Console, Outcome};
use crate::base::source::{Diagnostic, Source};
use crate::engine::drawing::{Parts, bind};
use crate::readers::callout::{self, Context, LengthUnit};
use crate::readers::{self, Hints, PlacedCallout, Unread};
use crate::report::Status;
use crate::report::formats::style::{safe, table};
use crate::report::formats::{SCHEMA, text, write_json};
use crate::report::reading::{Characteristic, Given, Understood};

/// Show what is understood from a drawing, a spec or one callout
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  drawcheck read shaft.dxf
  drawcheck read --callout 'Ø30 H7/g6' --format json")]
pub(super) struct Read {
    #[arg(required_unless_present = "callout")]
    file: Option<PathBuf>,
    /// Read this text in the place of a file
    #[arg(
        long,
        value_name = "TEXT",
        conflicts_with = "file",
        allow_hyphen_values = true
    )]
    callout: Option<String>,
    #[arg(long, short, value_enum, default_value_t)]
    format: Plain,
    #[command(flatten)]
    rulesets: Rulesets,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Serialize)]
struct Document<'a> {
    schema: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    title: Option<&'a str>,
    #[serde(flatten)]
    understood: &'a Understood,
    warnings: &'a [Diagnostic],
}

impl Read {
    pub(super) fn run(&self, console: &mut Console) -> Outcome {
        let loader = self.rulesets.loader()?;
        let (engine, drawing) = match &self.file {
            Some(path) => self
                .reading
                .open(&loader, path)
                .map(|opened| (opened.engine, opened.drawing))?,
            None => {
                let (engine, parts) = (loader.engine()?, Parts::of(self.lone_callout()));
                let drawing = bind(&engine.library, "callout", parts, &Hints::default())?;
                (engine, Arc::new(drawing))
            }
        };
        let understood = Understood::of(&engine, &drawing);
        console.tell(&drawing.warnings);
        match self.format {
            Plain::Json => {
                let title = drawing.title.as_deref();
                write_json(
                    console,
                    &Document {
                        schema: SCHEMA,
                        title,
                        understood: &understood,
                        warnings: &drawing.warnings,
                    },
                )?;
            }
            Plain::Text => self.write(&understood, console)?,
        }
        let is_empty = understood.characteristics.is_empty() && understood.features.is_empty();
        Ok(if is_empty || !understood.unread.is_empty() {
            Status::Undecided
        } else {
            Status::Passed
        })
    }

    fn lone_callout(&self) -> readers::Reading {
        let text = self.callout.clone().unwrap_or_default();
        let location = Source::new("callout", text.clone()).at(0..text.len());
        let context = Context {
            unit: self.reading.units.unwrap_or(LengthUnit::MILLIMETRE),
            ..Context::default()
        };
        match callout::parse(&text, &context) {
            Ok(callouts) => {
                let items = callouts
                    .into_iter()
                    .map(|callout| PlacedCallout::new(callout, text.clone(), location.clone()));
                readers::Reading {
                    items: items.collect(),
                    ..<_>::default()
                }
            }
            Err(error) => readers::Reading {
                unread: vec![Unread {
                    text,
                    reason: error.reason,
                    location,
                }],
                ..<_>::default()
            },
        }
    }

    fn write(&self, understood: &Understood, console: &mut Console) -> std::io::Result<()> {
        let row = |it: &Characteristic| match self.file {
            Some(_) => {
                let place = it
                    .location
                    .cell()
                    .unwrap_or_else(|| format!("line {}", it.location.line()));
                vec![
                    it.feature.clone().unwrap_or_default(),
                    place,
                    it.text.clone(),
                    it.meaning.to_string(),
                ]
            }
            None => vec![it.meaning.to_string()],
        };
        let header = ["feature", "place", "written", "read as"]
            .map(String::from)
            .to_vec();
        let header =
            Some(header).filter(|_| self.file.is_some() && !understood.characteristics.is_empty());
        table(
            console,
            0,
            &header
                .into_iter()
                .chain(understood.characteristics.iter().map(row))
                .collect::<Vec<_>>(),
        )?;
        for Given { name, kind, inputs } in &understood.features {
            writeln!(console, "\n{}", safe(&format!("{name} ({kind})")))?;
            table(
                console,
                2,
                &inputs
                    .iter()
                    .map(|(input, value)| vec![input.clone(), value.to_string()])
                    .collect::<Vec<_>>(),
            )?;
        }
        text::set_aside(console, &understood.set_aside)?;
        let palette = console.palette;
        if !understood.unread.is_empty() && self.file.is_some() {
            writeln!(console)?;
        }
        understood
            .unread
            .iter()
            .try_for_each(|unread| text::unread(console, unread, palette))
    }
}
