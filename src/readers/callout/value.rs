//! Numbers with their units, and the way to SI.

use super::grammar::{Node, Rule, child, text};
use super::{LengthUnit, Unreadable};

const PICOMETRES: f64 = 1e12;
pub(super) const MILLISECONDS_IN_A_DEGREE: f64 = 3_600_000.0;
/// With more digits before the point it is a part number, and picometres would be lost.
const WHOLE_DIGITS: usize = 6;

pub(super) const MICROMETRE: f64 = 1e-6;
pub(super) const MICROINCH: f64 = 2.54e-8;

/// Rounds a length to whole picometres, which gives the float nearest to the decimal written.
pub(crate) fn tidy_length(metres: f64) -> f64 {
    // Adding zero turns −0 into 0.
    (metres * PICOMETRES).round() / PICOMETRES + 0.0
}

/// Rounds an angle to whole milliseconds of arc.
pub(crate) fn tidy_angle(radians: f64) -> f64 {
    let milliseconds = (radians.to_degrees() * MILLISECONDS_IN_A_DEGREE).round();
    (milliseconds / MILLISECONDS_IN_A_DEGREE).to_radians() + 0.0
}

/// What a number counts.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Unit {
    /// A length of this many metres.
    Length(f64),
    Degree,
}

impl Unit {
    pub(super) const INCH: Self = Self::Length(LengthUnit::INCH.metres);
    pub(super) const MILLIMETRE: Self = Self::Length(LengthUnit::MILLIMETRE.metres);

    /// The unit that `node` names among its children.
    pub(super) fn named_in(node: &Node) -> Option<Self> {
        node.clone()
            .into_inner()
            .find_map(|part| match part.as_rule() {
                Rule::millimetre => Some(Self::MILLIMETRE),
                Rule::centimetre => Some(Self::Length(0.01)),
                Rule::metre => Some(Self::Length(1.0)),
                Rule::micrometre => Some(Self::Length(MICROMETRE)),
                Rule::microinch => Some(Self::Length(MICROINCH)),
                Rule::inch | Rule::feet => Some(Self::INCH),
                Rule::angle => Some(Self::Degree),
                _ => None,
            })
    }

    pub(super) fn to_si(self, amount: f64) -> f64 {
        match self {
            Self::Length(metres) => amount * metres,
            Self::Degree => amount.to_radians(),
        }
    }

    /// Takes the noise of arithmetic off a value in SI.
    pub(super) fn tidy(self, si: f64) -> f64 {
        match self {
            Self::Length(_) => tidy_length(si),
            Self::Degree => tidy_angle(si),
        }
    }
}

/// A number as written.
#[derive(Debug, Clone, Copy)]
pub(super) struct Value<'a> {
    pub(super) text: &'a str,
    pub(super) amount: f64,
    pub(super) unit: Option<Unit>,
}

impl<'a> Value<'a> {
    /// Reads a node that holds a number, a fraction or an angle, and perhaps a unit.
    pub(super) fn read(node: &Node<'a>) -> Result<Self, Unreadable> {
        Ok(Self {
            text: text(node),
            amount: node
                .clone()
                .into_inner()
                .map(|part| amount(&part))
                .sum::<Result<_, _>>()?,
            unit: Unit::named_in(node),
        })
    }

    /// Reads the `value` child of `node`.
    pub(super) fn within(node: &Node<'a>) -> Result<Self, Unreadable> {
        Self::read(child(node, Rule::value).as_ref().unwrap_or(node))
    }

    pub(super) fn is_whole(&self) -> bool {
        !self.text.contains(['.', ','])
    }

    /// What one in the last written digit is worth.
    pub(super) fn last_digit(&self) -> f64 {
        let decimals = self.text.split(['.', ',']).nth(1).unwrap_or_default();
        decimals
            .chars()
            .take_while(char::is_ascii_digit)
            .fold(1.0, |step, _| step / 10.0)
    }

    /// The value in SI. It is in `unit` unless it names another of the same kind.
    pub(super) fn si(&self, unit: Unit) -> Result<f64, Unreadable> {
        match (self.unit.unwrap_or(unit), unit) {
            (Unit::INCH, Unit::Degree) if self.text.ends_with('"') => {
                Ok(unit.to_si(self.amount / 3600.0))
            }
            (own @ Unit::Length(_), Unit::Length(_)) | (own @ Unit::Degree, Unit::Degree) => {
                Ok(own.to_si(self.amount))
            }
            _ => Err(Unreadable::new(format!(
                "`{}` mixes a length with an angle; write the size and its tolerance in one unit",
                self.text
            ))),
        }
    }
}

/// What `node` adds to a value. Units add nothing.
fn amount(node: &Node) -> Result<f64, Unreadable> {
    let parts = || node.clone().into_inner().map(|part| amount(&part));
    let sum = || parts().sum::<Result<f64, _>>();
    match node.as_rule() {
        Rule::number | Rule::integer | Rule::halves => number(node),
        Rule::angle | Rule::degrees => sum(),
        Rule::minutes => Ok(sum()? / 60.0),
        Rule::seconds => Ok(sum()? / 3600.0),
        Rule::feet => parts().try_fold(0.0, |feet, inches| Ok(feet * 12.0 + inches?)),
        Rule::fraction => match *parts().collect::<Result<Vec<_>, _>>()? {
            [above, below] if above < below => Ok(above / below),
            [whole, above, below] if above < below => Ok(whole + above / below),
            _ => Err(Unreadable::new(format!(
                "`{}` could be a fraction or two limits; write it with decimals",
                text(node)
            ))),
        },
        _ => Ok(0.0),
    }
}

fn number(node: &Node) -> Result<f64, Unreadable> {
    let written = text(node);
    let whole = written.split(['.', ',']).next().unwrap_or_default();
    match written.replace(',', ".").parse() {
        Ok(number) if whole.len() <= WHOLE_DIGITS => Ok(number),
        _ => Err(Unreadable::new(format!(
            "`{written}` is too large for a callout; write at most {WHOLE_DIGITS} digits before the point"
        ))),
    }
}

/// How many features a size or a thread stands for, where it says so.
pub(super) fn count(node: &Node) -> Result<Option<u32>, Unreadable> {
    let mut counts = node
        .clone()
        .into_inner()
        .filter(|part| matches!(part.as_rule(), Rule::count | Rule::count_after))
        .filter_map(|part| {
            part.into_inner()
                .flatten()
                .find(|n| n.as_rule() == Rule::integer)
        })
        .map(|integer| {
            integer
                .as_str()
                .parse::<u32>()
                .ok()
                .filter(|&count| count > 0)
        });
    match counts.next() {
        None => Ok(None),
        Some(Some(count)) if counts.all(|other| other == Some(count)) => Ok(Some(count)),
        Some(_) => Err(Unreadable::new(format!(
            "cannot tell how many features `{}` stands for; write one count, as in `4X Ø6`",
            text(node)
        ))),
    }
}
