//! Finds what lies near a place, without going through everything.

use std::cell::Cell;
use std::rc::Rc;

use kurbo::Rect;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

/// Coordinates beyond this would overflow the tree's arithmetic, and no drawing has them.
const FARTHEST: f64 = 1e15;

/// How many more neighbours may be looked at. Marks piled on one spot would take quadratic time.
#[derive(Clone)]
pub(crate) struct Effort(Rc<Cell<usize>>);

impl Effort {
    pub(crate) fn new(steps: usize) -> Self {
        Self(Rc::new(Cell::new(steps)))
    }

    /// If so, searches have come back incomplete, and the reading must be thrown away.
    pub(crate) fn is_spent(&self) -> bool {
        self.0.get() == 0
    }

    pub(crate) fn step(&self) -> bool {
        self.0.set(self.0.get().saturating_sub(1));
        !self.is_spent()
    }
}

/// Boxes by their positions in a list.
pub(crate) struct RectIndex {
    tree: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
    effort: Effort,
}

impl RectIndex {
    pub(crate) fn new(boxes: impl IntoIterator<Item = Rect>, effort: &Effort) -> Self {
        let usable = (0..).zip(boxes).filter(|(_, rect)| is_usable(*rect));
        let entries = usable.map(|(at, rect)| GeomWithData::new(envelope(rect).into(), at));
        Self {
            tree: RTree::bulk_load(entries.collect()),
            effort: effort.clone(),
        }
    }

    /// The positions of the boxes that touch `rect`.
    pub(crate) fn touching(&self, rect: Rect) -> impl Iterator<Item = usize> + '_ {
        let found = self.tree.locate_in_envelope_intersecting(envelope(rect));
        found
            .take_while(|_| self.effort.step())
            .map(|entry| entry.data)
    }
}

fn is_usable(rect: Rect) -> bool {
    let sides = [rect.x0, rect.y0, rect.x1, rect.y1];
    sides.iter().all(|side| side.abs() < FARTHEST)
}

fn envelope(rect: Rect) -> AABB<[f64; 2]> {
    let rect = if is_usable(rect) {
        rect
    } else {
        Rect::new(FARTHEST, FARTHEST, FARTHEST, FARTHEST)
    };
    AABB::from_corners([rect.x0, rect.y0], [rect.x1, rect.y1])
}
