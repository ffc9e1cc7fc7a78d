//! The number after `×` in `Ø5H7×10` or `M8-6g×30`: a hole's depth, or a pin's length.

use super::node::{CalloutNode, Rule};
use super::number::WrittenNumber;
use super::unit::NumberUnit;
use super::{Shape, Size, Unreadable, shape, tolerance};

/// Reads the extent of a `size` or a `thread`. `is_hole` is `None` where nothing tells.
pub(super) fn read(
    owner: &CalloutNode,
    is_hole: Option<bool>,
    unit: NumberUnit,
) -> Result<Option<Size>, Unreadable> {
    let mut extents = owner.children(Rule::extent);
    let Some(node) = extents.next() else {
        return Ok(None);
    };
    let Some(is_hole) = is_hole.filter(|_| extents.next().is_none()) else {
        return Err(owner.error(
            "could hold a count, a depth or two sizes; \
             write `4X Ø10` or `Ø10 ↧20`, or each size by itself",
        ));
    };
    let value = tolerance::read(&node, unit, &[])?;
    if value.deviations.is_none() {
        check_spelling(owner, &node)?;
    }
    Ok(Some(Size {
        shape: if is_hole { Shape::Depth } else { Shape::Linear },
        role: shape::role(&node, value.deviations.is_some())?,
        ..Size::from(value)
    }))
}

/// A Latin `x` before one digit may also start a count, `Ø6 H7 x4`, or a shaft's class, `Ø30H8x8`.
fn check_spelling(owner: &CalloutNode, node: &CalloutNode) -> Result<(), Unreadable> {
    let number = WrittenNumber::first_in(node)?.text;
    let after_space = node.text_before().ends_with(' ');
    let depth = format!("a depth, `↧{number}`,");
    match node.text().as_bytes() {
        [b'x' | b'X', b'2'..=b'9'] if after_space => {
            Err(owner.ambiguous(&depth, &format!("a count, `{number}X`")))
        }
        [b'x', b'5'..=b'9'] if owner.has(Rule::fit) => {
            let fit = format!("a fit, `{}/x{number}`", owner.text_of(Rule::fit));
            Err(owner.ambiguous(&format!("a hole with {depth}"), &fit))
        }
        _ => Ok(()),
    }
}
