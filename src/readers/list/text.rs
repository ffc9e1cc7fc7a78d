//! Small questions about a cell's text.

pub(super) fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

pub(super) fn has_digit(text: &str) -> bool {
    text.contains(char::is_numeric)
}
