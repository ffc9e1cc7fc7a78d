//! The value of a dimension: its nominal size, its limits and the words that qualify them.

use super::exchange::{ExchangeFile, Instance, PmiError, unread};
use super::measure::{
    self, DESCRIPTION, ITEM_NAME, MeasureKind, MeasuredValue, REPRESENTATION_NAME,
};
use super::qualifier::Qualifiers;
use crate::readers::callout::{LengthUnit, Notation, Role, Shape, Size};

/// Modifiers of ISO 14405-1 that make the value a limit on the spread of sizes, not a size.
const SPREADS: [&str; 2] = ["range", "standard deviation"];

/// What the representations of a dimension hold.
#[derive(Default)]
pub(super) struct DimensionValue {
    nominal: Option<MeasuredValue>,
    upper: Option<MeasuredValue>,
    lower: Option<MeasuredValue>,
    /// A value that is qualified as the largest allowed, and one qualified as the smallest.
    maximum: Option<MeasuredValue>,
    minimum: Option<MeasuredValue>,
    /// Notes and qualifiers, such as `theoretical`.
    words: Vec<String>,
}

impl DimensionValue {
    /// Takes in one representation.
    pub(super) fn add(
        &mut self,
        file: &ExchangeFile,
        representation: &Instance,
        qualifiers: &Qualifiers,
    ) -> Result<(), PmiError> {
        self.words.push(representation.term(REPRESENTATION_NAME));
        for item in measure::items(file, representation)? {
            if measure::is_description(&item) {
                self.words.push(item.term(DESCRIPTION));
            }
            if measure::is_measure(&item) {
                let measure = MeasuredValue::read(file, &item, qualifiers)?;
                self.add_measure(
                    &item.term(ITEM_NAME),
                    measure,
                    qualifiers.words(file, &item)?,
                )?;
            }
        }
        Ok(())
    }

    fn add_measure(
        &mut self,
        name: &str,
        measure: MeasuredValue,
        words: Vec<String>,
    ) -> Result<(), PmiError> {
        let is = |bound: &str| name.starts_with(bound) || words.iter().any(|word| word == bound);
        let slot = if name.starts_with("upper") {
            &mut self.upper
        } else if name.starts_with("lower") {
            &mut self.lower
        } else if is("maximum") {
            &mut self.maximum
        } else if is("minimum") {
            &mut self.minimum
        } else {
            &mut self.nominal
        };
        if let Some(earlier) = slot.replace(measure)
            && earlier.of_kind(measure.kind)? != measure.of_kind(measure.kind)?
        {
            return unread("the dimension has two different values");
        }
        // These two say which value this is, and nothing of the dimension as a whole.
        self.words.extend(
            words
                .into_iter()
                .filter(|word| word != "maximum" && word != "minimum"),
        );
        Ok(())
    }

    fn measures(&self) -> impl Iterator<Item = MeasuredValue> {
        [
            self.nominal,
            self.maximum,
            self.minimum,
            self.upper,
            self.lower,
        ]
        .into_iter()
        .flatten()
    }

    pub(super) fn drawn_unit(&self) -> LengthUnit {
        self.measures()
            .next()
            .map_or(LengthUnit::MILLIMETRE, MeasuredValue::drawn_unit)
    }

    /// Whether it has a value that is named as a limit.
    pub(super) fn states_limit(&self) -> bool {
        self.upper.or(self.lower).is_some()
    }

    pub(super) fn has_hidden_digits(&self) -> bool {
        self.measures().any(|measure| measure.has_hidden_digits)
    }

    fn says(&self, word: &str) -> bool {
        self.words.iter().any(|own| own == word)
    }

    /// The size, with its limits as deviations. `shape` is what the dimension's entity says.
    pub(super) fn size(&self, shape: Shape) -> Result<Size, PmiError> {
        let Some(first) = self.measures().next() else {
            return unread("the dimension has no value");
        };
        let is_spread = |word: &&String| SPREADS.iter().any(|spread| word.starts_with(spread));
        if let Some(word) = self.words.iter().find(is_spread) {
            return Err(PmiError::Unread(format!(
                "the modifier `{word}` limits a spread of sizes, which no rule checks; \
                 check it by hand"
            )));
        }
        let shape = match shape {
            Shape::Linear if first.kind == MeasureKind::Angle => Shape::Angle,
            Shape::Linear if self.says("square") => Shape::Square,
            shape => shape,
        };
        let notation = first.decimals.map(|decimals| Notation {
            decimals: Some(decimals.into()),
            unit: first.drawn_unit(),
        });
        let mut size = Size {
            shape,
            role: self.role(),
            nominal: first.of_kind(MeasureKind::of(shape))?,
            independent: self.says("independency"),
            notation: notation.filter(|_| shape != Shape::Angle),
            ..Size::default()
        };
        self.apply_limits(&mut size)?;
        // The sign of a directed location only says which way it runs.
        size.nominal = size.nominal.abs();
        Ok(size)
    }

    fn role(&self) -> Role {
        let is_max = self.maximum.is_some() || self.says("maximum");
        let is_min = self.minimum.is_some() || self.says("minimum");
        // A maximum beside a lower limit, with no upper one, is the other limit.
        let has_both = self.upper.is_some() != self.lower.is_some()
            && self.upper.or(self.maximum).is_some()
            && self.lower.or(self.minimum).is_some();
        if self.says("auxiliary") || self.says("reference") {
            Role::Reference
        } else if self.says("theoretical") || self.says("basic") {
            Role::Basic
        } else if is_max == is_min || has_both {
            Role::Toleranced
        } else if is_max {
            Role::Max
        } else {
            Role::Min
        }
    }

    /// A size marked MAX or MIN shows only that limit, whatever others the model keeps.
    fn apply_limits(&self, size: &mut Size) -> Result<(), PmiError> {
        let kind = MeasureKind::of(size.shape);
        let si = |limit: Option<MeasuredValue>| limit.map(|limit| limit.of_kind(kind)).transpose();
        let upper = si(self.upper.or(self.maximum))?;
        let lower = si(self.lower.or(self.minimum))?;
        match (size.role, upper, lower) {
            (Role::Max, Some(upper), _) | (_, Some(upper), None) => {
                size.nominal = upper;
                size.role = Role::Max;
            }
            (Role::Min, _, Some(lower)) | (_, None, Some(lower)) => {
                size.nominal = lower;
                size.role = Role::Min;
            }
            (_, Some(upper), Some(lower)) => {
                if self.nominal.is_none() {
                    size.nominal = kind.tidy(upper.midpoint(lower));
                }
                size.upper = Some(kind.tidy(upper - size.nominal));
                size.lower = Some(kind.tidy(lower - size.nominal));
            }
            (_, None, None) => {}
        }
        Ok(())
    }
}
