//! Writes text on a canvas.

use kurbo::Affine;

use super::canvas::Canvas;
use super::fonts::{UsedFonts, Weight};

impl Canvas {
    /// Writes one line. `place` is from a frame with its start at the origin, and a font size of 1.
    pub(super) fn text(
        &mut self,
        fonts: &mut UsedFonts,
        place: Affine,
        weight: Weight,
        text: &str,
    ) {
        self.operator(&[], "BT");
        self.matrix(place, "Tm");
        let codes: Vec<_> = text.chars().map(|it| fonts.encode(it, weight)).collect();
        for run in codes.chunk_by(|a, b| a.0 == b.0) {
            let font = run[0].0;
            let digits = font.hex_digits();
            self.write(format_args!("/{font} 1 Tf <"));
            for (_, code) in run {
                self.write(format_args!("{code:0digits$X}"));
            }
            self.operator(&[], "> Tj");
        }
        self.operator(&[], "ET");
    }
}
