//! Numbers as they are written, with their units.

use super::Unreadable;
use super::node::{CalloutNode, Rule};
use super::unit::{MICROINCH, MICROMETRE, NumberUnit};

/// With more digits before the point it is a part number, and picometres would be lost.
const WHOLE_DIGITS: usize = 6;
/// A larger number is taken for a count only where a sign or a word says that it is one.
const LARGEST_COUNT: u32 = 48;

/// A number, a fraction or an angle, with its unit if it names one.
#[derive(Debug, Clone, Copy)]
pub(super) struct WrittenNumber<'a> {
    pub(super) text: &'a str,
    pub(super) amount: f64,
    pub(super) unit: Option<NumberUnit>,
}

impl<'a> WrittenNumber<'a> {
    pub(super) fn read(node: &CalloutNode<'a>) -> Result<Self, Unreadable> {
        Ok(Self {
            text: node.text(),
            amount: sum_of_parts(node)?,
            unit: node.parts().find_map(|part| unit(part.rule())),
        })
    }

    /// Reads every descendant of `node` that matches `rule`.
    pub(super) fn read_all(node: &CalloutNode<'a>, rule: Rule) -> Result<Vec<Self>, Unreadable> {
        node.find_all(rule).map(|part| Self::read(&part)).collect()
    }

    /// Reads the nominal value of `node`, or else its first value.
    pub(super) fn first_in(node: &CalloutNode<'a>) -> Result<Self, Unreadable> {
        Self::read(&node.child_or_self(Rule::nominal).child_or_self(Rule::value))
    }

    pub(super) fn is_whole(&self) -> bool {
        !self.text.contains(['.', ','])
    }

    /// The number of digits after the point.
    pub(super) fn decimals(&self) -> usize {
        let after_point = self.text.split(['.', ',']).nth(1).unwrap_or_default();
        after_point.chars().take_while(char::is_ascii_digit).count()
    }

    /// The step of the last written digit: 0.01 for `1.25`.
    pub(super) fn resolution(&self) -> f64 {
        (0..self.decimals()).fold(1.0, |step, _| step / 10.0)
    }

    pub(super) fn is_fraction(&self) -> bool {
        self.text.contains('/')
    }

    /// The number as a count, if it is a small whole number with no unit.
    pub(super) fn as_count(&self) -> Option<u32> {
        self.text
            .parse()
            .ok()
            .filter(|count| (2..=LARGEST_COUNT).contains(count))
    }

    /// The value in SI. It is in `unit` unless it names another of the same kind.
    pub(super) fn si(&self, unit: NumberUnit) -> Result<f64, Unreadable> {
        use NumberUnit::{Degree, Length};
        match (self.unit.unwrap_or(unit), unit) {
            // On an angle, `"` stands for seconds.
            (NumberUnit::INCH, Degree) if self.text.ends_with('"') => {
                Ok(unit.to_si(self.amount / 3600.0))
            }
            (own @ Length(_), Length(_)) | (own @ Degree, Degree) => Ok(own.to_si(self.amount)),
            _ => Err(Unreadable::new(format!(
                "`{}` mixes a length with an angle; write the size and its tolerance in one unit",
                self.text
            ))),
        }
    }
}

fn unit(rule: Rule) -> Option<NumberUnit> {
    Some(match rule {
        Rule::millimetre => NumberUnit::MILLIMETRE,
        Rule::centimetre => NumberUnit::Length(0.01),
        Rule::metre => NumberUnit::Length(1.0),
        Rule::micrometre => NumberUnit::Length(MICROMETRE),
        Rule::microinch => NumberUnit::Length(MICROINCH),
        Rule::inch | Rule::feet => NumberUnit::INCH,
        Rule::angle => NumberUnit::Degree,
        _ => return None,
    })
}

fn sum_of_parts(node: &CalloutNode) -> Result<f64, Unreadable> {
    node.parts().map(|part| amount(&part)).sum()
}

/// What `node` adds to a value. Units add nothing.
fn amount(node: &CalloutNode) -> Result<f64, Unreadable> {
    let parts = || node.parts().map(|part| amount(&part));
    match node.rule() {
        Rule::number | Rule::integer | Rule::denominator => decimal(node),
        Rule::angle | Rule::degrees => sum_of_parts(node),
        Rule::minutes => Ok(sum_of_parts(node)? / 60.0),
        Rule::seconds => Ok(sum_of_parts(node)? / 3600.0),
        Rule::feet => parts().try_fold(0.0, |feet, inches| Ok(feet * 12.0 + inches?)),
        Rule::fraction => match *parts().collect::<Result<Vec<_>, _>>()? {
            [above, below] if above < below => Ok(above / below),
            [whole, above, below] if above < below => Ok(whole + above / below),
            _ => Err(node.error("could be a fraction or two limits; write it with decimals")),
        },
        _ => Ok(0.0),
    }
}

fn decimal(node: &CalloutNode) -> Result<f64, Unreadable> {
    let written = node.text();
    let whole = written.split(['.', ',']).next().unwrap_or_default();
    match written.replace(',', ".").parse() {
        Ok(number) if whole.len() <= WHOLE_DIGITS => Ok(number),
        _ => Err(node.error(&format!(
            "is too large for a callout; write at most {WHOLE_DIGITS} digits before the point"
        ))),
    }
}
