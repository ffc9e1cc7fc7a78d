//! What `drawcheck read` prints.

use std::io::{self, Write};

use serde::Serialize;

use super::style::{Palette, safe, table};
use super::{text, write_json};
use crate::base::source::Diagnostic;
use crate::report::SCHEMA;
use crate::report::reading::{General, Given, ReadCallout, Understood};

#[derive(Serialize)]
struct ReadingDocument<'a> {
    schema: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    title: Option<&'a str>,
    #[serde(flatten)]
    understood: &'a Understood,
    warnings: &'a [Diagnostic],
}

pub(crate) fn json(
    out: &mut dyn Write,
    understood: &Understood,
    title: Option<&str>,
    warnings: &[Diagnostic],
) -> io::Result<()> {
    let document = ReadingDocument {
        schema: SCHEMA,
        title,
        understood,
        warnings,
    };
    write_json(out, &document)
}

/// A file's callouts as a table, and then its features and what was not read.
pub(crate) fn file(
    out: &mut dyn Write,
    understood: &Understood,
    palette: Palette,
) -> io::Result<()> {
    if !understood.characteristics.is_empty() {
        let header = ["feature", "place", "written", "read as"].map(String::from);
        let mut rows = vec![header.to_vec()];
        rows.extend(understood.characteristics.iter().map(row));
        table(out, 0, &rows)?;
    }
    general(out, &understood.general)?;
    features(out, &understood.features)?;
    text::set_aside(out, &understood.set_aside)?;
    if !understood.unread.is_empty() {
        writeln!(out)?;
    }
    unread(out, understood, palette)
}

/// A callout that comes from no file, and so has no place.
pub(crate) fn callout(
    out: &mut dyn Write,
    understood: &Understood,
    palette: Palette,
) -> io::Result<()> {
    let meanings = understood.characteristics.iter();
    let rows: Vec<_> = meanings.map(|it| vec![it.meaning.to_string()]).collect();
    table(out, 0, &rows)?;
    general(out, &understood.general)?;
    features(out, &understood.features)?;
    unread(out, understood, palette)
}

fn row(characteristic: &ReadCallout) -> Vec<String> {
    let location = &characteristic.location;
    let line = || match location.point_without_line() {
        Some(point) => point.to_string(),
        None => format!("line {}", location.line()),
    };
    vec![
        characteristic.feature.clone().unwrap_or_default(),
        location.cell().unwrap_or_else(line),
        characteristic.text.clone(),
        match &characteristic.on {
            Some(size) => format!("{}, on {size}", characteristic.meaning),
            None => characteristic.meaning.to_string(),
        },
    ]
}

fn general(out: &mut dyn Write, general: &General) -> io::Result<()> {
    let roughness = general.general_roughness.as_ref();
    let facts = [
        ("material", general.material.clone()),
        ("scale", general.scale.clone()),
        ("units", general.units.map(String::from)),
        ("general tolerance", general.general_tolerance.clone()),
        ("general roughness", roughness.map(ToString::to_string)),
        ("datums", general.datums.as_ref().map(|it| it.join(", "))),
    ];
    let row = |(name, value): (&str, Option<String>)| Some(vec![name.into(), value?]);
    let rows: Vec<Vec<String>> = facts.into_iter().filter_map(row).collect();
    if !rows.is_empty() {
        writeln!(out, "\nthe drawing states")?;
    }
    table(out, 2, &rows)
}

fn features(out: &mut dyn Write, features: &[Given]) -> io::Result<()> {
    for Given { name, kind, inputs } in features {
        writeln!(out, "\n{}", safe(&format!("{name} ({kind})")))?;
        let rows: Vec<_> = inputs
            .iter()
            .map(|(input, value)| vec![input.clone(), value.to_string()])
            .collect();
        table(out, 2, &rows)?;
    }
    Ok(())
}

fn unread(out: &mut dyn Write, understood: &Understood, palette: Palette) -> io::Result<()> {
    for unread in &understood.unread {
        text::unread(out, unread, unread.location.file(), palette)?;
    }
    Ok(())
}
