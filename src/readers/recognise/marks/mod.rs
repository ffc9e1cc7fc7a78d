//! Tells what each phrase of a sheet is. Each step claims the phrases that it has accounted for.

mod candidates;
mod datums;
mod dimension_lines;
mod entities;
mod facts;
mod fields;
mod frames;
mod material;
mod outlines;
mod overrides;
mod sizes;
mod statements;
mod survey;
mod tables;
mod tick_shape;
mod ticks;
mod treatment;

use self::survey::Survey;
use self::tables::Tables;
pub(super) use self::tables::is_zone_mark;
use super::Traced;
use super::ink::{Pointers, corners};
use super::mark::Mark;
use crate::readers::callout::LengthUnit;

pub(super) fn find(sheet: &Traced, unit: LengthUnit) -> Vec<Mark> {
    let corners = corners(&sheet.linework);
    let pointers = Pointers::new(&sheet.linework, &corners);
    let mut survey = Survey::new(sheet, &pointers, unit);
    if !outlines::is_scan(&mut survey) {
        entities::read(&mut survey);
        frames::read(&mut survey);
        datums::read(&mut survey);
        let tables = Tables::new(&survey);
        ticks::read(&mut survey, &corners, &tables);
        facts::read(&mut survey, &tables);
        sizes::read(&mut survey, &tables);
        outlines::read(&mut survey);
    }
    survey.finish()
}
