//! Roughness requirements.

use std::ops::RangeInclusive;

use super::node::{CalloutNode, Rule, match_start};
use super::number::WrittenNumber;
use super::unit::{MICROINCH, MICROMETRE, NumberUnit};
use super::{Context, LengthUnit, Parameter, Roughness, Unreadable};

const GRADES: RangeInclusive<u8> = 1..=12;

/// Reads a `roughness` or a `bare_finish`.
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
    if heights.contains(&0.0) {
        return Err(node.error("asks for no roughness at all; write a limit above zero"));
    }
    let marked = |rules: &[Rule]| node.descendants().any(|part| rules.contains(&part.rule()));
    let upper = marked(&[Rule::max, Rule::at_most, Rule::upper_mark]);
    let lower = marked(&[Rule::min, Rule::at_least, Rule::lower_mark]);
    match *heights {
        [height] if !lower => Ok((Some(height), None)),
        [height] if !upper => Ok((None, Some(height))),
        // Limits that are marked stay as written, so that a rule can see them crossed.
        [max, min] if node.children(Rule::heights).count() == 2 => Ok((Some(max), Some(min))),
        [a, b] => Ok((Some(a.max(b)), Some(a.min(b)))),
        _ => Err(node.error("does not say which limit is which; write `Ra 1.6` or `Ra 0.8..1.6`")),
    }
}

/// The heights in metres, in the order written.
fn heights(node: &CalloutNode, context: &Context) -> Result<Vec<f64>, Unreadable> {
    let heights = WrittenNumber::read_all(node, Rule::height)?;
    let unit = match heights.iter().rev().find_map(|height| height.unit) {
        Some(unit) => unit,
        None if context.unit != LengthUnit::INCH => NumberUnit::Length(MICROMETRE),
        None if heights.iter().all(WrittenNumber::is_whole) => NumberUnit::Length(MICROINCH),
        None => return Err(node.error("could be in µm or µin on an inch drawing; write its unit")),
    };
    heights
        .iter()
        .map(|height| Ok(unit.tidy(height.si(unit)?)))
        .collect()
}

fn parameter(node: &CalloutNode) -> Parameter {
    match node.text().chars().last() {
        Some('z' | 'Z') => Parameter::Rz,
        Some('p' | 'P') => Parameter::Rp,
        _ => Parameter::Ra,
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
