//! Joins two words that stand one over the other: deviations, limits, classes or a fraction.

use kurbo::Rect;

use super::spelling::{self, SIGNS};
use super::{Phrase, SheetPhrases};
use crate::readers::recognise::ink::{Hand, Linework, is_parallel};

pub(super) fn join(words: SheetPhrases, linework: &Linework) -> Vec<Phrase> {
    let mut pairs = Vec::new();
    for (lower_at, lower) in words.iter().enumerate().filter(|(_, it)| it.has_digit()) {
        let above = Rect::new(lower.bounds.x0, 1.0, lower.bounds.x1, 3.2);
        for (upper_at, upper) in words.near(lower.axes, above) {
            let pair = Pair {
                upper,
                lower,
                place: lower.box_of(upper),
            };
            if pair.is_aligned() && pair.belongs_together(&words, linework) {
                pairs.push((pair.place.y0, upper_at, lower_at));
            }
        }
    }
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut left: Vec<Option<Phrase>> = words.into_list().into_iter().map(Some).collect();
    for (_, upper_at, lower_at) in pairs {
        if let Ok([upper @ Some(_), Some(lower)]) = left.get_disjoint_mut([upper_at, lower_at])
            && !lower.is_stack
            && let Some(upper) = upper.take_if(|it| !it.is_stack)
        {
            lower.text = format!("{}/{}", upper.text, lower.text).replace(' ', "");
            lower.bounds = lower.bounds.union(lower.box_of(&upper));
            lower.is_stack = true;
        }
    }
    left.into_iter().flatten().collect()
}

struct Pair<'a> {
    upper: &'a Phrase,
    lower: &'a Phrase,
    /// The upper word, in the axes of the lower.
    place: Rect,
}

impl Pair<'_> {
    fn is_aligned(&self) -> bool {
        let own = self.lower.bounds;
        let offsets = [
            self.place.x0 - own.x0,
            self.place.x1 - own.x1,
            self.place.center().x - own.center().x,
        ];
        let are_signed = [self.upper, self.lower]
            .iter()
            .all(|it| it.text.starts_with(SIGNS));
        let widest = if are_signed { 3.2 } else { 2.25 };
        self.lower.axes.reads_like(self.upper.axes)
            && !self.lower.shares_entity(self.upper)
            && (0.85..widest).contains(&self.place.y0)
            && (0.85..1.18).contains(&self.place.height())
            && offsets.iter().any(|offset| offset.abs() < 1.4)
    }

    fn belongs_together(&self, words: &SheetPhrases, linework: &Linework) -> bool {
        let texts = [&self.upper.text, &self.lower.text].map(String::as_str);
        let rule = self.rule_between(linework);
        if texts
            .iter()
            .all(|it| spelling::is_deviation(it) && !it.contains(['±', '/']))
        {
            let is_in_table = rule.is_some() && self.size_before(words).is_none();
            return texts.iter().any(|it| it.starts_with(SIGNS))
                && !is_in_table
                && !self.are_in_two_lines(words, Hand::Left);
        }
        if texts
            .iter()
            .all(|it| spelling::is_class(it) && !it.contains('/'))
        {
            let is_fit = texts[0].starts_with(char::is_uppercase)
                && texts[1].starts_with(char::is_lowercase);
            return is_fit && self.size_before(words).is_some();
        }
        match rule {
            Some(length) => length < 4.0 && spelling::is_fraction(texts[0], texts[1]),
            None if self.are_deviations_without_signs(words) => true,
            None => {
                spelling::are_close_limits(texts[0], texts[1])
                    && !self.are_ordinates(linework)
                    && !self.are_in_two_lines(words, Hand::Right)
            }
        }
    }

    /// The length of a line that is drawn between the two.
    fn rule_between(&self, linework: &Linework) -> Option<f64> {
        let axes = self.lower.axes;
        let middle = self.lower.bounds.center().x;
        let between = Rect::new(middle, 1.0, middle, self.place.y0.max(1.0));
        let is_between = |y: f64| (between.y0..=between.y1).contains(&y);
        let rules = linework.within(axes.box_on_sheet(between));
        rules
            .filter(|it| {
                is_parallel(it.direction, axes.along) && is_between(axes.to_local(it.from).y)
            })
            .map(|it| it.length / axes.height)
            .reduce(f64::max)
    }

    /// The number that the pair follows.
    fn size_before<'a>(&self, words: &'a SheetPhrases) -> Option<&'a Phrase> {
        let start = self.place.x0.min(0.0);
        let before = Rect::new(start - 2.0, 0.2, start - 0.05, self.place.y1 - 0.2);
        let mut found = words.near(self.lower.axes, before).map(|(_, word)| word);
        found.find(|it| {
            it.has_digit()
                && it.axes.reads_like(self.lower.axes)
                && self.lower.box_of(it).x0 < start - 0.5
        })
    }

    fn are_deviations_without_signs(&self, words: &SheetPhrases) -> bool {
        let is_small = |it: &Phrase| spelling::value(&it.text).is_some_and(|value| value < 1.0);
        let is_smaller = |size: &Phrase| size.axes.height > 1.1 * self.lower.axes.height;
        is_small(self.upper)
            && is_small(self.lower)
            && self.size_before(words).is_some_and(is_smaller)
    }

    /// Whether each has a word of its own beside it, as in the lines of a note.
    fn are_in_two_lines(&self, words: &SheetPhrases, hand: Hand) -> bool {
        [self.upper, self.lower].iter().all(|word| {
            let x = match hand {
                Hand::Left => word.bounds.x0 - 0.6,
                Hand::Right => word.bounds.x1 + 0.65,
            };
            let beside = Rect::from_center_size((x, 0.5), (1.0, 0.2));
            words.near(word.axes, beside).any(|(_, other)| {
                let place = word.box_of(other);
                let is_second_unit = hand == Hand::Right && spelling::is_number(&other.text);
                let is_level = place.y0.abs() < 0.2 && (place.y1 - 1.0).abs() < 0.2;
                place.overlaps(beside) && is_level && !is_second_unit
            })
        })
    }

    /// Whether each has a line of its own that runs up to it.
    fn are_ordinates(&self, linework: &Linework) -> bool {
        [self.upper, self.lower].iter().all(|word| {
            [word.bounds.x0 - 1.2, word.bounds.x1 + 1.2]
                .into_iter()
                .any(|x| {
                    let mut lines =
                        linework.near(word.axes.to_sheet((x, 0.5)), 0.25 * word.axes.height);
                    lines.any(|it| is_parallel(it.direction, word.axes.along))
                })
        })
    }
}
