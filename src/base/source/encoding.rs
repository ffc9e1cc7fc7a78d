//! How a text was saved, so that it can be saved that way again.

use std::fmt;

/// A character encoding, and whether the file starts with a byte-order mark.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Encoding {
    charset: Charset,
    marked: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Charset {
    Utf8,
    Utf16Le,
    Utf16Be,
    Utf32Le,
    Utf32Be,
    CodePage(&'static encoding_rs::Encoding),
}

impl Encoding {
    pub(crate) const UTF_8: Self = Self::unmarked(Charset::Utf8);
    pub(super) const UNMARKED_UTF_16_LE: Self = Self::unmarked(Charset::Utf16Le);
    pub(super) const UNMARKED_UTF_16_BE: Self = Self::unmarked(Charset::Utf16Be);

    const fn unmarked(charset: Charset) -> Self {
        Self {
            charset,
            marked: false,
        }
    }

    pub(super) fn code_page(page: &'static encoding_rs::Encoding) -> Self {
        Self::unmarked(Charset::CodePage(page))
    }

    /// The encoding whose byte-order mark `bytes` start with.
    pub(super) fn from_mark(bytes: &[u8]) -> Option<Self> {
        use Charset::*;
        // The mark of UTF-32 starts with that of UTF-16, so it is tried first.
        [Utf8, Utf32Le, Utf32Be, Utf16Le, Utf16Be]
            .map(|charset| Self {
                charset,
                marked: true,
            })
            .into_iter()
            .find(|encoding| bytes.starts_with(encoding.mark()))
    }

    pub(super) fn mark(self) -> &'static [u8] {
        match (self.marked, self.charset) {
            (false, _) | (_, Charset::CodePage(_)) => b"",
            (true, Charset::Utf8) => b"\xef\xbb\xbf",
            (true, Charset::Utf16Le) => b"\xff\xfe",
            (true, Charset::Utf16Be) => b"\xfe\xff",
            (true, Charset::Utf32Le) => b"\xff\xfe\0\0",
            (true, Charset::Utf32Be) => b"\0\0\xfe\xff",
        }
    }

    pub(super) fn is_utf8(self) -> bool {
        self.charset == Charset::Utf8
    }

    pub(super) fn is_code_page(self) -> bool {
        matches!(self.charset, Charset::CodePage(_))
    }

    /// Decodes the bytes after the mark, or hands them back if they are not in this encoding.
    pub(super) fn decode(self, bytes: Vec<u8>) -> Result<String, Vec<u8>> {
        let with = |page: &'static encoding_rs::Encoding| {
            let text = page.decode_without_bom_handling_and_without_replacement(&bytes);
            text.map(String::from)
        };
        let utf32 = |unit: fn([u8; 4]) -> u32| match bytes.as_chunks() {
            (units, []) => units.iter().map(|&u| char::from_u32(unit(u))).collect(),
            _ => None,
        };
        let text = match self.charset {
            Charset::Utf8 => return String::from_utf8(bytes).map_err(|error| error.into_bytes()),
            Charset::Utf16Le => with(encoding_rs::UTF_16LE),
            Charset::Utf16Be => with(encoding_rs::UTF_16BE),
            Charset::Utf32Le => utf32(u32::from_le_bytes),
            Charset::Utf32Be => utf32(u32::from_be_bytes),
            Charset::CodePage(page) => with(page),
        };
        text.ok_or(bytes)
    }

    /// The bytes of a file that holds `text`, unless the code page lacks one of its characters.
    pub(crate) fn encode(&self, text: &str) -> Option<Vec<u8>> {
        let mut bytes = self.mark().to_vec();
        match self.charset {
            Charset::Utf8 => bytes.extend_from_slice(text.as_bytes()),
            Charset::Utf16Le => bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes)),
            Charset::Utf16Be => bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes)),
            Charset::Utf32Le => bytes.extend(text.chars().flat_map(|c| u32::from(c).to_le_bytes())),
            Charset::Utf32Be => bytes.extend(text.chars().flat_map(|c| u32::from(c).to_be_bytes())),
            Charset::CodePage(page) => {
                let (encoded, _, lacking) = page.encode(text);
                return (!lacking).then(|| encoded.into_owned());
            }
        }
        Some(bytes)
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.charset {
            Charset::Utf8 => "UTF-8",
            Charset::Utf16Le | Charset::Utf16Be => "UTF-16",
            Charset::Utf32Le | Charset::Utf32Be => "UTF-32",
            Charset::CodePage(page) => page.name(),
        })
    }
}
