//! Joins letters into words, and words into lines, by where they stand.

use kurbo::{Point, Rect, Size};

use super::spelling::{self, DIAMETERS, SIGNS};
use super::{Phrase, SheetPhrases, UNKNOWN};
use crate::readers::recognise::ink::{Enclosure, Linework, is_square_to, ring_radius};

// Gaps, in heights of letters.
const WITHIN_A_WORD: f64 = 0.27;
const BY_A_DECIMAL_MARK: f64 = 0.7;
const BETWEEN_WORDS: f64 = 1.2;
const WITHIN_A_CALLOUT: f64 = 1.7;

/// Signs that stand before a number, and need not sit on its baseline.
const PREFIXES: [char; 7] = ['□', '↧', '⌴', '⌵', '(', '[', UNKNOWN];

/// How one phrase follows another.
#[derive(Clone, Copy)]
struct Link {
    next: usize,
    joint: &'static str,
    distance: f64,
}

/// Where the second phrase stands from the first, in heights of the first's letters.
struct WordSpacing {
    gap: f64,
    /// From middle to middle.
    rise: f64,
    /// The height of the second's letters.
    size: f64,
}

impl WordSpacing {
    fn of(first: &Phrase, second: &Phrase) -> Self {
        let other = first.box_of(second);
        Self {
            gap: other.x0 - first.bounds.x1,
            rise: other.center().y - first.bounds.center().y,
            size: second.axes.height / first.axes.height,
        }
    }

    fn is_level(&self) -> bool {
        self.rise.abs() < 0.17 && (0.85..1.18).contains(&self.size)
    }
}

/// A sign starts a word of its own, since it may be the lower half of a stack.
pub(super) fn words(letters: SheetPhrases, linework: &Linework) -> Vec<Phrase> {
    chains(letters, WITHIN_A_WORD, |first, second, spacing| {
        let is_glyph = |it: &Phrase| !it.is_estimated;
        let overlap = 0.45 * first.bounds.width();
        let follows = is_glyph(first)
            && is_glyph(second)
            && !first.ends_word
            && spacing.is_level()
            && (-overlap..WITHIN_A_WORD).contains(&spacing.gap)
            && !second.text.starts_with(SIGNS);
        (follows && !is_parted(first, second, linework)).then_some("")
    })
}

/// Joins the two halves of a number that is set with room at its decimal mark.
pub(super) fn decimals(words: SheetPhrases) -> Vec<Phrase> {
    chains(words, BY_A_DECIMAL_MARK, |first, second, spacing| {
        let whole = spelling::unprefixed(first.text.trim_start_matches(SIGNS));
        let marks = |text: &str| text.matches(['.', ',']).count();
        let is_at_mark = whole.ends_with('.') || second.text.starts_with(['.', ',']);
        let is_one_number = is_at_mark
            && marks(whole) + marks(&second.text) == 1
            && spelling::is_number(&format!("{whole}{}", second.text));
        let is_near = spacing.is_level() && spacing.gap < BY_A_DECIMAL_MARK;
        let is_unspaced = !first.is_estimated && (!first.ends_word || whole == "0");
        (is_one_number && is_near && is_unspaced).then_some("")
    })
}

/// Joins a sign to the number after it.
pub(super) fn signs(words: SheetPhrases) -> Vec<Phrase> {
    chains(words, 1.0, |first, second, spacing| {
        let is_sign = first.text.strip_prefix(SIGNS) == Some("");
        let is_near = spacing.rise.abs() < 0.4 && (-0.3..1.0).contains(&spacing.gap);
        (is_sign && is_near && spelling::is_number(&second.text)).then(|| space_for(first, spacing))
    })
}

pub(super) fn lines(words: SheetPhrases, linework: &Linework) -> Vec<Phrase> {
    chains(words, WITHIN_A_CALLOUT, |first, second, spacing| {
        let joint = if first.is_estimated && second.entity.is_some() {
            joint_of_texts(first, second, spacing)
        } else {
            joint_of_words(first, second, spacing)
        };
        joint.filter(|_| {
            !is_parted(first, second, linework) && !is_by_balloon(first, spacing, linework)
        })
    })
}

fn space_for(first: &Phrase, spacing: &WordSpacing) -> &'static str {
    if spacing.gap < WITHIN_A_WORD && !first.ends_word {
        ""
    } else {
        " "
    }
}

fn is_prefix(text: &str) -> bool {
    text.strip_prefix(DIAMETERS).or(text.strip_prefix(PREFIXES)) == Some("")
}

