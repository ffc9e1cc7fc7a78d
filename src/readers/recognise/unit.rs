//! The unit of a sheet's bare lengths, where the format has no setting for it.

use super::Traced;
use super::mark::{Mark, Sense};
use super::text::spelling;
use super::text::vocabulary::NoteTopic;
use crate::base::source::Diagnostic;
use crate::readers::callout::LengthUnit;

/// The scales that views are drawn at, as reductions or as enlargements.
const SCALES: [f64; 10] = [1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 8.0, 10.0, 20.0];

/// The unit, the marks as read in it, and a warning if the drawing does not state it.
///
/// A template's note may be left over, so the lengths on the paper have the last word.
pub(super) fn settle(
    sheets: &[Traced],
    default: Option<LengthUnit>,
    find: impl Fn(LengthUnit) -> Vec<Vec<Mark>>,
) -> (LengthUnit, Vec<Vec<Mark>>, Option<Diagnostic>) {
    let stated = stated(sheets);
    let mut unit = stated.or(default).unwrap_or_else(|| spelled(sheets));
    let mut marks = find(unit);
    let other = if unit == LengthUnit::INCH {
        LengthUnit::MILLIMETRE
    } else {
        LengthUnit::INCH
    };
    if let Some(ratio) = drawn_scale(&marks)
        && !is_usual_scale(ratio, unit)
        && is_usual_scale(ratio, other)
    {
        unit = other;
        marks = find(unit);
    }
    let reason = match stated {
        Some(stated) if stated != unit => {
            format!("says `{}` but is not drawn to scale in it", stated.symbol)
        }
        None if let Some(default) = default.filter(|&it| it != unit) => {
            format!(
                "is not drawn to scale in the project's `{}`",
                default.symbol
            )
        }
        None if default.is_none() && unit == LengthUnit::INCH => {
            "states no unit and looks imperial".into()
        }
        _ => return (unit, marks, None),
    };
    let message = format!(
        "the drawing {reason}, so its lengths were read in `{}`",
        unit.symbol
    );
    let help = "pass `--units mm` or `--units in` to say which";
    (
        unit,
        marks,
        Some(Diagnostic::warning(message).with_help(help)),
    )
}

fn texts<'a>(sheets: &'a [Traced]) -> impl Iterator<Item = &'a str> {
    let phrases = sheets.iter().flat_map(|sheet| sheet.phrases.iter());
    phrases.map(|phrase| phrase.text.as_str())
}

fn stated(sheets: &[Traced]) -> Option<LengthUnit> {
    let says = |topic: NoteTopic| texts(sheets).any(|text| topic.is_in(text));
    match [NoteTopic::Inches, NoteTopic::Millimetres].map(says) {
        [true, false] => Some(LengthUnit::INCH),
        [false, true] => Some(LengthUnit::MILLIMETRE),
        _ => None,
    }
}

/// Only inches are written with no zero before the point.
fn spelled(sheets: &[Traced]) -> LengthUnit {
    let words = || {
        texts(sheets)
            .filter(|it| spelling::long_words(it) == 0)
            .flat_map(|it| it.split([' ', '/']))
    };
    let sizes = || {
        words()
            .filter(|it| spelling::is_plain_size(it))
            .map(spelling::unprefixed)
    };
    let bare = sizes().filter(|it| it.starts_with('.')).count();
    let with_zero = sizes()
        .filter(|it| it.starts_with("0.") || it.starts_with("0,"))
        .count();
    if bare > with_zero {
        LengthUnit::INCH
    } else {
        LengthUnit::MILLIMETRE
    }
}

fn drawn_scale(marks: &[Vec<Mark>]) -> Option<f64> {
    marks.iter().flatten().find_map(|mark| match mark.sense {
        Sense::DrawnScale(ratio) => Some(ratio),
        _ => None,
    })
}

/// The paper is in millimetres.
fn is_usual_scale(ratio: f64, unit: LengthUnit) -> bool {
    let scale = ratio * unit.metres / LengthUnit::MILLIMETRE.metres;
    let scale = scale.max(scale.recip());
    SCALES
        .iter()
        .any(|usual| (scale / usual - 1.0).abs() < 0.006)
}
