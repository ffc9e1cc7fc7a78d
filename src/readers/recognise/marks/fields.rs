//! The values that stand in the cells of a title block.

use super::survey::Survey;
use super::tables::Tables;
use crate::readers::recognise::text::Phrase;
use crate::readers::recognise::text::vocabulary::NoteTopic;

pub(super) fn is_filled(text: &str) -> bool {
    text.contains(char::is_alphanumeric)
        && NoteTopic::of_label(text).is_none()
        && !text.ends_with(':')
}

/// Claims some phrases, and gives them as one text.
pub(super) fn joined(survey: &mut Survey, lines: &[usize]) -> String {
    let texts: Vec<&str> = lines
        .iter()
        .map(|&at| survey.phrases[at].text.as_str())
        .collect();
    for &at in lines {
        survey.claim(at);
    }
    texts.join(" ")
}

/// The unclaimed lines in the cell of a phrase, from the top down.
pub(super) fn lines_in_cell(survey: &Survey, tables: &Tables, at: usize) -> Vec<usize> {
    let Some(cell) = tables.cell(at) else {
        return vec![at];
    };
    let near = survey.phrases.near(cell.axes, cell.rect);
    let mut lines: Vec<_> = near
        .filter(|(at, it)| cell.holds(it.centre()) && !survey.is_claimed(*at))
        .collect();
    let height = |phrase: &Phrase| cell.axes.to_local(phrase.centre()).y;
    lines.sort_by(|a, b| height(b.1).total_cmp(&height(a.1)));
    lines.into_iter().map(|(at, _)| at).collect()
}
