//! Binary DXF, rewritten as the text form so that one reader serves both.

use super::cut_short;
use crate::base::limits;
use crate::base::source::Diagnostic;

/// What a binary file starts with.
pub(super) const SENTINEL: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";

/// The text form of the groups that follow the sentinel, in the file's own encoding.
pub(super) fn to_text(mut rest: &[u8]) -> Result<Vec<u8>, Diagnostic> {
    // The first code is 0, or 999 for a comment. Up to R12 a code takes one byte.
    let wide = matches!(rest, [0, 0, ..] | [0xe7, 3, ..]);
    let mut text = Vec::new();
    while text.len() as u64 <= limits::FILE_BYTES {
        let code = code(&mut rest, wide).ok_or_else(cut_short)?;
        let value = value(&mut rest, code).ok_or_else(cut_short)?;
        text.extend(format!("{code}\n").bytes());
        for &byte in &value {
            match byte {
                b'\n' => text.extend(b"^J"),
                b'\r' => {}
                _ => text.push(byte),
            }
        }
        text.push(b'\n');
        if code == 0 && value == b"EOF" {
            return Ok(text);
        }
    }
    Err(Diagnostic::error("the binary file is too large to read")
        .with_help("export each sheet as a file of its own"))
}

fn take<const N: usize>(rest: &mut &[u8]) -> Option<[u8; N]> {
    let (head, tail) = rest.split_first_chunk()?;
    *rest = tail;
    Some(*head)
}

fn code(rest: &mut &[u8], wide: bool) -> Option<u16> {
    if !wide && let [code @ 0..=254] = take(rest)? {
        return Some(code.into());
    }
    take(rest).map(u16::from_le_bytes)
}

fn value(rest: &mut &[u8], code: u16) -> Option<Vec<u8>> {
    let number = match code {
        10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => {
            format!("{:?}", f64::from_le_bytes(take(rest)?))
        }
        60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => {
            i16::from_le_bytes(take(rest)?).to_string()
        }
        90..=99 | 420..=429 | 440..=459 | 1071 => i32::from_le_bytes(take(rest)?).to_string(),
        160..=169 => i64::from_le_bytes(take(rest)?).to_string(),
        290..=299 => u8::from_le_bytes(take(rest)?).to_string(),
        310..=319 | 1004 => {
            let [length] = take(rest)?;
            let bytes = rest.split_off(..usize::from(length))?;
            bytes.iter().map(|byte| format!("{byte:02X}")).collect()
        }
        _ => {
            let text = rest.split_off(..memchr::memchr(0, rest)?)?;
            rest.split_off_first();
            return Some(text.to_vec());
        }
    };
    Some(number.into_bytes())
}
