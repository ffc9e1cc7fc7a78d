//! Roughness requirements.

use std::ops::RangeInclusive;

use super::node::{CalloutNode, Rule, match_start};
use super::normalise::normalise;
use super::number::WrittenNumber;
use super::unit::{MICROINCH, MICROMETRE, NumberUnit};
use super::{Context, LengthUnit, Parameter, Roughness, Unreadable};
use crate::base::limits::CALLOUT_BYTES;

/// Two heights in a larger ratio than this are not the limits of one requirement.
const WIDEST_RANGE: f64 = 100.0;
const GRADES: RangeInclusive<u8> = 1..=12;

/// The roughness that a note gives to every surface with no mark of its own.
///
/// A note that names two roughnesses gives none, since its words say which holds where.
pub(crate) fn general_roughness(text: &str, context: &Context) -> Option<Roughness> {
    if text.len() > CALLOUT_BYTES || !text.contains(|c: char| c.is_numeric()) {
        return None;
    }
    let plain = normalise(text);
    // It takes a word or brackets to make a roughness general.
    if !plain.contains(|c: char| c.is_alphabetic() || c == '(') {
        return None;
    }
    let note = match_start(Rule::general_finishes, &plain)?;
    let mut finishes = note
        .parts()
        .filter(|part| matches!(part.rule(), Rule::stated_finish | Rule::remaining_finish));
    let finish = finishes.next().filter(|_| finishes.next().is_none())?;
    let is_general = note.has(Rule::everywhere)
        || note.has(Rule::remaining_finish)
        || finish.has(Rule::exceptions);
    read(&finish, context).ok().filter(|_| is_general)
}

/// Reads a node that holds one roughness requirement.
pub(super) fn read(node: &CalloutNode, context: &Context) -> Result<Roughness, Unreadable> {
    let process = node.descendants().find_map(|part| process(part.rule()));
    let mut roughness = Roughness {
        parameter: sole_parameter(node)?,
        max: None,
        min: None,
        grade: grade(node)?,
        process: process.map(str::to_owned),
    };
    if roughness.grade.is_none() {
        (roughness.max, roughness.min) = limits(node, context)?;
    }
    Ok(roughness)
}

/// The parameter that the limits share. It is Ra where none is named.
fn sole_parameter(node: &CalloutNode) -> Result<Parameter, Unreadable> {
    let mut parameters = node.find_all(Rule::parameter).map(|part| parameter(&part));
    let first = parameters.next().unwrap_or(Parameter::Ra);
    if parameters.any(|other| other != first) {
        return Err(node
            .error("has limits of two parameters; write each by itself, as in `Ra 1.6; Rz 6.3`"));
    }
    Ok(first)
}

fn grade(node: &CalloutNode) -> Result<Option<u8>, Unreadable> {
    let Some(grade) = node.child(Rule::grade) else {
        return Ok(None);
    };
    match grade.text_of(Rule::integer).parse() {
        Ok(number) if GRADES.contains(&number) => Ok(Some(number)),
        _ => Err(node.error("is not a roughness grade; write `N1` to `N12`")),
    }
}

/// The upper limit and the lower.
fn limits(node: &CalloutNode, context: &Context) -> Result<(Option<f64>, Option<f64>), Unreadable> {
    let heights = heights(node, context)?;
    if let Some(sampling) = node.child(Rule::sampling)
        && sampling.text_before().ends_with(' ')
    {
        return Err(node.ambiguous(
            "two limits, as in `Ra 1..1.6`,",
            "a count of sampling lengths, as in `Ra3 1.6`",
        ));
    }
    if heights.contains(&0.0) {
        return Err(node.error("asks for no roughness at all; write a limit above zero"));
    }
    let marked = |rules: &[Rule]| node.descendants().any(|part| rules.contains(&part.rule()));
    let upper = marked(&[Rule::max, Rule::at_most, Rule::below, Rule::upper_mark]);
    let lower = marked(&[Rule::min, Rule::at_least, Rule::above, Rule::lower_mark]);
    match *heights {
        [height] if !lower => Ok((Some(height), None)),
        [height] if !upper => Ok((None, Some(height))),
        // Limits that are marked stay as written, so that a rule can see them crossed.
        [max, min] if node.children(Rule::heights).count() == 2 => Ok((Some(max), Some(min))),
        // `Rp0.2 355` is a proof strength.
        [a, b] if a.max(b) / a.min(b) <= WIDEST_RANGE => Ok((Some(a.max(b)), Some(a.min(b)))),
        _ => Err(node.error("does not say which limit is which; write `Ra 1.6` or `Ra 0.8..1.6`")),
    }
}

/// The heights in metres, in the order written.
fn heights(node: &CalloutNode, context: &Context) -> Result<Vec<f64>, Unreadable> {
    let heights = WrittenNumber::read_all(node, Rule::height)?;
    let all_whole = heights.iter().all(WrittenNumber::is_whole);
    let unit = match heights.iter().rev().find_map(|height| height.unit) {
        Some(unit) => unit,
        None if all_whole && has_inch_name(node) => NumberUnit::Length(MICROINCH),
        None if context.unit != LengthUnit::INCH => NumberUnit::Length(MICROMETRE),
        None if all_whole => NumberUnit::Length(MICROINCH),
        None => return Err(node.error("could be in µm or µin on an inch drawing; write its unit")),
    };
    heights
        .iter()
        .map(|height| Ok(unit.tidy(height.si(unit)?)))
        .collect()
}

/// Whether the parameter has one of the older names, whose whole numbers are in microinches.
fn has_inch_name(node: &CalloutNode) -> bool {
    let mut names = node.find_all(Rule::parameter);
    node.has(Rule::average) || names.any(|name| matches!(name.text(), "RMS" | "CLA"))
}

fn parameter(node: &CalloutNode) -> Parameter {
    match node.text().to_lowercase().as_str() {
        "rms" => Parameter::Rq,
        "rzjis" => Parameter::Rz,
        // `CLA`, and `Rа` with a Cyrillic letter, are Ra too.
        name => name.parse().unwrap_or(Parameter::Ra),
    }
}

/// The name that a roughness would give to the process that `word` stands for.
pub(crate) fn process_named(word: &str) -> Option<String> {
    let found = match_start(Rule::any_process, word)?.parts().next()?;
    process(found.rule()).map(str::to_owned)
}

/// One English name for each process, whatever the language and the form of the word.
fn process(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::sawing => "sawing",
        Rule::drilling => "drilling",
        Rule::milling => "milling",
        Rule::turning => "turning",
        Rule::boring => "boring",
        Rule::reaming => "reaming",
        Rule::broaching => "broaching",
        Rule::grinding => "grinding",
        Rule::honing => "honing",
        Rule::lapping => "lapping",
        Rule::burnishing => "roller burnishing",
        Rule::casting => "sand casting",
        _ => return None,
    })
}