/// Whether a text can only be the rest of the callout before it.
fn is_tolerance(text: &str) -> bool {
    let is_signed = text.starts_with(SIGNS) || text.contains('/');
    (is_signed && spelling::is_deviation(text))
        || (spelling::is_class(text) && !spelling::may_stand_alone(text))
}

fn joint_of_words(first: &Phrase, second: &Phrase, spacing: &WordSpacing) -> Option<&'static str> {
    let is_bracket = |it: &Phrase| ["(", ")", "[", "]"].contains(&it.text.as_str());
    let leads = is_prefix(&first.text);
    let completes =
        second.is_stack || is_tolerance(&second.text) || is_bracket(second) || second.text == "°";
    // Brackets round a stack are much larger than its digits.
    let scale = if is_bracket(first) {
        spacing.size.min(1.0)
    } else {
        1.0
    };
    let is_loose = leads || completes || first.is_stack;
    // A class may stand a line higher than its size, beside the upper deviation.
    let is_class = spelling::is_class(&second.text) && spelling::is_plain_size(&first.text);
    let highest = if is_class { 1.9 } else { 1.15 };
    let is_in_line = if is_loose {
        (-1.15..highest).contains(&spacing.rise) && (0.3..3.0).contains(&spacing.size)
    } else {
        spacing.rise.abs() < 0.33 && (0.62..1.6).contains(&spacing.size)
    };
    let widest = if is_loose {
        WITHIN_A_CALLOUT * scale
    } else {
        BETWEEN_WORDS
    };
    if !is_in_line || !(-0.6..widest).contains(&spacing.gap) {
        return None;
    }
    // Two numbers side by side are two sizes, and together would read as limits.
    let is_complete = spelling::is_plain_size(&first.text)
        || first.is_stack
        || (first.text.ends_with(char::is_numeric) && spacing.gap > 0.7);
    if is_complete && (spelling::is_plain_size(&second.text) || second.text.starts_with(DIAMETERS))
    {
        return None;
    }
    Some(match second.text.as_str() {
        ")" | "]" | "°" => "",
        "(" | "[" => " ",
        _ if leads => "",
        _ if second.is_stack || (completes && !spacing.is_level()) => " ",
        _ if first.text.ends_with(char::is_numeric)
            && second.text.starts_with(char::is_numeric) =>
        {
            " "
        }
        _ => space_for(first, spacing),
    })
}

/// A file's own texts are whole, unless a dimension was exploded into them.
fn joint_of_texts(first: &Phrase, second: &Phrase, spacing: &WordSpacing) -> Option<&'static str> {
    let slack = first.slack();
    if first.shares_entity(second) || !(-slack - 0.5..slack + 1.2).contains(&spacing.gap) {
        return None;
    }
    if is_prefix(&first.text) && spacing.rise.abs() < 0.9 && second.has_digit() {
        return Some("");
    }
    let ends_in_number = first
        .text
        .ends_with(|c: char| c.is_ascii_digit() || c == '°');
    let is_beside =
        ends_in_number && spacing.rise.abs() < 1.3 && (0.3..1.2).contains(&spacing.size);
    // In a table, `1` beside `A3` is a quantity and a material.
    let is_evident = second.is_stack
        || spacing.size < 0.9
        || second.text.starts_with(SIGNS)
        || first.text.contains(DIAMETERS);
    if is_beside && is_evident && (second.is_stack || is_tolerance(&second.text)) {
        return Some(" ");
    }
    let block = |it: &Phrase| it.entity.as_ref().filter(|it| it.tag.is_empty())?.insert;
    let are_fragments = block(first).is_some() && block(first) == block(second);
    let is_close = spacing.is_level() && spacing.gap < slack + 0.6;
    let are_numbers =
        first.text.ends_with(char::is_numeric) && second.text.starts_with(char::is_numeric);
    let joint = if are_numbers || first.text.chars().count() > 4 {
        " "
    } else {
        ""
    };
    let are_sizes = spelling::is_plain_size(&first.text) && spelling::is_plain_size(&second.text);
    (are_fragments && is_close && !are_sizes).then_some(joint)
}

