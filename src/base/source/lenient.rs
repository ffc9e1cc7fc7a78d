//! Decoding for CAD files, in which one bad letter is no reason to refuse a whole drawing.

use encoding_rs::{Encoding as Page, UTF_8};

use super::decode::{declared, is_mostly_utf8};
use super::{Diagnostic, code_page};

/// Why a text may not be what its author wrote.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Doubt {
    /// Nothing says that the text is in this code page.
    Guessed(&'static Page),
    /// Some bytes mean nothing in this encoding, and were read as `�`.
    Damaged(&'static Page),
}

/// Reads any bytes as text. `stated` finds the encoding that the file itself names.
///
/// Many programs write UTF-8 whatever they state, and a code page is seldom valid UTF-8. So the
/// stated encoding is used only where the bytes are not Unicode.
pub(crate) fn decode_leniently(
    bytes: Vec<u8>,
    stated: impl FnOnce(&[u8]) -> Option<&'static Page>,
) -> (String, Option<Doubt>) {
    let mut bytes = match declared(&bytes) {
        Some(encoding) if !encoding.is_utf8() => {
            match encoding.decode(bytes[encoding.mark().len()..].to_vec()) {
                Ok(text) => return (text, None),
                Err(_) => bytes,
            }
        }
        _ => bytes,
    };
    let marked = Page::for_bom(&bytes).map(|(page, mark)| {
        bytes.drain(..mark);
        page
    });
    if marked.is_none_or(|page| page == UTF_8) {
        match String::from_utf8(bytes) {
            Ok(text) => return (text, None),
            Err(error) => bytes = error.into_bytes(),
        }
    }
    let known = marked
        .or_else(|| stated(&bytes))
        .or_else(|| is_mostly_utf8(&bytes).then_some(UTF_8));
    let page = known.unwrap_or_else(|| code_page::guess(&bytes));
    let (text, is_damaged) = page.decode_without_bom_handling(&bytes);
    let doubt = match known {
        _ if is_damaged => Some(Doubt::Damaged(page)),
        None => Some(Doubt::Guessed(page)),
        Some(_) => None,
    };
    (text.into_owned(), doubt)
}

impl Doubt {
    /// The warning, without its place or its cure.
    pub(crate) fn warning(self) -> Diagnostic {
        Diagnostic::warning(match self {
            Self::Guessed(page) => format!(
                "the file does not state its encoding rightly, so it was read as {}",
                page.name()
            ),
            Self::Damaged(page) => {
                format!(
                    "some letters are not valid {} and were read as `�`",
                    page.name()
                )
            }
        })
    }
}
