//! Symbols that are drawn as lines beside a number: Ø, the depth sign, brackets and the like.

use kurbo::{Line, ParamCurveNearest, Point, Rect};

use super::{Phrase, SheetPhrases, UNKNOWN};
use crate::readers::recognise::ink::{Hand, Likeness, Linework, SymbolSet};

/// The most symbols in a row, as in `( ⌴ Ø`.
const IN_A_ROW: usize = 3;

/// The widest gap between a symbol and its number, in heights of letters.
const GAP: f64 = 1.3;

/// The longest text between two brackets.
const BRACKETED: f64 = 25.0;

/// Lines that lie together, in the axes of the word beside them.
struct Blot {
    bounds: Rect,
    lines: Vec<Line>,
}

/// The words, and a word for each symbol that is drawn beside one.
pub(super) fn add(words: SheetPhrases, linework: &Linework) -> Vec<Phrase> {
    let mut symbols = Vec::new();
    for word in words
        .iter()
        .filter(|it| it.has_digit() || it.text.starts_with('Ø'))
    {
        for hand in [Hand::Left, Hand::Right] {
            let next = |last: &Phrase| beside(last, hand, &words, linework);
            symbols.extend(std::iter::successors(next(word), next).take(IN_A_ROW));
        }
    }
    // Both numbers of a stack find the symbol that stands beside them.
    let symbols = SheetPhrases::new(symbols, &linework.effort);
    let is_first = |&(at, symbol): &(usize, &Phrase)| {
        let middle = Rect::from_center_size(symbol.bounds.center(), (0.01, 0.01));
        let mut twins = symbols.near(symbol.axes, middle);
        twins.all(|(other, twin)| other >= at || twin.text != symbol.text)
    };
    let firsts = symbols
        .iter()
        .enumerate()
        .filter(is_first)
        .map(|(_, it)| it);
    let mut words = words.into_list();
    words.extend(firsts.filter(|it| is_paired(it, &symbols)).cloned());
    words
}

/// A lone bracket is a piece of the part.
fn is_paired(symbol: &Phrase, symbols: &SheetPhrases) -> bool {
    let (partner, reach) = match symbol.text.as_str() {
        "(" => (")", BRACKETED),
        "[" => ("]", BRACKETED),
        ")" => ("(", -BRACKETED),
        "]" => ("[", -BRACKETED),
        _ => return true,
    };
    let mut in_line = symbols.near(symbol.axes, Rect::new(0.0, 0.4, reach, 0.6).abs());
    in_line.any(|(_, it)| it.text == partner && symbol.box_of(it).y0.abs() < 0.2)
}

fn beside(word: &Phrase, hand: Hand, words: &SheetPhrases, linework: &Linework) -> Option<Phrase> {
    let Rect { x0, x1, .. } = word.bounds;
    let (edge, window) = match hand {
        Hand::Left => (x0, Rect::new(x0 - GAP - 2.4, -2.2, x0 + 0.35, 3.2)),
        Hand::Right => (x1, Rect::new(x1 - 0.2, -2.2, x1 + GAP + 0.7, 3.2)),
    };
    let polylines = linework.polylines_inside(word.axes, window);
    let gap = |blot: &Blot| (edge - blot.bounds.x1).max(blot.bounds.x0 - edge);
    let nearest = |apart| {
        let near = blots(polylines.clone(), apart)
            .into_iter()
            .filter(|it| gap(it) < GAP);
        let symbols = near.filter_map(|blot| Some((blot.symbol(hand)?, blot)));
        symbols.min_by(|a, b| gap(&a.1).total_cmp(&gap(&b.1)))
    };
    // The parts of ± do not touch, but nor may a symbol take in the arrowhead under it.
    let (symbol, Blot { bounds, .. }) = nearest(0.03).or_else(|| nearest(0.3))?;
    let between = Rect::new(bounds.center().x, 0.3, edge, 0.7).abs();
    let is_in_the_way = |other: &Phrase| {
        let other = word.box_of(other);
        other.overlaps(between) && (other.x0 < x0 - 0.2 || other.x1 > x1 + 0.2)
    };
    if words
        .near(word.axes, between)
        .any(|(_, it)| is_in_the_way(it))
    {
        return None;
    }
    let baseline = if symbol == '°' {
        0.0
    } else {
        bounds.center().y - 0.5
    };
    let mut phrase = word.clone();
    phrase.text = symbol.into();
    phrase.axes.origin = word.axes.to_sheet((bounds.x0, baseline));
    phrase.bounds = Rect::new(0.0, 0.0, bounds.width(), 1.0);
    phrase.is_estimated = false;
    phrase.ends_word = false;
    Some(phrase)
}

