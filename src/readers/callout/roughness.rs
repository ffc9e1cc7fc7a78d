//! Roughness requirements.

use std::ops::RangeInclusive;

use super::grammar::{Node, Rule, child, children, matched, text};
use super::value::{MICROINCH, MICROMETRE, Unit, Value};
use super::{Context, LengthUnit, Parameter, Roughness, Unreadable};

const GRADES: RangeInclusive<u8> = 1..=12;

/// Reads a `roughness` or a `bare_finish`.
pub(super) fn read(node: &Node, context: &Context) -> Result<Roughness, Unreadable> {
    let refuse = |why: &str| Unreadable::new(format!("`{}` {why}", text(node)));
    let all = || node.clone().into_inner().flatten();
    let mut parameters = all()
        .filter(|part| part.as_rule() == Rule::parameter)
        .map(|part| parameter(&part));
    let mut roughness = Roughness {
        parameter: parameters.next().unwrap_or(Parameter::Ra),
        max: None,
        min: None,
        grade: None,
        process: all()
            .find_map(|part| process(part.as_rule()))
            .map(str::to_owned),
    };
    if parameters.any(|other| other != roughness.parameter) {
        return Err(refuse(
            "has limits of two parameters; write each by itself, as in `Ra 1.6; Rz 6.3`",
        ));
    }
    if let Some(grade) = child(node, Rule::grade) {
        let number = child(&grade, Rule::integer).and_then(|number| number.as_str().parse().ok());
        let number = number.filter(|number| GRADES.contains(number));
        roughness.grade =
            Some(number.ok_or_else(|| refuse("is not a roughness grade; write `N1` to `N12`"))?);
        return Ok(roughness);
    }

    let heights = all().filter(|part| part.as_rule() == Rule::height);
    let heights: Vec<Value> = heights
        .map(|part| Value::read(&part))
        .collect::<Result<_, _>>()?;
    let unit = match heights.iter().rev().find_map(|height| height.unit) {
        Some(unit) => unit,
        None if context.unit != LengthUnit::INCH => Unit::Length(MICROMETRE),
        None if heights.iter().all(Value::is_whole) => Unit::Length(MICROINCH),
        None => {
            return Err(refuse(
                "could be in µm or µin on an inch drawing; write its unit",
            ));
        }
    };
    let heights: Vec<f64> = heights
        .iter()
        .map(|height| Ok(unit.tidy(height.si(unit)?)))
        .collect::<Result<_, _>>()?;
    let marked = |rules: &[Rule]| all().any(|part| rules.contains(&part.as_rule()));
    let upper = marked(&[Rule::max, Rule::at_most, Rule::upper_mark]);
    let lower = marked(&[Rule::min, Rule::at_least, Rule::lower_mark]);
    (roughness.max, roughness.min) = match *heights {
        _ if heights.contains(&0.0) => {
            return Err(refuse(
                "asks for no roughness at all; write a limit above zero",
            ));
        }
        [height] if !lower => (Some(height), None),
        [height] if !upper => (None, Some(height)),
        // Limits that are marked stay as written, so that a rule can see them crossed.
        [max, min] if children(node, Rule::heights).count() == 2 => (Some(max), Some(min)),
        [a, b] => (Some(a.max(b)), Some(a.min(b))),
        _ => {
            return Err(refuse(
                "does not say which limit is which; write `Ra 1.6` or `Ra 0.8..1.6`",
            ));
        }
    };
    Ok(roughness)
}

fn parameter(node: &Node) -> Parameter {
    match node.as_str().chars().last() {
        Some('z' | 'Z') => Parameter::Rz,
        Some('p' | 'P') => Parameter::Rp,
        _ => Parameter::Ra,
    }
}

/// The name that a roughness would give to the process that `word` stands for.
pub(crate) fn process_named(word: &str) -> Option<String> {
    let found = matched(Rule::any_process, word)?.into_inner().next()?;
    process(found.as_rule()).map(str::to_owned)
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
