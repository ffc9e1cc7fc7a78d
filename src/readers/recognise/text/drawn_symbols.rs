//! Symbols that are drawn as lines just before a number, such as Ø and the depth sign.

use kurbo::{Line, Rect};

use super::{Phrase, Phrases, UNKNOWN};
use crate::readers::recognise::ink::{Likeness, Linework, SymbolSet};

/// The most symbols in a row, as in `⌴ Ø`.
const IN_A_ROW: usize = 2;

/// The widest gap between a symbol and what follows it, in heights of letters.
const GAP: f64 = 1.3;

/// The words, and a word for each symbol that is drawn before one.
pub(super) fn add(words: Phrases, linework: &Linework) -> Vec<Phrase> {
    let mut symbols = Vec::new();
    for word in words.iter() {
        if !word.text.starts_with(|c: char| c.is_ascii_digit() || ".,Ø".contains(c)) {
            continue;
        }
        let mut next = word.clone();
        for _ in 0..IN_A_ROW {
            let Some(symbol) = before(&next, &words, linework) else {
                break;
            };
            next = symbol.clone();
            symbols.push(symbol);
        }
    }
    // Both numbers of a stack find the symbol that stands before them.
    let symbols = Phrases::new(symbols, &linework.effort);
    let is_first = |&(at, symbol): &(usize, &Phrase)| {
        let middle = Rect::from_center_size(symbol.bounds.center(), (0.1, 0.1));
        symbols.near(symbol.axes, middle).all(|(other, _)| other >= at)
    };
    let mut words = words.into_list();
    words.extend(symbols.iter().enumerate().filter(is_first).map(|(_, it)| it.clone()));
    words
}

fn before(word: &Phrase, words: &Phrases, linework: &Linework) -> Option<Phrase> {
    let start = word.bounds.x0;
    let window = Rect::new(start - GAP - 2.4, -1.3, start + 0.35, 2.3);
    let polylines = linework.polylines_inside(word.axes, window);
    // The parts of ± do not touch, but nor may a symbol take in the arrowhead under it.
    let nearest = |gap| nearest_symbol(shapes(polylines.clone(), gap), start);
    let (bounds, symbol) = nearest(0.03).or_else(|| nearest(0.3))?;
    let between = Rect::new(bounds.center().x, 0.3, bounds.x1.max(start - 0.1), 0.7);
    let is_in_the_way = |other: &Phrase| {
        let other = word.box_of(other);
        other.overlaps(between) && other.x0 < start - 0.2
    };
    if words.near(word.axes, between).any(|(_, it)| is_in_the_way(it)) {
        return None;
    }
    let mut phrase = word.clone();
    phrase.text = symbol.into();
    phrase.axes.origin = word.axes.to_sheet((bounds.x0, bounds.center().y - 0.5));
    phrase.bounds = Rect::new(0.0, 0.0, bounds.width(), 1.0);
    phrase.is_estimated = false;
    phrase.ends_word = false;
    Some(phrase)
}

fn nearest_symbol(shapes: Vec<(Rect, Vec<Line>)>, start: f64) -> Option<(Rect, char)> {
    let is_letter_sized = |bounds: &Rect| {
        (0.4..2.0).contains(&bounds.height())
            && bounds.x1 > start - GAP
            && (-0.5..1.5).contains(&bounds.center().y)
    };
    let symbol = |(bounds, lines): (Rect, Vec<Line>)| match SymbolSet::Text.compare(&lines) {
        Likeness::Is('○' | '×') | Likeness::Resembles('○' | '×' | '□' | '⌴' | '⌵') => None,
        Likeness::Is(symbol) => Some((bounds, symbol)),
        Likeness::Resembles(_) => Some((bounds, UNKNOWN)),
        Likeness::Nothing => None,
    };
    let sized = shapes.into_iter().filter(|it| is_letter_sized(&it.0));
    sized.filter_map(symbol).max_by(|a, b| a.0.x1.total_cmp(&b.0.x1))
}

/// Groups polylines that lie over one another, or within `gap` above one another.
fn shapes(polylines: Vec<Vec<Line>>, gap: f64) -> Vec<(Rect, Vec<Line>)> {
    let mut shapes: Vec<(Rect, Vec<Line>)> = Vec::new();
    for mut lines in polylines {
        let boxes = lines.iter().map(|it| Rect::from_points(it.p0, it.p1));
        let Some(mut bounds) = boxes.reduce(|all, one| all.union(one)) else {
            continue;
        };
        while let Some(at) = shapes.iter().position(|it| it.0.inflate(0.04, gap).overlaps(bounds)) {
            let (other_bounds, mut other_lines) = shapes.swap_remove(at);
            bounds = bounds.union(other_bounds);
            other_lines.append(&mut lines);
            lines = other_lines;
        }
        shapes.push((bounds, lines));
    }
    shapes
}