impl Blot {
    fn symbol(&self, hand: Hand) -> Option<char> {
        let height = self.bounds.height();
        if let Some(bracket) = self.bracket(hand) {
            return Some(bracket);
        }
        let middle = self.bounds.center().y;
        if hand == Hand::Right {
            let is_raised = (0.15..0.6).contains(&height) && (0.55..1.2).contains(&middle);
            return (is_raised && SymbolSet::Text.compare(&self.lines) == Likeness::Is('○'))
                .then_some('°');
        }
        if !(0.4..2.0).contains(&height) || !(-0.5..1.5).contains(&middle) {
            return None;
        }
        match SymbolSet::Text.compare(&self.lines) {
            Likeness::Is('○' | '×') | Likeness::Resembles('○' | '×' | '□' | '⌴' | '⌵') => {
                None
            }
            Likeness::Is(symbol) => Some(symbol),
            Likeness::Resembles(_) => Some(UNKNOWN),
            Likeness::Nothing => None,
        }
    }

    /// A tall and narrow stroke whose two ends lean towards the word.
    fn bracket(&self, hand: Hand) -> Option<char> {
        let Rect { x0, y0, x1, y1 } = self.bounds;
        let slimness = self.bounds.width() / self.bounds.height();
        let length: f64 = self.lines.iter().map(|line| line.length()).sum();
        let is_one_stroke = length < self.bounds.height() + 2.2 * self.bounds.width();
        if y0 > 0.05 || y1 < 0.9 || !(0.04..0.4).contains(&slimness) || !is_one_stroke {
            return None;
        }
        let inner = if hand == Hand::Left { x1 } else { x0 };
        let mut ends = self.lines.iter().flat_map(|line| [line.p0, line.p1]);
        let is_tip = |y: f64| {
            ends.clone()
                .any(|end| (end.x - inner).hypot(end.y - y) < 0.08)
        };
        let middle = Point::new(x0 + x1 - inner, y0.midpoint(y1));
        let has_back = self
            .lines
            .iter()
            .any(|line| line.nearest(middle, 0.0).distance_sq < 0.003);
        if !is_tip(y0) || !is_tip(y1) || !has_back {
            return None;
        }
        let is_square = ends.any(|end| (end.x - (x0 + x1 - inner)).hypot(end.y - y0) < 0.03);
        Some(match (hand, is_square) {
            (Hand::Left, true) => '[',
            (Hand::Left, false) => '(',
            (Hand::Right, true) => ']',
            (Hand::Right, false) => ')',
        })
    }
}

/// Groups polylines that lie over one another, or within `apart` above one another.
fn blots(polylines: Vec<Vec<Line>>, apart: f64) -> Vec<Blot> {
    let mut blots: Vec<Blot> = Vec::new();
    for mut lines in polylines {
        let boxes = lines.iter().map(|it| Rect::from_points(it.p0, it.p1));
        let Some(mut bounds) = boxes.reduce(|all, one| all.union(one)) else {
            continue;
        };
        while let Some(at) = blots
            .iter()
            .position(|it| it.bounds.inflate(0.04, apart).overlaps(bounds))
        {
            let mut other = blots.swap_remove(at);
            bounds = bounds.union(other.bounds);
            other.lines.append(&mut lines);
            lines = other.lines;
        }
        blots.push(Blot { bounds, lines });
    }
    blots
}
