//! A column's heading: a name, and perhaps a unit.

use super::cell::trim;

const BRACKETS: [(char, char); 4] = [('[', ']'), ('(', ')'), ('［', '］'), ('（', '）')];

/// A heading such as `ra [µm]`, `ra (µm)` or `ra, мкм`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Heading<'a> {
    pub(crate) name: &'a str,
    /// What stands in the place of a unit. Whether it is one is for the caller to say.
    pub(crate) unit: Option<&'a str>,
}

impl<'a> Heading<'a> {
    pub(crate) fn parse(text: &'a str) -> Self {
        let text = trim(text);
        let parts = in_brackets(text).or_else(|| text.rsplit_once(','));
        let (name, unit) = parts.unwrap_or((text, ""));
        Self {
            name: trim(trim(name).trim_end_matches(',')),
            unit: Some(trim(unit)).filter(|unit| !unit.is_empty()),
        }
    }
}

/// Splits off the brackets that end `text`. They may hold others, as in `k (W/(m*K))`.
fn in_brackets(text: &str) -> Option<(&str, &str)> {
    let (open, close) = BRACKETS.into_iter().find(|pair| text.ends_with(pair.1))?;
    let mut depth = 0;
    let (at, _) = text.char_indices().rfind(|&(_, c)| {
        depth += i32::from(c == close) - i32::from(c == open);
        depth == 0
    })?;
    let (name, rest) = text.split_at_checked(at)?;
    let unit = rest.strip_prefix(open)?.strip_suffix(close)?;
    // Brackets that follow an operator are part of a unit, as in `k, W/(m*K)`.
    (!name.ends_with(['/', '*', '^', '·'])).then_some((name, unit))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_are_split_off() {
        for (text, name, unit) in [
            ("ra [µm]", "ra", Some("µm")),
            ("ra(µm) ", "ra", Some("µm")),
            ("ra,\u{a0}мкм", "ra", Some("мкм")),
            ("ra（µm）", "ra", Some("µm")),
            ("k (W/(m*K))", "k", Some("W/(m*K)")),
            ("k, W/(m*K)", "k", Some("W/(m*K)")),
            ("[mm]", "", Some("mm")),
            ("ratio []", "ratio", None),
            ("name", "name", None),
        ] {
            assert_eq!(Heading::parse(text), Heading { name, unit });
        }
    }
}
