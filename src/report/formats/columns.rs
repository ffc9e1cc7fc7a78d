//! The columns that CSV and XLSX share.

use std::borrow::Cow;

use super::Options;
use super::entry::ReportEntry;
use crate::base::source::{Location, Severity};
use crate::base::units::Quantity;
use crate::report::Check;

pub(super) enum CellValue<'a> {
    Empty,
    Text(Cow<'a, str>),
    Number(f64),
    Bool(bool),
}

pub(super) struct ReportColumn {
    pub(super) heading: &'static str,
    /// In characters.
    pub(super) width: u8,
    pub(super) cell: for<'a> fn(&'a ReportEntry<'a>, Options) -> CellValue<'a>,
}

const fn column(
    heading: &'static str,
    width: u8,
    cell: for<'a> fn(&'a ReportEntry<'a>, Options) -> CellValue<'a>,
) -> ReportColumn {
    ReportColumn {
        heading,
        width,
        cell,
    }
}

#[rustfmt::skip]
pub(super) const COLUMNS: [ReportColumn; 25] = [
    column("drawing", 22, |it, _| text(Some(it.file))),
    column("feature", 20, |it, _| text(it.feature().map(|it| &it.name))),
    column("kind", 14, |it, _| text(it.feature().map(|it| &it.kind))),
    column("rule", 30, |it, _| text(it.check().map(|it| &it.rule))),
    column("verdict", 13, |it, _| text(Some(it.verdict()))),
    column("severity", 11, |it, _| text(Some(severity(it.severity())))),
    column("blocking", 11, |it, options| CellValue::Bool(it.blocks(options.deny_warnings))),
    column("message", 60, |it, _| text(Some(&*it.message))),
    column("actual", 11, |it, _| number(it, |it| &it.actual)),
    column("actual_unit", 14, |it, _| unit(it, |it| &it.actual)),
    column("limit", 11, |it, _| number(it, |it| &it.limit)),
    column("limit_unit", 13, |it, _| unit(it, |it| &it.limit)),
    column("margin", 11, |it, _| number(it, |it| &it.margin)),
    column("margin_unit", 14, |it, _| unit(it, |it| &it.margin)),
    column("fix", 40, |it, _| text(it.remedy.as_ref())),
    column("missing", 20, |it, _| text(it.check().map(|it| it.missing.join(", ")))),
    column("waiver", 30, |it, _| text(it.check().and_then(waiver))),
    column("also", 14, |it, _| text(it.check().map(|it| it.also.join(", ")))),
    column("standing", 11, |it, _| text(it.check().map(|it| it.standing.to_string()))),
    column("overrides", 14, |it, _| text(it.check().map(overrides))),
    column("cite", 36, |it, _| text(it.check().and_then(|it| it.cite.as_ref()))),
    column("file", 22, |it, _| text(it.location.map(Location::file))),
    column("line", 8, |it, _| count(it.location.map(Location::line))),
    column("column", 10, |it, _| count(it.location.map(Location::column))),
    column("cell", 10, |it, _| text(it.location.and_then(address))),
];

fn text<'a>(text: Option<impl Into<Cow<'a, str>>>) -> CellValue<'a> {
    text.map_or(CellValue::Empty, |text| CellValue::Text(text.into()))
}

fn count(count: Option<usize>) -> CellValue<'static> {
    count.map_or(CellValue::Empty, |count| CellValue::Number(count as f64))
}

fn number<'a>(entry: &ReportEntry<'a>, pick: fn(&Check) -> &Option<Quantity>) -> CellValue<'a> {
    let quantity = entry.check().and_then(|check| pick(check).as_ref());
    quantity.map_or(CellValue::Empty, |it| CellValue::Number(it.value))
}

fn unit<'a>(entry: &ReportEntry<'a>, pick: fn(&Check) -> &Option<Quantity>) -> CellValue<'a> {
    let quantity = entry.check().and_then(|check| pick(check).as_ref());
    text(quantity.map(|it| &it.unit))
}

fn severity(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
    }
}

fn overrides(check: &Check) -> String {
    check.override_lines().collect::<Vec<_>>().join("; ")
}

fn waiver(check: &Check) -> Option<String> {
    check.waiver.as_ref().map(ToString::to_string)
}

/// `B7`, or `Shaft!B7` in a workbook.
fn address(location: &Location) -> Option<String> {
    let cell = location.cell()?;
    Some(match location.sheet() {
        Some(sheet) => format!("{sheet}!{cell}"),
        None => cell,
    })
}
