//! The one place where a file's bytes become text.

use std::sync::Arc;

use super::{Diagnostic, Encoding, Source, code_page};
use crate::base::limits;
use crate::base::math::count_where;

/// How many bytes at the start of a file tell text from binary data.
const SAMPLE: usize = 8192;

/// A file as text, with its line ends as they were.
#[derive(Debug)]
pub(crate) struct Decoded {
    pub(crate) source: Arc<Source>,
    pub(crate) encoding: Encoding,
    /// Names the code page, where it had to be guessed.
    pub(crate) warning: Option<Diagnostic>,
}

/// Reads a text file in whichever encoding it was saved. UTF-8 is not copied.
pub(crate) fn decode(name: &str, mut bytes: Vec<u8>) -> Result<Decoded, Diagnostic> {
    check_size(name, bytes.len())?;
    let declared = declared(&bytes);
    let mut encoding = declared.unwrap_or(Encoding::UTF_8);
    bytes.drain(..encoding.mark().len());

    let text = match encoding.decode(bytes) {
        Ok(text) => text,
        Err(bytes) if declared.is_none() && is_binary(&bytes) => return Err(not_text(name)),
        Err(bytes) if declared.is_none() && !is_mostly_utf8(&bytes) => {
            let page = code_page::guess(&bytes);
            encoding = Encoding::code_page(page);
            encoding.decode(bytes).map_err(|_| not_text(name))?
        }
        Err(bytes) => return Err(damaged(name, encoding, &bytes)),
    };
    if is_binary(text.as_bytes()) {
        return Err(not_text(name));
    }
    check_size(name, text.len())?;

    let source = Source::new(name, text);
    let warning = encoding.is_code_page().then(|| guessed(&source, encoding));
    Ok(Decoded {
        source,
        encoding,
        warning,
    })
}

fn check_size(name: &str, size: usize) -> Result<(), Diagnostic> {
    if size as u64 <= limits::FILE_BYTES {
        return Ok(());
    }
    let message = format!("the text is larger than {} MiB", limits::FILE_BYTES >> 20);
    Err(Diagnostic::error(message)
        .in_file(name)
        .with_help("split it into several files"))
}

/// The form of Unicode that a byte-order mark, or the pattern of the bytes, leaves no doubt of.
pub(super) fn declared(bytes: &[u8]) -> Option<Encoding> {
    Encoding::from_mark(bytes).or_else(|| unmarked_utf16(bytes))
}

/// Latin, Greek and Cyrillic text in UTF-16 has a very small value in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<Encoding> {
    let sample = bytes.get(..SAMPLE).unwrap_or(bytes);
    if count_where(sample, |&byte| byte <= 4) == 0 {
        return None;
    }
    let pairs = || sample.as_chunks::<2>().0.iter();
    let is_narrow = |low: u8, high: u8| high <= 4 && low > 4;
    let mostly = |count: usize| count * 3 > pairs().count() * 2;
    if mostly(pairs().filter(|&&[a, b]| is_narrow(a, b)).count()) {
        Some(Encoding::UNMARKED_UTF_16_LE)
    } else if mostly(pairs().filter(|&&[a, b]| is_narrow(b, a)).count()) {
        Some(Encoding::UNMARKED_UTF_16_BE)
    } else {
        None
    }
}

/// Exports leave the odd control character in text; a tenth or more of binary data is made of them.
fn is_binary(bytes: &[u8]) -> bool {
    let sample = bytes.get(..SAMPLE).unwrap_or(bytes);
    let is_control = |byte: &u8| matches!(byte, 0..=8 | 0x0e..=0x19 | 0x1c..=0x1f);
    let controls = count_where(sample, is_control);
    controls > 1 && controls * 25 > sample.len()
}

/// Text in a code page forms a UTF-8 sequence only now and then, by chance.
pub(super) fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let mut valid = 0;
    let mut invalid = 0;
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    valid >= invalid
}

fn not_text(name: &str) -> Diagnostic {
    Diagnostic::error("the file holds binary data, not text")
        .in_file(name)
        .with_help("save it as plain text in UTF-8")
}

