//! Datums: a letter in a box or a ring, with a triangle. Also datum targets.

use kurbo::{Point, Rect, Size};

use super::survey::Survey;
use crate::readers::callout::Callout;
use crate::readers::recognise::attach::{Contact, Indication};
use crate::readers::recognise::ink::{Enclosure, Hand, is_parallel, ring_radius};
use crate::readers::recognise::mark::{Aside, MarkLabel, Sense};
use crate::readers::recognise::text::Phrase;

/// The letter or the two letters that name a datum: `A`, `AA` or `-A-`.
pub(super) fn letter(text: &str) -> Option<&str> {
    let letters = text.trim_matches(['-', ' ']);
    let is_letter = |c: char| c.is_uppercase() && c < '\u{2000}' && c != 'Ø';
    ((1..=2).contains(&letters.chars().count()) && letters.chars().all(is_letter))
        .then_some(letters)
}

pub(super) fn read(survey: &mut Survey) {
    let frames = survey.marks.iter().filter_map(|mark| match &mark.sense {
        Sense::Callout(Callout::Frame(frame)) => Some(frame),
        _ => None,
    });
    let cited: String = frames
        .flat_map(|it| &it.datums)
        .flat_map(|it| it.letters.clone())
        .collect();
    for (at, phrase) in survey.unclaimed() {
        if let Some(letter) = letter(&phrase.text) {
            let is_cited = cited.contains(letter) || phrase.text.starts_with('-');
            if let Some(leaders) = datum(survey, phrase, is_cited) {
                survey.claim(at);
                let first = survey.marks.len();
                survey.add(&MarkLabel::saying(letter, phrase), Sense::Datum);
                survey.guest(
                    first,
                    Indication {
                        leaders,
                        ..Indication::default()
                    },
                );
            }
        } else {
            target(survey, at);
        }
    }
}

/// Where the triangle of a datum stands. A letter that a frame cites needs only its box or ring.
fn datum(survey: &Survey, phrase: &Phrase, is_cited: bool) -> Option<Vec<Contact>> {
    let (linework, axes) = (survey.linework, phrase.axes);
    let centre = phrase.bounds.center();
    let reach = Size::new(phrase.bounds.width() / 2.0 + 1.8, 2.0);
    let boxed = Enclosure::around(linework, axes, centre, reach);
    let ring = || {
        let diameter = 2.0 * ring_radius(linework, axes, centre, 0.55..=2.0)?;
        Some(Rect::from_center_size(centre, (diameter, diameter)))
    };
    let outline = boxed.map(|it| it.rect).or_else(ring)?;
    let mut heads = survey.pointers.leaving(axes, &[outline], 0.25);
    heads.retain(|head| head.is_triangle);
    let is_in_row = |cell: Enclosure| {
        let neighbours =
            [Hand::Left, Hand::Right].map(|hand| cell.beside(linework, hand, centre.y, 30.0));
        neighbours
            .iter()
            .flatten()
            .any(|it| (it.rect.height() - cell.rect.height()).abs() < 0.1)
    };
    let is_datum = !heads.is_empty() || (is_cited && !boxed.is_some_and(is_in_row));
    is_datum.then(|| heads.iter().map(Contact::from).collect())
}

/// A ring with `A1` in its lower half, and perhaps the size of an area in the upper.
fn target(survey: &mut Survey, at: usize) {
    let phrase = &survey.phrases[at];
    let Some(letter) = letter(phrase.text.trim_end_matches(|c: char| c.is_ascii_digit())) else {
        return;
    };
    let middle = phrase.bounds.center().x;
    let above = phrase
        .axes
        .box_on_sheet(Rect::new(middle, 1.0, middle, 2.2));
    let mut dividers = survey
        .linework
        .within(above)
        .filter(|it| is_parallel(it.direction, phrase.axes.along));
    let ring = dividers.find_map(|divider| {
        let centre = Point::new(middle, phrase.axes.to_local(divider.from).y);
        let diameter = 2.0 * ring_radius(survey.linework, phrase.axes, centre, 1.3..=3.6)?;
        Some(Rect::from_center_size(centre, (diameter, diameter)))
    });
    let Some(ring) = ring else { return };
    survey.add(&MarkLabel::saying(letter, phrase), Sense::Datum);
    for (inside, text) in survey.phrases.near(phrase.axes, ring) {
        if ring.contains(phrase.axes.to_local(text.centre())) && !survey.is_claimed(inside) {
            survey.claim(inside);
            survey.add(&MarkLabel::of(text), Sense::SetAside(Aside::DatumTarget));
        }
    }
}
