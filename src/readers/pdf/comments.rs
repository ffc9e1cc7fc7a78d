//! The unseen comments that carry the text of letters drawn as lines, such as those of SHX fonts.

use std::f64::consts::FRAC_PI_2;

use hayro_interpret::RectExt;
use hayro_interpret::hayro_syntax::object::dict::keys::{
    ANNOTS, AP, BORDER, CONTENTS, RECT, SUBTYPE,
};
use hayro_interpret::hayro_syntax::object::{self, Array, Dict, Name};
use hayro_interpret::hayro_syntax::page::Page;
use kurbo::{Affine, Rect};

use crate::readers::scene::TextRun;
use crate::readers::symbol_fonts;

/// The share of a comment's height that its capitals take.
const CAPITALS: f64 = 0.75;

pub(super) fn stroked_texts(page: &Page, to_paper: Affine) -> Vec<TextRun> {
    let Some(comments) = page.raw().get::<Array>(ANNOTS) else {
        return Vec::new();
    };
    let run = |comment: Dict| {
        let text = decode(comment.get::<object::String>(CONTENTS)?.as_bytes());
        let bounds = comment.get::<object::Rect>(RECT)?.to_kurbo();
        Some(fitted(text, to_paper.transform_rect_bbox(bounds)))
    };
    let unseen = comments.iter::<Dict>().filter(is_unseen_box);
    unseen.filter_map(run).collect()
}

fn is_unseen_box(comment: &Dict) -> bool {
    let subtype = comment.get::<Name>(SUBTYPE);
    let is_box = subtype.is_some_and(|subtype| *subtype == *b"Square");
    let border = comment.get::<[f32; 3]>(BORDER);
    is_box && !comment.contains_key(AP) && border.is_some_and(|[.., width]| width == 0.0)
}

fn decode(bytes: &[u8]) -> String {
    // A byte order mark overrides the code page.
    let (text, ..) = encoding_rs::WINDOWS_1252.decode(bytes);
    let signs = [("%%C", "Ø"), ("%%D", "°"), ("%%P", "±")];
    let mut text = text.trim().to_owned();
    for (code, sign) in signs {
        text = text.replace(code, sign).replace(&code.to_lowercase(), sign);
    }
    // A comment does not name its font, but a small letter by itself is one of the GD&T font's.
    let lone = text.parse().ok().filter(char::is_ascii_lowercase);
    let symbol = lone.and_then(|letter| symbol_fonts::symbol("gdt", letter));
    symbol.map_or(text, String::from)
}

/// A comment has no direction, so a tall one of several letters is taken to read upwards.
fn fitted(text: String, bounds: Rect) -> TextRun {
    let is_upright = text.chars().count() < 2 || bounds.width() >= 0.9 * bounds.height();
    let (angle, length, height) = if is_upright {
        (0.0, bounds.width(), bounds.height())
    } else {
        (FRAC_PI_2, bounds.height(), bounds.width())
    };
    let capitals = CAPITALS * height;
    let width = (length - (height - capitals)) / capitals;
    let place = Affine::translate(bounds.center().to_vec2())
        * Affine::rotate(angle)
        * Affine::scale(capitals)
        * Affine::translate((-width / 2.0, -0.5));
    TextRun {
        text,
        place,
        width,
        is_overlay: true,
        ..TextRun::default()
    }
}
