//! From a file's bytes to its text.

use encoding_rs::Encoding;

use super::binary;
use crate::base::source::{Diagnostic, decode_leniently};

/// The first version whose text is UTF-8 whatever the header says: AutoCAD 2007.
const FIRST_UNICODE: &str = "AC1021";

/// The file's text, and a warning if its letters may be wrong.
pub(super) fn decode(mut bytes: Vec<u8>) -> Result<(String, Option<Diagnostic>), Diagnostic> {
    if let Some(groups) = bytes.strip_prefix(binary::SENTINEL) {
        bytes = binary::to_text(groups)?;
    }
    let (text, doubt) = decode_leniently(bytes, stated_code_page);
    let help = "if letters look wrong, export the drawing as DXF 2007 or later";
    Ok((text, doubt.map(|doubt| doubt.warning().with_help(help))))
}

fn stated_code_page(bytes: &[u8]) -> Option<&'static Encoding> {
    let is_unicode = variable(bytes, "$ACADVER").is_some_and(|version| version >= FIRST_UNICODE);
    code_page(variable(bytes, "$DWGCODEPAGE").filter(|_| !is_unicode)?)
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
pub(super) fn code_page(name: &str) -> Option<&'static Encoding> {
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
