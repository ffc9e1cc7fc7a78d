//! A number in a shape, which is the same on the drawing and in the listing.

use kurbo::{Affine, BezPath};

use super::canvas::{Canvas, Colour, Painting};
use super::fonts::{self, CAPITALS, UsedFonts, Weight};
use crate::readers::picture::balloons;
use crate::report::VerdictMark;

pub(super) const RED: Colour = Colour([0xc0, 0x18, 0x1b]);
pub(super) const AMBER: Colour = Colour([0xa8, 0x62, 0x00]);
pub(super) const GREEN: Colour = Colour([0x17, 0x69, 0x2f]);
pub(super) const BLUE: Colour = Colour([0x1d, 0x4f, 0xb3]);
const VIOLET: Colour = Colour([0x7b, 0x2c, 0xa8]);

#[derive(Debug, Clone, Copy)]
pub(super) enum Badge {
    Finding(usize, VerdictMark),
    Unread(usize),
}

impl Badge {
    pub(super) fn label(self) -> String {
        match self {
            Self::Finding(number, _) => number.to_string(),
            Self::Unread(number) => format!("U{number}"),
        }
    }

    pub(super) fn colour(self) -> Colour {
        match self {
            Self::Finding(_, VerdictMark::Fail) => RED,
            Self::Finding(_, VerdictMark::Warning) => AMBER,
            Self::Finding(_, VerdictMark::Waived) => Colour::GREY,
            Self::Finding(..) => BLUE,
            Self::Unread(_) => VIOLET,
        }
    }

    /// `place` is from a frame with the badge at its origin, within [`balloons::RADIUS`].
    pub(super) fn draw(self, canvas: &mut Canvas, fonts: &mut UsedFonts, place: Affine) {
        let label = self.label();
        let (class, size) = match self {
            Self::Finding(_, mark) => (mark.class(), balloons::font_size(&label)),
            // The letter is wider than a digit.
            Self::Unread(_) => ("unread", 0.8 * balloons::font_size(&label)),
        };
        let (fill, ink) = match self {
            Self::Finding(_, VerdictMark::Fail | VerdictMark::Warning) => {
                (self.colour(), Colour::WHITE)
            }
            _ => (Colour::WHITE, self.colour()),
        };
        canvas.save();
        canvas.transform(place);
        canvas.set_pen(self.colour(), 2.2);
        if matches!(
            self,
            Self::Unread(_) | Self::Finding(_, VerdictMark::Waived)
        ) {
            canvas.set_dashes(&[3.0, 4.5]);
        }
        canvas.set_fill(fill);
        let outline = BezPath::from_svg(balloons::outline(class)).unwrap_or_default();
        canvas.paint(&outline, Painting::FillAndStroke);
        let corner = (-fonts::width(&label, Weight::Bold) / 2.0, -CAPITALS / 2.0);
        let centred = Affine::scale(size) * Affine::translate(corner);
        canvas.set_fill(ink);
        canvas.text(fonts, centred, Weight::Bold, &label);
        canvas.restore();
    }
}
