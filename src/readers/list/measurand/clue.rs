//! What one phrase says is measured.

use crate::readers::callout::{self, Callout, Context, Parameter, Shape};
use crate::readers::list::text::has_digit;
use crate::readers::list::words::{MEASURANDS, Phrases, WordToken, longest_match};

#[derive(Clone)]
pub(super) enum Clue {
    Size(Shape),
    Coordinate,
    Geometric,
    Frame { symbol: String, is_sure: bool },
    Roughness { parameter: String },
    Other,
}

fn frame(symbol: &str, is_sure: bool) -> Clue {
    let symbol = symbol.into();
    Clue::Frame { symbol, is_sure }
}

/// The phrase that the word lists have for the start of `tokens`, and the number of its tokens.
pub(super) fn listed(tokens: &[WordToken]) -> Option<(Clue, usize)> {
    let words = &*MEASURANDS;
    let sizes = &words.sizes;
    let roughness = Clue::Roughness {
        parameter: String::new(),
    };
    let fixed: [(Clue, &Phrases); _] = [
        (roughness, &words.roughness),
        (Clue::Coordinate, &words.coordinate),
        (Clue::Geometric, &words.geometric),
        (Clue::Other, &words.other),
        (Clue::Size(Shape::Linear), &sizes.linear),
        (Clue::Size(Shape::Diameter), &sizes.diameter),
        (Clue::Size(Shape::Radius), &sizes.radius),
        (Clue::Size(Shape::Angle), &sizes.angle),
        (Clue::Size(Shape::Chamfer), &sizes.chamfer),
        (Clue::Size(Shape::Counterbore), &sizes.counterbore),
        (Clue::Size(Shape::Countersink), &sizes.countersink),
    ];
    let zones = words.zones.iter().flat_map(|(symbol, zone)| {
        [
            (frame(symbol, true), &zone.names),
            (frame(symbol, false), &zone.hints),
        ]
    });
    let (clues, length) = longest_match(zones.chain(fixed), tokens)?;
    Some((clues.into_iter().next()?, length))
}

/// Asks the callout grammar what `word` would mean before a number, as `⏥`, `Ø` and `Rz` do.
pub(super) fn spelled(word: &str, cell: &str) -> Option<Clue> {
    if has_digit(word) {
        return None;
    }
    let callouts = callout::parse(&format!("{word} 1"), &Context::default()).ok()?;
    match callouts.as_slice() {
        // A sign also stands for an angle, and letters such as `TP` for other things.
        [Callout::Frame(_)] => Some(frame(
            word,
            word != "∠" && !word.contains(char::is_alphabetic),
        )),
        // In a name such as `HOLE_RT`, the letters stand for something else.
        [Callout::Roughness(it)]
            if word == cell
                || !word.chars().all(char::is_uppercase)
                || matches!(it.parameter, Parameter::Ra | Parameter::Rz) =>
        {
            Some(Clue::Roughness {
                parameter: word.into(),
            })
        }
        // A `C` is more likely a class or a datum, and so is an `R` among other words.
        [Callout::Size(size)] if size.shape != Shape::Linear && (word.len() > 1 || cell == "R") => {
            Some(Clue::Size(size.shape))
        }
        _ => None,
    }
}

/// What the letter of a measuring machine's axis stands for.
pub(super) fn of_axis(tokens: &[WordToken]) -> Option<Clue> {
    let axes = &MEASURANDS.axes;
    let sizes = [
        (Clue::Coordinate, &axes.coordinate),
        (Clue::Size(Shape::Linear), &axes.linear),
        (Clue::Size(Shape::Diameter), &axes.diameter),
        (Clue::Size(Shape::Radius), &axes.radius),
        (Clue::Size(Shape::Angle), &axes.angle),
    ];
    let zones = axes
        .zones
        .iter()
        .map(|(it, words)| (frame(it, true), words));
    let mut clues = sizes.into_iter().chain(zones);
    Some(clues.find(|(_, words)| words.matches(tokens))?.0)
}
