//! Tolerance classes.

use super::exchange::{Attribute, Fault, Instance, unread};
use crate::readers::callout::Class;

const LETTERS: Attribute = Attribute::of("LIMITS_AND_FITS", 0);
const HOLE_OR_SHAFT: Attribute = Attribute::of("LIMITS_AND_FITS", 1);
const GRADE: Attribute = Attribute::of("LIMITS_AND_FITS", 2);

/// Exporters write `('H','hole','7')`, `('H','hole','IT7')`, `('H7','hole','')` or `('H7/g6','','')`.
pub(super) fn classes(fit: &Instance) -> Result<Vec<Class>, Fault> {
    let written = fit.text(LETTERS);
    let grade = fit
        .text(GRADE)
        .trim_start_matches(|c: char| "ITit ".contains(c));
    let class = |written: &str, side: &str| {
        let (letters, own) = written.split_at(
            written
                .find(|c: char| c.is_ascii_digit())
                .unwrap_or(written.len()),
        );
        let letters = match side {
            "hole" => letters.trim().to_uppercase(),
            "shaft" => letters.trim().to_lowercase(),
            _ => letters.trim().to_owned(),
        };
        let grade = grade.strip_prefix(&letters).unwrap_or(grade);
        if !own.is_empty() && !grade.is_empty() && own.trim() != grade {
            return unread(&format!(
                "the class `{written}` has the grade `{grade}` besides"
            ));
        }
        Class::spelled(&letters, if own.is_empty() { grade } else { own.trim() })
            .map_err(|why| Fault::Unread(why.reason))
    };
    match written.split_once('/') {
        Some((hole, shaft)) => Ok(vec![class(hole, "")?, class(shaft, "")?]),
        None => Ok(vec![class(written, &fit.term(HOLE_OR_SHAFT))?]),
    }
}
