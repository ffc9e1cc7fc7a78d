//! Whole files, written here in a short form: `code value` pairs between `|` signs.

mod corpus;
mod dimensions;
mod files;
mod pictures;
mod proxies;
mod scenes;
pub(super) mod summary;
mod texts;

use super::*;
use crate::readers::callout::{Callout, Size};
use crate::readers::{Reading, recognise};

const MILLIMETRES: &str = "9 $INSUNITS|70 4";

/// The sections of a file.
#[derive(Default)]
struct Sections<'a> {
    header: &'a str,
    tables: &'a str,
    blocks: &'a str,
    entities: &'a str,
}

impl Sections<'_> {
    fn text(&self) -> String {
        let Self {
            header,
            tables,
            blocks,
            entities,
        } = self;
        let sections = [
            ("HEADER", header),
            ("TABLES", tables),
            ("BLOCKS", blocks),
            ("ENTITIES", entities),
        ];
        let sections = sections.map(|(name, body)| format!("0 SECTION|2 {name}|{body}|0 ENDSEC|"));
        let groups = sections.concat() + "0 EOF";
        let groups = groups
            .split('|')
            .filter_map(|group| group.trim().split_once(' '));
        groups
            .map(|(code, value)| format!("{code}\n{value}\n"))
            .collect()
    }

    fn read(&self) -> Reading {
        read_bytes(self.text()).unwrap()
    }
}

fn file(entities: &str) -> Sections<'_> {
    Sections {
        header: MILLIMETRES,
        entities,
        ..Sections::default()
    }
}

fn read_bytes(bytes: impl Into<Vec<u8>>) -> Result<Reading, Diagnostic> {
    read("a.dxf", bytes.into(), &Hints::default())
}

fn read(name: &str, bytes: Vec<u8>, hints: &Hints) -> Result<Reading, Diagnostic> {
    recognise::read(super::scenes(name, bytes, hints)?, hints)
}

/// The text of each callout, when nothing is unread.
fn texts(reading: &Reading) -> Vec<&str> {
    assert!(reading.unread.is_empty(), "{:?}", reading.unread);
    reading
        .items
        .iter()
        .map(|item| item.text.as_str())
        .collect()
}

fn first_size(reading: &Reading) -> &Size {
    match &reading.items[0].callout {
        Callout::Size(size) => size,
        other => panic!("{other:?} is not a size"),
    }
}

/// In millimetres, without floating-point noise.
fn mm(metres: f64) -> f64 {
    (metres * 1e7).round() / 1e4
}

/// The stated and the measured size of each overridden dimension.
fn overrides(reading: &Reading) -> Vec<(&str, f64)> {
    let items = reading.items.iter();
    items
        .filter_map(|item| Some((item.text.as_str(), mm(item.measured?))))
        .collect()
}
