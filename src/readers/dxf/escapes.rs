//! Escapes, which may stand in any name or text.

use std::borrow::Cow;

/// Replaces `\U+2300` and `\M+5A6D5`, which stand for letters outside the file's code page.
pub(super) fn unescape(raw: &str) -> Cow<'_, str> {
    if !raw.contains('\\') {
        return raw.into();
    }
    let mut text = String::with_capacity(raw.len());
    let mut rest = raw;
    while let Some((before, after)) = rest.split_once('\\') {
        text.push_str(before);
        let (letters, after) = escape(after).unwrap_or_else(|| match after.strip_prefix('\\') {
            Some(after) => (r"\\".into(), after),
            None => (r"\".into(), after),
        });
        text.push_str(&letters);
        rest = after;
    }
    (text + rest).into()
}

fn escape(text: &str) -> Option<(String, &str)> {
    fn hex(text: &str) -> Option<(u16, &str)> {
        let (digits, rest) = text.split_at_checked(4)?;
        Some((u16::from_str_radix(digits, 16).ok()?, rest))
    }
    if let Some(rest) = text.strip_prefix("U+").or_else(|| text.strip_prefix("u+")) {
        let (code, rest) = hex(rest)?;
        return Some((String::from_utf16_lossy(&[code]), rest));
    }
    // What ezdxf writes for a Latin-1 letter, such as `Ø`, that the code page lacks.
    if let Some((digits, rest)) = text
        .strip_prefix('x')
        .and_then(|text| text.split_at_checked(2))
    {
        let code = u8::from_str_radix(digits, 16)
            .ok()
            .filter(|code| !code.is_ascii())?;
        return Some((char::from(code).into(), rest));
    }
    let (page, rest) = text.strip_prefix("M+")?.split_at_checked(1)?;
    let encoding = match page {
        "1" => encoding_rs::SHIFT_JIS,
        "2" => encoding_rs::BIG5,
        "3" => encoding_rs::EUC_KR,
        "5" => encoding_rs::GBK,
        _ => return None,
    };
    let (code, rest) = hex(rest)?;
    Some((
        encoding
            .decode_without_bom_handling(&code.to_be_bytes())
            .0
            .into_owned(),
        rest,
    ))
}
