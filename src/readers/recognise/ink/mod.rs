//! The lines of a scene, and the small shapes that they make.

mod arrowhead;
mod axes;
mod cell;
mod corner;
mod linework;
mod rect_index;
mod symbol;

pub(super) use self::arrowhead::{Arrowhead, Pointers};
pub(super) use self::axes::{Axes, distance_to, is_parallel, is_square_to};
pub(super) use self::cell::{Enclosure, Hand, ring_radius};
pub(super) use self::corner::{Corner, corners};
pub(super) use self::linework::{Linework, Segment};
pub(super) use self::rect_index::{Effort, RectIndex};
pub(super) use self::symbol::{Likeness, SymbolSet, middle_lines};