/// Whether the wall of a frame or a table stands between the two. Other lines may cross a callout.
fn is_parted(first: &Phrase, second: &Phrase, linework: &Linework) -> bool {
    let other = first.box_of(second);
    let from = first.bounds.x1 - first.slack() - 0.25;
    let between = Rect::new(from, 0.5, other.x0 + 0.25, 0.5).abs();
    let mut crossing = linework.within(first.axes.box_on_sheet(between));
    if !crossing.any(|it| is_square_to(it.direction, first.axes.along)) {
        return false;
    }
    let inside = Point::new(from.max(first.bounds.x0 + 0.1) - 0.05, 0.5);
    let cell = Enclosure::around(linework, first.axes, inside, Size::new(60.0, 6.0));
    let Some(Enclosure { rect, axes }) = cell.filter(|it| it.rect.x1 <= between.x1) else {
        return false;
    };
    let middle = axes.to_sheet((rect.x1, 0.5));
    let wall = linework.reach(middle, axes.up(), 0.0) + linework.reach(middle, -axes.up(), 0.0);
    let is_frame =
        rect.height() < 3.3 && wall < 9.0 * axes.height && rect.x0 > first.bounds.x0 - 9.0;
    let is_one_callout = is_prefix(&first.text) || second.is_stack || is_tolerance(&second.text);
    let are_digits =
        first.text.ends_with(char::is_alphanumeric) && second.text.starts_with(char::is_numeric);
    let is_apart = other.x0 - first.bounds.x1 >= WITHIN_A_WORD || first.is_estimated;
    (is_apart && !is_one_callout) || (is_frame && !are_digits && !is_tolerance(&second.text))
}

/// Whether the ring of a balloon passes between the two.
fn is_by_balloon(first: &Phrase, spacing: &WordSpacing, linework: &Linework) -> bool {
    let gap = Rect::new(first.bounds.x1, 0.5, first.bounds.x1 + spacing.gap, 0.5);
    let mut crossing = linework.within(first.axes.box_on_sheet(gap));
    let is_ring = |radius: f64| {
        let centre = Point::new(
            gap.center().x + radius,
            0.5 + spacing.rise * f64::from(radius > 0.0),
        );
        ring_radius(
            linework,
            first.axes,
            centre,
            0.7 * radius.abs()..=1.4 * radius.abs(),
        )
        .is_some()
    };
    spacing.gap > 0.4
        && crossing.next().is_some()
        && [-2.0, -1.3, 1.3, 2.0].into_iter().any(is_ring)
}

/// Joins each phrase to the nearest one after it for which `joint` gives what goes between.
fn chains(
    phrases: SheetPhrases,
    widest: f64,
    joint: impl Fn(&Phrase, &Phrase, &WordSpacing) -> Option<&'static str>,
) -> Vec<Phrase> {
    let mut links: Vec<(usize, Link)> = Vec::new();
    for (at, first) in phrases.iter().enumerate() {
        let end = first.bounds.x1;
        let window = Rect::new(
            end - 0.3,
            first.bounds.y0 - 0.7,
            end + first.slack() + widest,
            first.bounds.y1 + 0.9,
        );
        for (next, second) in phrases.near(first.axes, window) {
            let is_after = first.box_of(second).x0 > first.bounds.x0 + 0.02;
            if !is_after || !first.axes.reads_like(second.axes) {
                continue;
            }
            let spacing = WordSpacing::of(first, second);
            if let Some(joint) = joint(first, second, &spacing) {
                let distance = (spacing.gap.max(-0.1) + spacing.rise.abs()) * first.axes.height;
                links.push((
                    at,
                    Link {
                        next,
                        joint,
                        distance,
                    },
                ));
            }
        }
    }
    links.sort_by(|a, b| a.1.distance.total_cmp(&b.1.distance));
    let mut onward = vec![None; phrases.len()];
    let mut is_continuation = vec![false; phrases.len()];
    for (at, link) in links {
        if onward[at].is_none() && !is_continuation[link.next] {
            onward[at] = Some(link);
            is_continuation[link.next] = true;
        }
    }
    // Text round a circle has no start, so the continuations are tried too.
    let mut starts: Vec<usize> = (0..phrases.len()).collect();
    starts.sort_by_key(|&at| is_continuation[at]);
    let mut left: Vec<Option<Phrase>> = phrases.into_list().into_iter().map(Some).collect();
    let mut joined = Vec::new();
    for mut at in starts {
        let Some(mut phrase) = left[at].take() else {
            continue;
        };
        while let Some(link) = onward[at]
            && let Some(next) = left[link.next].take()
        {
            phrase.absorb(link.joint, &next);
            at = link.next;
        }
        joined.push(phrase);
    }
    joined
}