fn damaged(name: &str, encoding: Encoding, bytes: &[u8]) -> Diagnostic {
    let Some(chunk) = bytes.utf8_chunks().next().filter(|_| encoding.is_utf8()) else {
        return Diagnostic::error(format!("the {encoding} text is damaged or cut short"))
            .in_file(name)
            .with_help("save the file again, as UTF-8");
    };
    let start = chunk.valid().len();
    let place = start..start + char::REPLACEMENT_CHARACTER.len_utf8();
    let shown = bytes.get(..start + SAMPLE).unwrap_or(bytes);
    Diagnostic::error("the file mixes UTF-8 with a character in another encoding")
        .at(Source::new(name, String::from_utf8_lossy(shown)).at(place))
        .with_help("type this character again, and save the file as UTF-8")
}

fn guessed(source: &Arc<Source>, encoding: Encoding) -> Diagnostic {
    let first = source.text().char_indices().find(|(_, c)| !c.is_ascii());
    let place = source.at(first.map_or(0..0, |(at, c)| at..at + c.len_utf8()));
    let message = format!(
        "the file is not in UTF-8, and was read as {encoding}, where this character is `{}`",
        place.text()
    );
    Diagnostic::warning(message)
        .at(place)
        .with_help("save the file as UTF-8 to leave no doubt")
}

#[cfg(test)]
mod tests {
    use encoding_rs::{GBK, IBM866, KOI8_R, MACINTOSH, SHIFT_JIS};
    use encoding_rs::{WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

    use super::*;

    /// Checks that `bytes` read as `text` and are written back unchanged.
    #[track_caller]
    fn round_trip(bytes: &[u8], text: &str) -> Decoded {
        let decoded = decode("a", bytes.to_vec()).unwrap();
        assert_eq!(decoded.source.text(), text);
        assert_eq!(decoded.encoding.encode(text).unwrap(), bytes);
        decoded
    }

    #[test]
    fn every_form_of_unicode_reads_the_same() {
        let text = "размер = \"Ø30 ⌖\"\r\n";
        for saved in [text.to_owned(), format!("\u{feff}{text}")] {
            let units = || saved.encode_utf16();
            let little: Vec<u8> = units().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = units().flat_map(u16::to_be_bytes).collect();
            for bytes in [saved.as_bytes(), &little, &big] {
                assert!(round_trip(bytes, text).warning.is_none());
            }
        }
        round_trip(b"\xff\xfe\0\0\xd8\0\0\0", "Ø");
        round_trip(b"\0\0\xfe\xff\0\0\0\xd8", "Ø");
        round_trip(b"", "");
    }

    #[test]
    fn short_texts_in_code_pages_are_told_apart() {
        let western = [
            "size = \"Ø30 H7\"",
            "ra [µm]",
            "20 °C",
            "50 ±0.1",
            "Größe;Maß\nØ30;1 µm",
            "rugosité",
        ];
        let russian = [
            "ra = \"1,6 мкм\"",
            "300 МПа",
            "Сталь 45",
            "ВАЛ ВЫХОДНОЙ",
            "Размер;Допуск\n30 Н7;20 °C",
        ];
        let pages = [
            (WINDOWS_1252, &western[..]),
            (MACINTOSH, &western),
            (WINDOWS_1251, &russian),
            (IBM866, &russian),
            (KOI8_R, &russian),
            (WINDOWS_1252, &["2×45°", "N/mm²", "ø8 – 9"]),
            (WINDOWS_1251, &["30Н7", "№;50 ±0,1"]),
            (WINDOWS_1250, &["Hřídel převodovky, průměr díry"]),
            (SHIFT_JIS, &["title = \"出力軸の図面です\""]),
            (GBK, &["title = \"减速器输出轴的图纸\""]),
        ];
        for (page, texts) in pages {
            for text in texts {
                assert!(round_trip(&page.encode(text).0, text).warning.is_some());
            }
        }
    }

    #[test]
    fn a_guess_is_named_and_cannot_hold_every_character() {
        let decoded = round_trip(b"1 \xec\xea\xec", "1 мкм");
        assert!(decoded.warning.unwrap().message().contains("windows-1251"));
        assert_eq!(decoded.encoding.encode("Ø30"), None);
    }

    #[test]
    fn damage_is_refused() {
        let error = |bytes: &[u8]| decode("a", bytes.to_vec()).unwrap_err().to_string();
        assert!(error(b"\xc3\x9830\n1 \xb5m").starts_with("a:2:3: the file mixes"));
        assert!(error(b"\xff\xfea\0b").contains("cut short"));
        assert!(error(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR").contains("binary"));
        assert!(error(&[0; 64]).contains("binary"));
    }
}
