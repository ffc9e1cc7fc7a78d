//! A frame whose symbol, tolerance, modifier and datums stand in different cells.

use super::ListRow;
use super::cell::RowCell;
use super::result::{RowProblem, RowResult};
use crate::readers::callout::{self, Callout, Context};
use crate::readers::list::measurand::ZoneName;
use crate::readers::list::unit::{ListUnit, split_dual};
use crate::readers::list::words::{MEASURANDS, tokens};
use crate::readers::reading::ColumnRole::{Datums, Modifier, Nominal};

impl<'a> ListRow<'a> {
    pub(super) fn frame(&self, cell: RowCell, zone: &ZoneName, limit: &str) -> RowResult {
        let unit = split_dual(cell.text()).map_or_else(|| self.unit_of(cell), |(_, unit)| unit);
        if unit == ListUnit::Degree {
            let reason = format!(
                "`{}` is a length, but its unit is one of angle",
                zone.written
            );
            return Err(cell.unread(reason + "; correct one of them"));
        }
        let read = |ending: &str| {
            let text = format!("{} {limit} {}", zone.symbol, ending.trim());
            let found = self.parse(cell, text.trim_end(), unit).ok();
            found.filter(|found| matches!(found.callouts[..], [Callout::Frame(_), ..]))
        };
        let ending = self.frame_ending();
        if self.datums().is_empty() {
            let named = zone
                .named_datums()
                .map(|datums| format!("{ending} {datums}"));
            let found = read(&format!("{ending} {}", zone.rest)).or_else(|| read(&named?));
            if let Some(found) = found {
                return Ok(found);
            }
        }
        let text = format!("{} {limit}{ending}", zone.symbol);
        self.parse(cell, &text, unit)
            .map_err(|problem| match problem {
                RowProblem::SetAside { .. } => {
                    cell.unread("this is not a tolerance; write a number")
                }
                unread @ RowProblem::Unread { .. } => unread,
            })
    }

    /// What the row's other cells add to a frame after its tolerance.
    pub(super) fn frame_ending(&self) -> String {
        // A measuring machine writes `MMC` in the place of a position's nominal size.
        let is_modifier = |cell: &RowCell| {
            let parsed = callout::parse(&format!("⌖ 1 {}", cell.text()), &Context::default());
            matches!(parsed.as_deref(), Ok([Callout::Frame(it)]) if !it.modifiers.is_empty())
        };
        let in_nominal = || self.filled(Nominal).filter(is_modifier);
        let mut ending = String::new();
        if let Some(cell) = self.filled(Modifier).or_else(in_nominal) {
            ending.extend([" ", cell.text()]);
        }
        for datum in self.datums() {
            let is_modifier = datum.starts_with(['(', 'Ⓜ', 'Ⓛ']);
            ending.extend([if is_modifier { " " } else { " | " }, datum]);
        }
        ending
    }

    /// The letters and the modifiers in the columns of datums.
    pub(super) fn datums(&self) -> Vec<&'a str> {
        let is_word = |piece: &str| MEASURANDS.before_datums.matches(&tokens(piece));
        let cells = self.all_filled(Datums);
        let cells = cells.filter(|cell| cell.text().contains(char::is_alphabetic));
        let pieces = cells.flat_map(|cell| cell.text().split(['|', ',', ';', '/', ' ', '_', '、']));
        pieces.filter(|it| !it.is_empty() && !is_word(it)).collect()
    }
}
