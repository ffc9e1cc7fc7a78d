//! Telling deviations from limits, and both from a count before a size.

use super::count::NEAR_LIMITS;
use super::node::{CalloutNode, Rule};
use super::number::WrittenNumber;
use super::{Class, LengthUnit, Unreadable};
use ToleranceMeaning::{Deviations, OtherLimit};

/// What the numbers after a size's first one stand for, in SI.
pub(super) enum ToleranceMeaning {
    /// The upper and the lower.
    Deviations(f64, f64),
    /// The first number is one limit, and this is the other.
    OtherLimit(f64),
}

/// A tolerance, with all that bears on what it means.
pub(super) struct WrittenTolerance<'a> {
    pub(super) size: &'a CalloutNode<'a>,
    pub(super) node: &'a CalloutNode<'a>,
    /// The size's first number, and its value in SI.
    pub(super) first: WrittenNumber<'a>,
    pub(super) nominal: f64,
    /// The tolerance's numbers without their signs, and their values in SI.
    pub(super) values: &'a [WrittenNumber<'a>],
    pub(super) si: Vec<f64>,
    pub(super) classes: &'a [Class],
}

impl WrittenTolerance<'_> {
    pub(super) fn meaning(&self) -> Result<ToleranceMeaning, Unreadable> {
        let signs = self.signs();
        let signed =
            |index: usize, si: f64| signs.get(index).copied().flatten().unwrap_or(1.0) * si;
        match (self.node.rule(), self.si.as_slice()) {
            (Rule::symmetric, &[both]) => Ok(Deviations(both, -both)),
            (Rule::pair, _) if signs == [Some(-1.0); 2] && self.could_be_date() => {
                Err(self.unclear())
            }
            (Rule::pair, &[first, _]) if self.could_be_count(first) => Err(self.unclear()),
            (Rule::pair | Rule::dual_pair, &[upper, lower]) => {
                Ok(Deviations(signed(0, upper), signed(1, lower)))
            }
            (Rule::single, &[upper]) if signs == [Some(1.0)] => Ok(Deviations(upper, 0.0)),
            (Rule::single | Rule::minus, &[other]) => self.after_dash(other),
            (Rule::stated_limits | Rule::unsigned_pair, &[a, b])
                if self.ratio(a).min(self.ratio(b)) >= 0.5 =>
            {
                if signs.iter().any(Option::is_some) {
                    return Err(self.unclear());
                }
                Ok(Deviations(a.max(b) - self.nominal, a.min(b) - self.nominal))
            }
            (Rule::unsigned_pair, &[a, b]) => self.signed_by_class(a, b),
            (Rule::unsigned_single, &[width]) if self.starts_at_nominal() => {
                self.signed_by_class(width, 0.0)
            }
            (Rule::other_limit, &[other]) => self.other_limit(other),
            _ => Err(self.unclear()),
        }
    }

    /// The sign of each deviation, where it is written.
    fn signs(&self) -> Vec<Option<f64>> {
        let deviations = self
            .node
            .parts()
            .filter(|part| matches!(part.rule(), Rule::deviation | Rule::unsigned));
        let sign = |deviation: CalloutNode| match deviation.text_of(Rule::sign) {
            "+" => Some(1.0),
            "-" => Some(-1.0),
            _ => None,
        };
        deviations.map(sign).collect()
    }

    /// Whether the size and its tolerance are written without decimals.
    fn all_whole(&self) -> bool {
        self.first.is_whole() && self.values.iter().all(WrittenNumber::is_whole)
    }

    fn names_unit(&self) -> bool {
        self.values.iter().any(|value| value.unit.is_some())
    }

    /// Dates and part numbers look like two lower deviations: `2024-11-12`.
    fn could_be_date(&self) -> bool {
        self.all_whole() && !self.names_unit() && !self.node.text().contains('/')
    }

    /// The smaller of `other` and the nominal size, over the larger.
    fn ratio(&self, other: f64) -> f64 {
        self.nominal.min(other) / self.nominal.max(other)
    }

    /// Whether the size is a radius or a chamfer, whose limits may lie far apart.
    fn is_edge(&self) -> bool {
        [Rule::radius, Rule::chamfer, Rule::slope]
            .into_iter()
            .any(|rule| self.size.has(rule))
    }

    /// The text of the tolerance's last number.
    fn last(&self) -> &str {
        self.values.last().map_or("", |value| value.text)
    }

    /// A dash is a minus before a small number, and joins two limits that are near each other.
    fn after_dash(&self, other: f64) -> Result<ToleranceMeaning, Unreadable> {
        let first = self.first.text;
        let last = self.last();
        let ratio = self.ratio(other);
        let deviation = format!("a deviation, `{first} 0/-{last}`");
        let limits = format!("limits, `{first} to {last}`");
        let is_small = other <= self.nominal / 2.0;
        if self.could_be_count(other) {
            let count = format!("a count, `{first}X {last}`,");
            return Err(self
                .size
                .ambiguous(&count, if is_small { &deviation } else { &limits }));
        }
        if is_small {
            // A space before the dash and none after it makes it a minus.
            let is_minus =
                self.node.text_before().ends_with(' ') && !self.node.text().starts_with("- ");
            let widest = if self.is_edge() { 0.1 } else { 0.25 };
            if is_minus || ratio <= widest * (1.0 + f64::EPSILON) || !self.classes.is_empty() {
                return Ok(Deviations(0.0, -other));
            }
            return Err(self.size.ambiguous(&format!("{limits},"), &deviation));
        }
        let rises = other > self.nominal && (!self.all_whole() || ratio > 0.5);
        if self.classes.is_empty() && (ratio >= 0.8 || rises && self.allows_wide_limits()) {
            return Ok(OtherLimit(other));
        }
        Err(self.unclear())
    }

    /// Whether this may be a count before a size, as East Asian drawings write it: `4-5.5`.
    fn could_be_count(&self, other: f64) -> bool {
        let opens_size = self
            .size
            .text()
            .starts_with(&format!("{}-", self.first.text));
        let Some(count) = self.first.as_count().filter(|_| opens_size) else {
            return false;
        };
        let ratio = self.ratio(other);
        if other > self.nominal {
            return ratio < if count <= 12 { NEAR_LIMITS } else { 0.75 };
        }
        let is_below_one = self.values.iter().all(|value| value.amount < 1.0);
        ratio > if is_below_one { 0.2 } else { 0.05 }
    }

    /// Two diameters that are far apart are those of a hole and its counterbore, or of a tube.
    fn allows_wide_limits(&self) -> bool {
        !self.size.has(Rule::diameter)
    }

    /// A space or a slash also parts numbers that are no limits, so the two must be near.
    fn other_limit(&self, other: f64) -> Result<ToleranceMeaning, Unreadable> {
        let is_range = [Rule::through, Rule::max]
            .into_iter()
            .any(|rule| self.node.has(rule));
        let least_ratio = if is_range {
            0.0
        } else if self.node.has(Rule::stacked) && self.all_whole() {
            return Err(self.unclear());
        } else if self.node.has(Rule::stacked) || !self.allows_wide_limits() {
            0.9
        } else if self.all_whole() && self.node.has(Rule::slash) {
            0.75
        } else {
            0.1
        };
        // `25.4 mm / 1 in` is one size.
        let last_unit = self.values.last().and_then(|value| value.unit);
        let units_differ = self.first.unit.zip(last_unit).is_some_and(|(a, b)| a != b);
        if self.ratio(other) < least_ratio || units_differ {
            return Err(self.unclear());
        }
        Ok(OtherLimit(other))
    }

    /// Whether one deviation of the class is zero, so that only the other needs writing.
    fn starts_at_nominal(&self) -> bool {
        matches!(self.classes, [class] if class.letters.eq_ignore_ascii_case("h"))
    }

    /// `k6 (0.015/0.002)`: the class tells on which side of the size each deviation lies.
    fn signed_by_class(&self, a: f64, b: f64) -> Result<ToleranceMeaning, Unreadable> {
        // Whole numbers may be micrometres, and small ones may be the limits in inches.
        let in_inches = self.nominal * LengthUnit::MILLIMETRE.metres / LengthUnit::INCH.metres;
        let are_inches = self
            .si
            .iter()
            .all(|value| (value / in_inches - 1.0).abs() < 0.05);
        let are_whole = self.values.iter().all(WrittenNumber::is_whole) && !self.names_unit();
        let signs = match self.classes {
            [class] if !are_inches && !are_whole && a.max(b) <= self.nominal / 4.0 => class.signs(),
            _ => None,
        };
        let Some((up, down)) = signs else {
            return Err(self.node.error(
                "has a deviation without a sign; \
                 write `+` or `-` before each, as in `+0.015/+0.002`",
            ));
        };
        let written = self.signs();
        let sign = |index: usize| written.get(index).copied().flatten();
        let upper = sign(0).unwrap_or(up) * a;
        let lower = sign(1).unwrap_or(down) * b;
        Ok(Deviations(upper.max(lower), upper.min(lower)))
    }

    fn unclear(&self) -> Unreadable {
        Unreadable::new(format!(
            "cannot tell what `{}` means after `{}`; \
             write limits as `35.2/34.8`, deviations as `35 0/-0.2` or a count as `4X 35`",
            self.node.text(),
            self.first.text
        ))
    }
}
