//! A sheet with one feature of one kind in each row.

use std::sync::Arc;

use super::bind::Binder;
use super::features::SheetRows;
use super::{Feature, Origin, Slot};
use crate::compile::{DefId, KindId, Type};
use crate::input::{Hints, list};
use crate::limits;
use crate::sheet::{Heading, NumberError, Row, RowId, Sheet};
use crate::source::toml::Scalar;
use crate::source::{Diagnostic, Gather};
use crate::units::{Measure, Unit};

const NAME: [&str; 6] = ["name", "id", "feature", "имя", "название", "наименование"];
const REMARKS: [&str; 6] = [
    "note",
    "notes",
    "comment",
    "comments",
    "примечание",
    "комментарий",
];
const TOTALS: [&str; 5] = ["total", "totals", "sum", "итого", "всего"];

/// What the header says of each column.
#[derive(Default)]
struct Layout {
    name: Option<usize>,
    columns: Vec<Column>,
    /// Whether each column has a heading.
    headed: Vec<bool>,
}

struct Column {
    at: usize,
    /// The references that lead to the input, as in `shaft.roughness`.
    via: Vec<(DefId, KindId)>,
    input: DefId,
    unit: Unit,
    /// Where a bare number in it is a value of the row's own feature, the values so far.
    plain: Option<(Measure, Vec<f64>)>,
}

fn key(heading: &str) -> String {
    Heading::parse(heading)
        .name
        .split_whitespace()
        .collect::<Vec<_>>()
        .join("_")
        .to_lowercase()
}

