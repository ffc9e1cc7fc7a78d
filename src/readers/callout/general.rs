//! Notes that hold for a whole drawing.

use super::node::{Rule, match_start};
use super::normalise::normalise;

/// The numbers of ISO 2768 and its twins. A note without one need not be parsed.
const STANDARDS: [&str; 4] = ["2768", "30893", "1804", "0405"];

/// Finds a general tolerance in a note, and gives it in the spelling `ISO 2768-m`.
///
/// GOST 30893, GB/T 1804, JIS B 0405 and EN 22768 adopt that standard with its class letters.
pub(crate) fn general_tolerance(text: &str) -> Option<String> {
    if !STANDARDS.iter().any(|number| text.contains(number)) {
        return None;
    }
    let plain = normalise(text);
    let class = match_start(Rule::general, &plain)?.child(Rule::general_class)?;
    let letter = match class.text().to_lowercase().chars().next()? {
        'с' | 'g' => 'c',
        's' => 'v',
        'м' => 'm',
        letter => letter,
    };
    Some(format!("ISO 2768-{letter}"))
}
