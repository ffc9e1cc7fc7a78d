//! What each single glyph is, whatever its font claims.

use std::sync::Arc;

use kurbo::{BezPath, Rect, Shape};
use rustc_hash::FxHashMap;

use super::{Phrase, SheetPhrases, UNKNOWN};
use crate::readers::recognise::ink::{
    Effort, Likeness, Linework, SymbolSet, middle_lines, ring_radius,
};
use crate::readers::scene::TextRun;

/// Each symbol, and the letters that are shaped like it.
const LOOKALIKES: [(char, &str); 9] = [
    ('○', "OoОоΟο0DQCcСс°º˚"),
    ('□', "OoОоD0口日"),
    ('Ø', "QФфΦφ"),
    ('⌵', "VvУ"),
    ('⌴', "UuЦ凵"),
    ('×', "XxХх"),
    ('↧', "TТ下"),
    ('⏤', "-–—−_一"),
    ('=', "二"),
];

/// The letters that stand in a circle as modifiers.
const MODIFIERS: &str = "MLPFTSUREI";

/// The runs as phrases, with their symbols put right, and without those that are drawn twice.
pub(crate) fn distinct(runs: &[TextRun], effort: &Effort) -> Vec<Phrase> {
    let mut likenesses = FxHashMap::default();
    let mut phrases = Vec::new();
    for (position, run) in runs.iter().enumerate() {
        let is_invisible = run.entity.as_ref().is_some_and(|it| it.is_invisible);
        let Some(mut phrase) = Phrase::of(run, position).filter(|_| !is_invisible) else {
            continue;
        };
        let is_latin = phrase
            .text
            .chars()
            .all(|c| c < '\u{100}' && !c.is_ascii_digit());
        if let Some(outline) = run.outline.as_ref().filter(|_| run.is_doubtful || is_latin) {
            let likeness = *likenesses
                .entry(Arc::as_ptr(outline))
                .or_insert_with(|| SymbolSet::Any.compare(&middle_lines(outline)));
            if let Likeness::Is(symbol) = likeness {
                phrase.drawn_as = Some(symbol);
            }
            // No letter of an ordinary font looks like these two.
            if run.is_doubtful || matches!(likeness, Likeness::Is('Ø' | '±')) {
                phrase.text = shown(&phrase.text, likeness, outline);
            }
        }
        phrases.push(phrase);
    }
    let phrases = SheetPhrases::new(phrases, effort);
    let is_copy = |at: usize, phrase: &Phrase| {
        let start = Rect::new(-0.1, 0.0, 0.2, 1.0);
        phrases.near(phrase.axes, start).any(|(other, twin)| {
            let offset = phrase.axes.to_local(twin.axes.origin).to_vec2();
            other < at
                && twin.text == phrase.text
                && twin.axes.reads_like(phrase.axes)
                && offset.hypot() < 0.15
        })
    };
    let firsts = phrases
        .iter()
        .enumerate()
        .filter(|(at, it)| !is_copy(*at, it));
    firsts.map(|(_, phrase)| phrase.clone()).collect()
}

/// The text of a glyph that claims to be `claimed`.
fn shown(claimed: &str, likeness: Likeness, outline: &BezPath) -> String {
    let bounds = outline.bounding_box();
    let is_lookalike = |symbol| {
        LOOKALIKES
            .iter()
            .any(|(it, letters)| *it == symbol && letters.contains(claimed))
    };
    let is_symbol = claimed
        .chars()
        .all(|c| "Ø°±×=⌀∅ø".contains(c) || ('\u{2190}'..'\u{2c00}').contains(&c));
    let is_raised = bounds.height() < 0.6 && bounds.y0 > 0.35;
    match likeness {
        _ if is_symbol => claimed.into(),
        Likeness::Is(symbol) | Likeness::Resembles(symbol)
            if is_raised && "○□◎⌴".contains(symbol) =>
        {
            '°'.into()
        }
        Likeness::Is(symbol) if !is_lookalike(symbol) && bounds.size().max_side() > 0.3 => {
            symbol.into()
        }
        Likeness::Resembles('Ø')
            if claimed.starts_with(char::is_lowercase) && !is_lookalike('Ø') =>
        {
            UNKNOWN.into()
        }
        _ => claimed.into(),
    }
}

/// Turns a letter that follows other text in a drawn circle into one sign, such as Ⓜ.
pub(super) fn encircled(letters: SheetPhrases, linework: &Linework) -> Vec<Phrase> {
    let ring = |at: usize, letter: &Phrase| {
        let capital = letter
            .text
            .parse::<char>()
            .ok()
            .filter(|it| MODIFIERS.contains(*it))?;
        let centre = letter.bounds.center();
        let radius = ring_radius(linework, letter.axes, centre, 0.5..=1.35)?;
        let before = Rect::new(centre.x - radius - 1.0, 0.3, centre.x - radius, 0.7);
        letters
            .near(letter.axes, before)
            .find(|(other, _)| *other != at)?;
        let sign = char::from_u32(u32::from('Ⓐ') + u32::from(capital) - u32::from('A'))?;
        Some((
            sign,
            Rect::new(centre.x - radius, 0.0, centre.x + radius, 1.0),
        ))
    };
    let rings: Vec<_> = (0..).zip(&*letters).map(|(at, it)| ring(at, it)).collect();
    let mut letters = letters.into_list();
    for (letter, ring) in letters.iter_mut().zip(rings) {
        if let Some((sign, bounds)) = ring {
            letter.text = sign.into();
            letter.bounds = bounds;
        }
    }
    letters
}
