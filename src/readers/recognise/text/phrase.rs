//! A piece of text in its place: at first a letter, later a word, and in the end a line.

use std::ops::Deref;
use std::sync::Arc;

use kurbo::{Point, Rect};

use crate::readers::recognise::ink::{Axes, Effort, RectIndex};
use crate::readers::scene::{EntityOrigin, TextEntity, TextRun};

#[derive(Debug, Clone)]
pub(crate) struct Phrase {
    pub(crate) text: String,
    pub(crate) axes: Axes,
    /// In `axes`. It reaches above 1 and below 0 where something is stacked.
    pub(crate) bounds: Rect,
    /// Whether the right side of `bounds` is a guess.
    pub(crate) is_estimated: bool,
    /// Whether it is one text over another, now written `upper/lower`.
    pub(crate) is_stack: bool,
    /// The symbol that a single glyph is shaped like, whatever letter it is.
    pub(crate) drawn_as: Option<char>,
    /// Whether the file has a space after it.
    pub(super) ends_word: bool,
    pub(crate) entity: Option<Arc<TextEntity>>,
    /// The position of its first run in the scene.
    run: usize,
}

impl Phrase {
    pub(super) fn of(run: &TextRun, position: usize) -> Option<Self> {
        let axes = Axes::of(run.place)?;
        let end = axes.to_local(run.place * Point::new(run.width, 0.0));
        let text = run.text.trim();
        (end.is_finite() && !text.is_empty()).then(|| Self {
            text: text.into(),
            axes,
            bounds: Rect::new(0.0, 0.0, end.x.max(0.0), 1.0),
            is_estimated: run.is_estimated,
            is_stack: false,
            drawn_as: None,
            ends_word: run.text.ends_with(' '),
            entity: run.entity.clone(),
            run: position,
        })
    }

    pub(crate) fn centre(&self) -> Point {
        self.axes.to_sheet(self.bounds.center())
    }

    pub(crate) fn on_sheet(&self) -> Rect {
        self.axes.box_on_sheet(self.bounds)
    }

    /// Another phrase's box in this one's axes.
    pub(crate) fn box_of(&self, other: &Self) -> Rect {
        self.axes.box_from(other.axes, other.bounds)
    }

    /// How far its true ends may be from those of `bounds`.
    pub(crate) fn slack(&self) -> f64 {
        if self.is_estimated {
            0.35 * self.bounds.width()
        } else {
            0.0
        }
    }

    pub(crate) fn has_digit(&self) -> bool {
        self.text.contains(|c: char| c.is_ascii_digit())
    }

    pub(crate) fn provenance(&self) -> EntityOrigin {
        let entity = self.entity.as_ref();
        entity.map(|it| it.provenance.clone()).unwrap_or_default()
    }

    /// Whether the two are lines of one text in the file.
    pub(crate) fn shares_entity(&self, other: &Self) -> bool {
        let entities = self.entity.as_ref().zip(other.entity.as_ref());
        entities.is_some_and(|(a, b)| Arc::ptr_eq(a, b))
    }

    pub(super) fn order(&self) -> (usize, f64, f64) {
        let run = if self.entity.is_some() { self.run } else { 0 };
        (run, -self.axes.origin.y, self.axes.origin.x)
    }

    /// Takes in the phrase that follows it. The axes are those of the first letter or digit.
    pub(super) fn absorb(&mut self, joint: &str, next: &Self) {
        if !self.text.contains(|c: char| c.is_ascii_alphanumeric()) && !next.is_stack {
            self.bounds = next.box_of(self);
            self.axes = next.axes;
        }
        self.bounds = self.bounds.union(self.box_of(next));
        self.text.extend([joint, &next.text]);
        self.is_estimated |= next.is_estimated;
        self.is_stack = false;
        self.drawn_as = None;
        self.ends_word = next.ends_word;
        if self.entity.is_none() {
            self.entity.clone_from(&next.entity);
        }
    }
}

/// Phrases that can be looked up by place.
pub(crate) struct SheetPhrases {
    list: Vec<Phrase>,
    index: RectIndex,
}

impl SheetPhrases {
    pub(super) fn new(list: Vec<Phrase>, effort: &Effort) -> Self {
        let index = RectIndex::new(list.iter().map(Phrase::on_sheet), effort);
        Self { list, index }
    }

    /// The phrases that may touch a box of some axes, with their positions.
    pub(crate) fn near(&self, axes: Axes, window: Rect) -> impl Iterator<Item = (usize, &Phrase)> {
        let found = self.index.touching(axes.box_on_sheet(window));
        found.map(|at| (at, &self.list[at]))
    }

    pub(super) fn into_list(self) -> Vec<Phrase> {
        self.list
    }
}

impl Deref for SheetPhrases {
    type Target = [Phrase];

    fn deref(&self) -> &[Phrase] {
        &self.list
    }
}
