//! The escapes by which a string holds more than ASCII.

use encoding_rs::{Encoding, WINDOWS_1252};

/// Replaces the escapes. A backslash that starts none, as in a path, stays.
pub(super) fn unescape(written: String) -> String {
    if !written.contains('\\') {
        return written;
    }
    let mut text = String::new();
    let mut page = WINDOWS_1252;
    let mut rest = written.as_str();
    while let Some((before, after)) = rest.split_once('\\') {
        text.push_str(before);
        let (meaning, after) = escape(after, &mut page).unwrap_or_else(|| ("\\".to_owned(), after));
        text.push_str(&meaning);
        rest = after;
    }
    text + rest
}

/// Reads the escape whose backslash stands just before `text`, and gives what follows it.
fn escape<'a>(text: &'a str, page: &mut &'static Encoding) -> Option<(String, &'a str)> {
    let (name, rest) = text.split_once('\\')?;
    match *name.as_bytes() {
        [] => Some(("\\".to_owned(), rest)),
        [b'X'] => {
            let (digits, rest) = rest.split_at_checked(2)?;
            Some((
                char::from(u8::from_str_radix(digits, 16).ok()?).to_string(),
                rest,
            ))
        }
        [b'X', b'2'] => {
            let (codes, rest) = codes(rest, 4)?;
            let units: Vec<u16> = codes.into_iter().map(|code| code as u16).collect();
            Some((String::from_utf16_lossy(&units), rest))
        }
        [b'X', b'4'] => {
            let (codes, rest) = codes(rest, 8)?;
            Some((
                codes
                    .into_iter()
                    .map(char::from_u32)
                    .collect::<Option<_>>()?,
                rest,
            ))
        }
        // The upper half of the part of ISO 8859 that `\PA\` to `\PI\` chose.
        [b'S'] => {
            let (low, rest) = rest.split_at_checked(1)?;
            let byte = [low.bytes().next()? | 0x80];
            Some((page.decode_without_bom_handling(&byte).0.into_owned(), rest))
        }
        [b'P', letter @ b'A'..=b'I'] => {
            *page = Encoding::for_label(format!("iso-8859-{}", letter - b'A' + 1).as_bytes())?;
            Some((String::new(), rest))
        }
        _ => None,
    }
}

/// Hexadecimal numbers of `width` digits, up to `\X0\`.
fn codes(text: &str, width: usize) -> Option<(Vec<u32>, &str)> {
    let (digits, rest) = text.split_once('\\')?;
    let code = |digits: &[u8]| u32::from_str_radix(str::from_utf8(digits).ok()?, 16).ok();
    let codes = digits
        .as_bytes()
        .chunks(width)
        .map(code)
        .collect::<Option<_>>()?;
    Some((codes, rest.strip_prefix("X0\\")?))
}

#[cfg(test)]
mod tests {
    use super::unescape;

    #[test]
    fn every_escape_of_the_standard_is_replaced() {
        for (written, meant) in [
            (r"\X2\00D8\X0\30 \X\B10.1", "Ø30 ±0.1"),
            (r"40\X2\04250413\X0\", "40ХГ"),
            (r"\X4\0001F527\X0\", "🔧"),
            (r"Stahlgu\S\_", "Stahlguß"),
            (r"\PE\\S\A", "С"),
            (r"a\\b", r"a\b"),
            (r"Materials\Material", r"Materials\Material"),
            (r"\X2\00", r"\X2\00"),
        ] {
            assert_eq!(unescape(written.to_owned()), meant);
        }
    }
}
