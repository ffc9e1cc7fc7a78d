//! From a file's bytes to its text.

use encoding_rs::Encoding;

use super::binary;
use crate::source::Diagnostic;

/// The first version whose text is UTF-8 whatever the header says: AutoCAD 2007.
const FIRST_UNICODE: &str = "AC1021";

/// The file's text, and a warning if its encoding had to be guessed.
pub(super) fn decode(mut bytes: Vec<u8>) -> Result<(String, Option<Diagnostic>), Diagnostic> {
    refuse_other_formats(&bytes)?;
    if let Some(groups) = bytes.strip_prefix(binary::SENTINEL) {
        bytes = binary::to_text(groups)?;
    }
    if let Some((encoding, _)) = Encoding::for_bom(&bytes) {
        return Ok(decode_as(encoding, &bytes));
    }
    // Many programs write UTF-8 under an older header, and a code page is seldom valid UTF-8.
    let bytes = match String::from_utf8(bytes) {
        Ok(text) => return Ok((text, None)),
        Err(error) => error.into_bytes(),
    };
    let unicode = variable(&bytes, "$ACADVER").is_some_and(|version| version >= FIRST_UNICODE);
    if unicode && is_mostly_utf8(&bytes) {
        return Ok(decode_as(encoding_rs::UTF_8, &bytes));
    }
    let stated = variable(&bytes, "$DWGCODEPAGE").and_then(code_page);
    let encoding = stated.unwrap_or_else(|| guess(&bytes));
    let (text, damage) = decode_as(encoding, &bytes);
    let doubt = (unicode || stated.is_none()).then(|| {
        Diagnostic::warning(format!(
            "the file does not state its encoding rightly, so it was read as {}",
            encoding.name()
        ))
        .with_help("if letters look wrong, export it as DXF 2007 or later")
    });
    Ok((text, damage.or(doubt)))
}

fn refuse_other_formats(bytes: &[u8]) -> Result<(), Diagnostic> {
    let format = match bytes {
        [b'A', b'C', b'1' | b'2', ..] => "DWG",
        [b'%', b'P', b'D', b'F', ..] => "PDF",
        _ => return Ok(()),
    };
    Err(
        Diagnostic::error(format!("this is a {format} file, not DXF"))
            .with_help("export the drawing from the CAD system as DXF"),
    )
}

fn decode_as(encoding: &'static Encoding, bytes: &[u8]) -> (String, Option<Diagnostic>) {
    let (text, damaged) = encoding.decode_with_bom_removal(bytes);
    let warning = damaged.then(|| {
        let name = encoding.name();
        Diagnostic::warning(format!(
            "some letters are not valid {name} and were read as `�`"
        ))
        .with_help("export the drawing again as DXF 2007 or later")
    });
    (text.into_owned(), warning)
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut good, mut bad) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        good += chunk
            .valid()
            .bytes()
            .filter(|byte| !byte.is_ascii())
            .count();
        bad += chunk.invalid().len();
    }
    good > bad
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
    for line in lines(bytes).filter(|line| !line.is_ascii()) {
        detector.feed(line, false);
        detector.feed(b"\n", false);
    }
    detector.guess(None, chardetng::Utf8Detection::Deny)
}

fn lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split(|byte| matches!(byte, b'\n' | b'\r'))
}

/// A header variable, found before the text can be decoded.
fn variable<'a>(bytes: &'a [u8], name: &str) -> Option<&'a str> {
    let rest = bytes.get(memchr::memmem::find(bytes, name.as_bytes())?..)?;
    let value = lines(rest).filter(|line| !line.is_empty()).nth(2)?;
    str::from_utf8(value.trim_ascii()).ok()
}

/// The encoding that a name such as `ANSI_1251` or `dos866` stands for.
fn code_page(name: &str) -> Option<&'static Encoding> {
    let name = name.to_ascii_lowercase();
    let label = match name.trim_start_matches("ansi_").trim_start_matches("dos") {
        "866" => "ibm866".into(),
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        "ascii" => return None,
        number if number.parse::<u16>().is_ok() => format!("windows-{number}"),
        other => other.to_owned(),
    };
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.is_ascii_compatible())
}
