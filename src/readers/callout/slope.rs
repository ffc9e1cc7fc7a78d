//! The angle of a chamfer or a countersink, and its likeness to a count of angles.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::node::{CalloutNode, Rule};
use super::number::WrittenNumber;
use super::tolerance::{self, TolerancedValue};
use super::unit::{NumberUnit, tidy_angle};
use super::{Shape, Size, Unreadable};

/// The angle in `2×45°`, `45°×2` or `⌵ Ø12 X 90`.
pub(super) struct Slope {
    angle: TolerancedValue,
    /// As written, with its degree sign.
    text: String,
}

impl Slope {
    /// The slope of a `size`, if it has one.
    pub(super) fn find(size: &CalloutNode) -> Result<Option<Self>, Unreadable> {
        let is_slope = |part: &CalloutNode| {
            matches!(
                part.rule(),
                Rule::slope | Rule::slope_first | Rule::bare_slope
            )
        };
        let mut slopes = size.parts().filter(is_slope);
        let Some(node) = slopes.next() else {
            return Ok(None);
        };
        if slopes.next().is_some() {
            return Err(size.error("has two angles for one size; write each callout by itself"));
        }
        let sign = if node.rule() == Rule::bare_slope {
            "°"
        } else {
            ""
        };
        Ok(Some(Self {
            angle: tolerance::read(&node, NumberUnit::Degree, &[])?,
            text: format!("{}{sign}", node.text_of(Rule::value)),
        }))
    }

    /// Makes the slope part of `size`. One with a tolerance is returned as a size of its own.
    pub(super) fn apply(
        self,
        node: &CalloutNode,
        size: &mut Size,
    ) -> Result<Option<Size>, Unreadable> {
        let angle = Size {
            shape: Shape::Angle,
            ..Size::from(self.angle)
        };
        if let Some(count) = self.count_of_angles(node, size)? {
            *size = Size {
                count: Some(count),
                role: size.role,
                note: size.note.take(),
                ..angle
            };
            return Ok(None);
        }
        if angle.upper.is_some() {
            return Ok(Some(Size {
                count: size.count,
                ..angle
            }));
        }
        size.note = Some(match &size.note {
            Some(words) => format!("×{} {words}", self.text),
            None => format!("×{}", self.text),
        });
        Ok(None)
    }

    /// `3×120°` is three angles, since a chamfer is under 90°. `6×60°` could be either.
    fn count_of_angles(&self, node: &CalloutNode, size: &Size) -> Result<Option<u32>, Unreadable> {
        if size.shape != Shape::Chamfer || node.has(Rule::chamfer) {
            return Ok(None);
        }
        let number = WrittenNumber::first_in(node)?;
        let count = number
            .as_count()
            .filter(|_| size.count.is_none() && size.upper.is_none());
        let is_chamfer = self.angle.nominal < tidy_angle(FRAC_PI_2);
        let fills_circle =
            |count| tidy_angle(f64::from(count) * self.angle.nominal) == tidy_angle(TAU);
        match count {
            Some(count) if !is_chamfer => Ok(Some(count)),
            Some(count) if fills_circle(count) => Err(node.ambiguous(
                &format!("a chamfer, `{count}.0×{}`,", self.text),
                &format!("a count of angles, `{count}X {}`", self.text),
            )),
            _ if is_chamfer => Ok(None),
            _ => {
                Err(node
                    .error("is no chamfer, which is under 90°; write a countersink as `⌵ Ø12×90°`"))
            }
        }
    }
}
