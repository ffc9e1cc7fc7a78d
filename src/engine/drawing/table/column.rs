//! From a heading to the input that its column gives.

use crate::base::sheet::{Heading, Row};
use crate::base::source::Diagnostic;
use crate::base::units::{Measure, Unit};
use crate::engine::drawing::binder::{Binder, check_depth};
use crate::language::compile::{DefId, KindId, Library, Type};

pub(super) struct TableColumn {
    pub(super) at: usize,
    /// The references that lead to the input, as in `shaft.roughness`.
    pub(super) via: Vec<(DefId, KindId)>,
    pub(super) input: DefId,
    pub(super) unit: Unit,
    /// Where a bare number in it is a value of the row's own feature, the values so far.
    pub(super) plain: Option<(Measure, Vec<f64>)>,
}

impl Binder<'_> {
    pub(super) fn column(
        &self,
        kind: KindId,
        at: usize,
        heading: &str,
    ) -> Result<TableColumn, Diagnostic> {
        let library = self.library;
        let path = words(heading);
        let (via, input) = self.follow(kind, &path)?;
        let written = Heading::parse(heading).unit;
        let written = written
            .filter(|unit| !["-", "1"].contains(unit))
            .unwrap_or_default();
        // A header in capitals has `[MM]` for `[mm]`.
        let unit = Unit::parse(written)
            .or_else(|error| Unit::parse(&written.to_lowercase()).or(Err(error)))?;
        let ty = &library.defs[input].ty;
        let measure = ty
            .element()
            .measure()
            .filter(|&measure| unit.suits(measure));
        if unit != Unit::NONE && measure.is_none() {
            let ty = ty.described(library);
            let error = Diagnostic::error(format!(
                "`{path}` is {ty}, which `{written}` is not a unit of"
            ));
            return Err(error.with_help(
                "correct the unit in the heading, or leave it out and write it in each cell",
            ));
        }
        let plain = measure.filter(|_| via.is_empty() && ty.measure().is_some());
        Ok(TableColumn {
            at,
            via,
            input,
            unit,
            plain: plain.map(|measure| (measure, Vec::new())),
        })
    }

    /// The references along a path such as `shaft.roughness`, and the input at its end.
    fn follow(
        &self,
        mut kind: KindId,
        path: &str,
    ) -> Result<(Vec<(DefId, KindId)>, DefId), Diagnostic> {
        let library = self.library;
        let mut via = Vec::new();
        let mut parts = path.split('.');
        let last = parts.next_back().unwrap_or_default();
        for part in parts {
            check_depth(via.len())?;
            let id = self.input_spelled(kind, part)?;
            kind = match library.defs[id].ty {
                Type::Feature(inner) if !library.is_callout(inner) => inner,
                _ => {
                    let error = Diagnostic::error(format!("`{part}` has no inputs of its own"));
                    return Err(error.with_help(format!("call the column `{part}`")));
                }
            };
            via.push((id, kind));
        }
        Ok((via, self.input_spelled(kind, last)?))
    }

    /// Letter case matters only where it tells two names apart, as it does `d` and `D`.
    fn input_spelled(&self, kind: KindId, name: &str) -> Result<DefId, Diagnostic> {
        let members = &self.library.kinds[kind].members;
        let lower_case = name.to_lowercase();
        let mut alike = members
            .keys()
            .filter(|known| known.to_lowercase() == lower_case);
        match (alike.next(), alike.next()) {
            (Some(only), None) => self.input_named(kind, only),
            _ => self.input_named(kind, name),
        }
    }
}

impl TableColumn {
    /// The references, and then the input.
    pub(super) fn path(&self) -> impl Iterator<Item = DefId> {
        self.via.iter().map(|&(id, _)| id).chain([self.input])
    }

    /// Whether this column names a feature that `inner` gives an input of.
    pub(super) fn leads_to(&self, inner: &Self) -> bool {
        self.via.len() < inner.via.len() && self.path().zip(inner.path()).all(|(a, b)| a == b)
    }

    /// The cell's value, if it is a plain number or is empty.
    #[inline]
    pub(super) fn plain_value(&self, row: Row<'_>) -> Option<f64> {
        self.plain.as_ref()?;
        match row.number_in(self.at, &self.unit).ok()? {
            Some(number) => self.in_si(number),
            None => Some(f64::NAN),
        }
    }

    /// A bare number's value, if the column takes it as it is.
    #[inline]
    pub(super) fn in_si(&self, number: f64) -> Option<f64> {
        let (measure, _) = self.plain.as_ref()?;
        Some(self.unit.to_si(number))
            .filter(|&si| si.is_finite() && (si >= 0.0 || *measure != Measure::Temperature))
    }

    /// Refuses a bare number for a quantity, where the heading has no unit either.
    pub(super) fn check_unit(&self, library: &Library, row: Row<'_>) -> Result<(), Diagnostic> {
        let input = &library.defs[self.input];
        let lacks_unit = |&measure: &Measure| {
            !self.unit.suits(measure) && matches!(row.number_in(self.at, &self.unit), Ok(Some(_)))
        };
        let Some(measure) = input.ty.measure().filter(lacks_unit) else {
            return Ok(());
        };
        let path: Vec<&str> = self
            .path()
            .map(|id| library.defs[id].name.as_str())
            .collect();
        let text = row.text(self.at);
        let example = Unit::customary(measure, 1.0);
        Err(
            Diagnostic::error(format!("`{text}` has no unit, and neither has its column"))
                .at(row.locate(self.at))
                .with_help(format!(
                    "write the heading as in `{} [{}]`",
                    path.join("."),
                    example.symbol()
                )),
        )
    }
}

/// A heading without its unit, and with `_` between its words.
pub(super) fn words(heading: &str) -> String {
    let words = Heading::parse(heading).name.split_whitespace();
    words.collect::<Vec<_>>().join("_")
}
