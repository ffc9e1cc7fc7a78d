//! The small objects that a PDF file is made of.

use kurbo::Rect;
use lopdf::{Dictionary, Object, Stream, dictionary};

pub(super) fn numbers(numbers: impl IntoIterator<Item = f64>) -> Object {
    let rounded = |number: f64| Object::Real((number * 1e3).round() / 1e3);
    Object::Array(numbers.into_iter().map(rounded).collect())
}

pub(super) fn rectangle(rect: Rect) -> Object {
    numbers([rect.x0, rect.y0, rect.x1, rect.y1])
}

pub(super) fn stream(entries: Dictionary, data: Vec<u8>) -> Stream {
    let mut stream = Stream::new(entries, data);
    // A stream that is left uncompressed is as good.
    stream.compress().ok();
    stream
}

/// One of Adobe's sets of glyphs.
pub(super) fn character_collection(name: &str, supplement: i64) -> Dictionary {
    dictionary! {
        "Registry" => Object::string_literal("Adobe"),
        "Ordering" => Object::string_literal(name),
        "Supplement" => supplement,
    }
}
