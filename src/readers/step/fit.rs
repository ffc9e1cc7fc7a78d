//! Tolerance classes.

use super::exchange::{Attribute, Instance, PmiError, unread};
use crate::readers::callout::Class;

const LETTERS: Attribute = Attribute::of("LIMITS_AND_FITS", 0);
const HOLE_OR_SHAFT: Attribute = Attribute::of("LIMITS_AND_FITS", 1);
const GRADE: Attribute = Attribute::of("LIMITS_AND_FITS", 2);

/// One class, or the two of a fit.
///
/// Exporters write `('H','hole','7')`, `('H','hole','IT7')`, `('H7','hole','')` or
/// `('H7/g6','','')`.
pub(super) fn classes(fit: &Instance) -> Result<Vec<Class>, PmiError> {
    let written = fit.text(LETTERS);
    let grade = fit
        .text(GRADE)
        .trim_start_matches(|c: char| "ITit ".contains(c));
    match written.split_once('/') {
        Some((hole, shaft)) => Ok(vec![class(hole, "", grade)?, class(shaft, "", grade)?]),
        None => Ok(vec![class(written, &fit.term(HOLE_OR_SHAFT), grade)?]),
    }
}

/// `written` holds the letters, and perhaps a grade of its own.
fn class(written: &str, side: &str, grade: &str) -> Result<Class, PmiError> {
    let first_digit = written.find(|c: char| c.is_ascii_digit());
    let (letters, own_grade) = written.split_at(first_digit.unwrap_or(written.len()));
    let letters = match side {
        "hole" => letters.trim().to_uppercase(),
        "shaft" => letters.trim().to_lowercase(),
        _ => letters.trim().to_owned(),
    };
    let grade = match (
        own_grade.trim(),
        grade.strip_prefix(&letters).unwrap_or(grade),
    ) {
        ("", grade) | (grade, "") => grade,
        (own_grade, grade) if own_grade == grade => grade,
        (_, grade) => {
            return unread(&format!(
                "the class `{written}` has the grade `{grade}` besides"
            ));
        }
    };
    Ok(Class::spelled(&letters, grade)?)
}