impl Binder<'_> {
    pub(super) fn table(&mut self, sheets: Vec<Sheet>, kind: &str, hints: &Hints) {
        let file = self.drawing.file.clone();
        let found = self
            .kind_named(kind)
            .and_then(|kind| Ok((kind, self.find_table(sheets, kind, hints)?)));
        let Some((kind, (sheet, header))) = found
            .map_err(|error| error.in_file(&file))
            .gather(&mut self.errors)
        else {
            return;
        };
        self.drawing.warnings.extend(sheet.warning().cloned());
        self.units = hints.units.unwrap_or(self.units);
        let sheet = Arc::new(sheet);
        let mut rows = sheet.rows_from(header);
        let Some(mut layout) = rows
            .next_row()
            .map(|header| self.layout(kind, header))
            .filter(|_| self.errors.is_empty())
        else {
            return;
        };

        // Plain numbers go straight into their columns. Any other cell waits until the rows are in.
        let (mut ids, mut others) = (Vec::new(), Vec::new());
        while let Some(row) = rows
            .next_row()
            .filter(|_| self.errors.len() < limits::ERRORS)
        {
            if self.is_feature(row, &layout) {
                if !layout.take_numbers(row) {
                    others.push((
                        Feature {
                            kind,
                            row: ids.len() as u32,
                        },
                        row.id(),
                    ));
                }
                ids.push(row.id());
            }
        }
        let features = &mut self.drawing.features;
        features
            .order
            .extend((0..ids.len() as u32).map(|row| Feature { kind, row }));
        let group = features.group(kind);
        let own = layout
            .columns
            .iter()
            .filter(|column| column.via.is_empty())
            .map(|column| (column.input, column.at));
        group.sheet = Some(SheetRows {
            sheet: Arc::clone(&sheet),
            rows: ids,
            name: layout.name,
            columns: own.collect(),
        });
        group
            .columns
            .extend(layout.columns.iter_mut().filter_map(|column| {
                Some((column.input, std::mem::take(&mut column.plain.as_mut()?.1)))
            }));
        for (feature, id) in others {
            if let Some(row) = sheet
                .rows_from(id)
                .next_row()
                .filter(|_| self.errors.len() < limits::ERRORS)
            {
                for column in &layout.columns {
                    self.cell(feature, row, column).gather(&mut self.errors);
                }
            }
        }
    }

    /// The one sheet whose header names inputs of `kind`, and that header.
    fn find_table(
        &self,
        sheets: Vec<Sheet>,
        kind: KindId,
        hints: &Hints,
    ) -> Result<(Sheet, RowId), Diagnostic> {
        let inputs: Vec<&str> = self
            .library
            .inputs(kind)
            .map(|(_, input)| input.name.as_str())
            .collect();
        let score = |text: &str| {
            let key = key(text);
            usize::from(
                NAME.contains(&key.as_str())
                    || inputs
                        .iter()
                        .any(|input| key.split('.').next() == Some(&input.to_lowercase())),
            )
        };
        let header = |sheet: &Sheet| match hints.header_row {
            None => sheet.find_header(score),
            Some(number) => {
                let mut rows = sheet.rows();
                std::iter::from_fn(|| rows.next_row().map(|row| row.id()))
                    .find(|id| id.number() >= number)
            }
        };
        let chosen: Vec<Option<String>> = list::chosen(&sheets, hints)?
            .iter()
            .map(|sheet| sheet.name().map(String::from))
            .collect();
        let sheets = sheets
            .into_iter()
            .filter(|sheet| chosen.contains(&sheet.name().map(String::from)));
        let mut tables = sheets.filter_map(|sheet| header(&sheet).map(|header| (sheet, header)));
        match (tables.next(), tables.next()) {
            (Some(table), None) => Ok(table),
            (Some(_), Some(_)) => Err(Diagnostic::error("more than one sheet holds such a table")
                .with_help("name one with `--sheet`")),
            (None, _) => Err(Diagnostic::error(format!(
                "no row names the inputs of a `{}`",
                self.library.kinds[kind].name
            ))
            .with_help(format!(
                "start with a header of `name` and some of: {}; give units as in `ra [µm]`",
                inputs.join(", ")
            ))),
        }
    }

    fn layout(&mut self, kind: KindId, header: Row<'_>) -> Layout {
        let mut layout = Layout {
            headed: vec![false; header.len()],
            ..Layout::default()
        };
        for (at, text) in header.cells() {
            layout.headed[at] = true;
            match self.column(kind, at, text) {
                Ok(new)
                    if layout
                        .columns
                        .iter()
                        .any(|old| (&old.via, old.input) == (&new.via, new.input)) =>
                {
                    let error =
                        Diagnostic::error(format!("there are two columns for `{}`", key(text)));
                    self.errors
                        .push(error.at(header.locate(at)).with_help("remove one of them"));
                }
                Ok(column) => layout.columns.push(column),
                Err(_) if NAME.contains(&key(text).as_str()) && layout.name.is_none() => {
                    layout.name = Some(at)
                }
                Err(_) if REMARKS.contains(&key(text).as_str()) || text.starts_with('#') => {}
                Err(error) => {
                    let help = format!(
                        "{} (a heading that starts with `#` is passed over)",
                        error.help().unwrap_or_default()
                    );
                    self.errors
                        .push(error.at(header.locate(at)).with_help(help));
                }
            }
        }
        layout
    }

    fn column(&self, mut kind: KindId, at: usize, heading: &str) -> Result<Column, Diagnostic> {
        let (library, path) = (self.library, key(heading));
        let (mut via, mut parts) = (Vec::new(), path.split('.').peekable());
        let input = loop {
            let part = parts.next().unwrap_or_default();
            let exact = library
                .inputs(kind)
                .find(|(_, input)| input.name == Heading::parse(heading).name);
            let known = exact.or_else(|| {
                library
                    .inputs(kind)
                    .find(|(_, input)| input.name.to_lowercase() == part)
            });
            let id = known.map_or_else(|| self.input_named(kind, part), |(id, _)| Ok(id))?;
            match library.defs[id].ty {
                _ if parts.peek().is_none() => break id,
                Type::Feature(inner) if !library.is_callout(inner) => kind = inner,
                _ => {
                    return Err(
                        Diagnostic::error(format!("`{part}` has no inputs of its own"))
                            .with_help(format!("call the column `{part}`")),
                    );
                }
            }
            via.push((id, kind));
        };
        let written = Heading::parse(heading)
            .unit
            .filter(|unit| !["-", "1"].contains(unit))
            .unwrap_or_default();
        let unit = Unit::parse(written)
            .map_err(|mistake| Diagnostic::error(mistake.message).with_help(mistake.help))?;
        let ty = &library.defs[input].ty;
        let measure = ty
            .element()
            .measure()
            .filter(|&measure| unit.suits(measure));
        if unit != Unit::NONE && measure.is_none() {
            let message = format!(
                "`{path}` is {}, which `{written}` is not a unit of",
                ty.described(library)
            );
            return Err(Diagnostic::error(message).with_help(
                "correct the unit in the heading, or leave it out and write it in each cell",
            ));
        }
        let plain = measure
            .filter(|_| via.is_empty() && ty.measure().is_some())
            .map(|measure| (measure, Vec::new()));
        Ok(Column {
            at,
            via,
            input,
            unit,
            plain,
        })
    }

    /// Whether a row is a feature. Says why, where it is not.
    fn is_feature(&mut self, row: Row<'_>, layout: &Layout) -> bool {
        let is_total = |name: &str| {
            name.len() <= 12 && TOTALS.contains(&name.trim_end_matches(':').to_lowercase().as_str())
        };
        if let Some(at) = layout.name.filter(|&at| {
            !row.text(at).ends_with(|c: char| c.is_ascii_digit()) && is_total(row.text(at))
        }) {
            let warning = Diagnostic::warning("this row is taken for a total, and is not checked")
                .at(row.locate(at));
            self.drawing
                .warnings
                .push(warning.with_help("if it is a feature, give it another name"));
            return false;
        }
        let has_heading = |at: usize| layout.headed.get(at) == Some(&true);
        if let Some(at) = (0..row.len()).find(|&at| !has_heading(at) && !row.text(at).is_empty()) {
            let error = Diagnostic::error(format!(
                "`{}` stands in a column with no heading",
                row.text(at)
            ))
            .at(row.locate(at));
            self.errors.push(
                error.with_help("check the row for a stray separator, such as a decimal comma"),
            );
        }
        true
    }

    /// Reads a cell that is more than a plain number.
    fn cell(
        &mut self,
        mut feature: Feature,
        row: Row<'_>,
        column: &Column,
    ) -> Result<(), Diagnostic> {
        let text = row.text(column.at);
        if text.is_empty() || column.plain_value(row).is_some() {
            return Ok(());
        }
        let place = row.locate(column.at);
        for &(input, kind) in &column.via {
            let (features, slot) = (&mut self.drawing.features, feature.slot(input));
            feature = match features.value(slot) {
                row if row.is_nan() => features.add(
                    kind,
                    &features.slot_name(self.library, slot),
                    place.clone(),
                    Origin::Import,
                ),
                row => Feature {
                    kind,
                    row: row as u32,
                },
            };
            self.store(slot, feature.row.into());
        }
        let (slot, ty) = (
            feature.slot(column.input),
            &self.library.defs[column.input].ty,
        );
        if !column.via.is_empty() {
            self.claim(slot, place.clone())?;
        }
        let given = match (ty, row.number(column.at)) {
            (Type::List(_), _) => {
                let items: Vec<&str> = text.split(['|', ';']).map(str::trim).collect();
                self.drawing
                    .features
                    .set_list(feature, column.input, vec![f64::NAN; items.len()]);
                let mut items = items.into_iter().enumerate();
                return items.try_for_each(|(index, item)| {
                    self.give(
                        Slot {
                            item: Some(index),
                            ..slot
                        },
                        Scalar::Text(item),
                        &column.unit,
                        &place,
                    )
                });
            }
            (Type::Quantity(measure), Ok(Some(_))) if !column.unit.suits(*measure) => {
                let (name, example) = (
                    &self.library.defs[column.input].name,
                    Unit::customary(*measure, 1.0),
                );
                let error =
                    Diagnostic::error(format!("`{text}` has no unit, and neither has its column"))
                        .at(place);
                return Err(error.with_help(format!(
                    "write the heading as in `{name} [{}]`",
                    example.symbol()
                )));
            }
            (Type::Quantity(_), Ok(Some(number))) => Scalar::Number(number),
            (Type::Quantity(_), Err(error)) if error != NumberError::NotANumber => {
                return Err(error.explain(text).at(place));
            }
            _ => Scalar::Text(text),
        };
        self.give(slot, given, &column.unit, &place)
    }
}

impl Column {
    /// The cell's value, if it is a plain number or is empty.
    #[inline]
    fn plain_value(&self, row: Row<'_>) -> Option<f64> {
        let (measure, _) = self.plain.as_ref()?;
        let Some(number) = row.number(self.at).ok()? else {
            return Some(f64::NAN);
        };
        Some(self.unit.to_si(number))
            .filter(|&si| si.is_finite() && (si >= 0.0 || *measure != Measure::Temperature))
    }
}

impl Layout {
    /// Takes a row's plain numbers, and says whether that was all of it.
    fn take_numbers(&mut self, row: Row<'_>) -> bool {
        let mut whole = true;
        for column in &mut self.columns {
            let value = column.plain_value(row);
            whole &= value.is_some() || row.text(column.at).is_empty();
            if let Some((_, values)) = &mut column.plain {
                values.push(value.unwrap_or(f64::NAN));
            }
        }
        whole
    }
}
