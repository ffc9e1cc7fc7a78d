//! Finds what lies near a place, without going through everything.

use std::cell::Cell;
use std::rc::Rc;

use kurbo::Rect;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{RTree, RTreeNode, RTreeObject};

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
///
/// It is an R-tree, written out depth first. A search is then one loop, which skips what is under
/// each box that it misses.
pub(crate) struct RectIndex {
    nodes: Vec<IndexNode>,
    effort: Effort,
}

struct IndexNode {
    bounds: Rect,
    content: NodeContent,
}

#[derive(Clone, Copy)]
enum NodeContent {
    /// The position of a box in the list.
    Position(u32),
    /// So many of the nodes that follow.
    Nodes(u32),
}

type TreeNode = RTreeNode<GeomWithData<Rectangle<[f64; 2]>, u32>>;

impl RectIndex {
    pub(crate) fn new(boxes: impl IntoIterator<Item = Rect>, effort: &Effort) -> Self {
        let usable = (0..).zip(boxes).filter(|(_, rect)| is_usable(*rect));
        let entries = usable.map(|(at, rect)| {
            let corners = Rectangle::from_corners([rect.x0, rect.y0], [rect.x1, rect.y1]);
            GeomWithData::new(corners, at)
        });
        let tree = RTree::bulk_load(entries.collect());
        let mut nodes = Vec::with_capacity(2 * tree.size());
        write_out(tree.root().children(), &mut nodes);
        Self {
            nodes,
            effort: effort.clone(),
        }
    }

    /// The positions of the boxes that touch `rect`.
    pub(crate) fn touching(&self, rect: Rect) -> impl Iterator<Item = usize> + '_ {
        let mut next = if is_usable(rect) { 0 } else { self.nodes.len() };
        let rect = rect.abs();
        std::iter::from_fn(move || {
            while let Some(&IndexNode { bounds, content }) = self.nodes.get(next) {
                next += 1;
                // Without a branch for each side, which the processor could not predict.
                let touches = (bounds.x0 <= rect.x1)
                    & (rect.x0 <= bounds.x1)
                    & (bounds.y0 <= rect.y1)
                    & (rect.y0 <= bounds.y1);
                match content {
                    NodeContent::Position(at) if touches => {
                        return self.effort.step().then_some(at as usize);
                    }
                    NodeContent::Nodes(count) if !touches => next += count as usize,
                    _ => {}
                }
            }
            None
        })
    }
}

fn write_out(children: &[TreeNode], nodes: &mut Vec<IndexNode>) {
    for child in children.iter().rev() {
        let envelope = child.envelope();
        let [x0, y0] = envelope.lower();
        let [x1, y1] = envelope.upper();
        let bounds = Rect::new(x0, y0, x1, y1);
        let own = nodes.len();
        let content = match child {
            RTreeNode::Leaf(entry) => NodeContent::Position(entry.data),
            RTreeNode::Parent(_) => NodeContent::Nodes(0),
        };
        nodes.push(IndexNode { bounds, content });
        if let RTreeNode::Parent(parent) = child {
            write_out(parent.children(), nodes);
            nodes[own].content = NodeContent::Nodes((nodes.len() - own - 1) as u32);
        }
    }
}

fn is_usable(rect: Rect) -> bool {
    let sides = [rect.x0, rect.y0, rect.x1, rect.y1];
    sides.iter().all(|side| side.abs() < FARTHEST)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// Whole numbers make boxes that only share an edge.
    fn rect() -> impl Strategy<Value = Rect> {
        let sides = [0..40_u8, 0..40, 0..6, 0..6];
        sides.prop_map(|sides| {
            let [x, y, width, height] = sides.map(f64::from);
            Rect::new(x, y, x + width, y + height)
        })
    }

    proptest! {
        #[test]
        fn a_search_finds_what_going_through_everything_finds(
            boxes in prop::collection::vec(rect(), 0..100),
            window in rect(),
        ) {
            let index = RectIndex::new(boxes.iter().copied(), &Effort::new(usize::MAX));
            let mut found: Vec<usize> = index.touching(window).collect();
            found.sort_unstable();
            let expected = (0..boxes.len()).filter(|&at| boxes[at].overlaps(window));
            prop_assert_eq!(found, expected.collect::<Vec<_>>());
        }
    }
}
