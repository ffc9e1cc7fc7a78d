//! The value of a dimension: its nominal size, its limits and the words that qualify them.

use super::backlinks::Backlinks;
use super::exchange::{Attribute, ExchangeFile, Instance, PmiError, unread};
use super::measure::{
    self, DESCRIPTION, ITEM_NAME, MeasureKind, MeasuredValue, REPRESENTATION_NAME,
};
use crate::readers::callout::{Role, Shape, Size};

const QUALIFIERS: Attribute = Attribute::of("MEASURE_QUALIFICATION", 3);

/// The words that give a dimension its role. The first row that applies holds.
const ROLES: [(&str, Role); 6] = [
    ("auxiliary", Role::Reference),
    ("reference", Role::Reference),
    ("theoretical", Role::Basic),
    ("basic", Role::Basic),
    ("maximum", Role::Max),
    ("minimum", Role::Min),
];

/// What the representations of a dimension hold.
#[derive(Default)]
pub(super) struct DimensionValue {
    nominal: Option<MeasuredValue>,
    upper: Option<MeasuredValue>,
    lower: Option<MeasuredValue>,
    /// Notes and qualifiers, such as `theoretical`.
    words: Vec<String>,
}

impl DimensionValue {
    /// Takes in one representation.
    pub(super) fn add(
        &mut self,
        file: &ExchangeFile,
        representation: &Instance,
        qualifications: &Backlinks,
    ) -> Result<(), PmiError> {
        self.words.push(representation.term(REPRESENTATION_NAME));
        for item in measure::items(file, representation)? {
            if measure::is_description(&item) {
                self.words.push(item.term(DESCRIPTION));
            }
            if measure::is_measure(&item) {
                self.add_measure(file, &item, qualifications)?;
            }
        }
        Ok(())
    }

    fn add_measure(
        &mut self,
        file: &ExchangeFile,
        item: &Instance,
        qualifications: &Backlinks,
    ) -> Result<(), PmiError> {
        let mut words = measure::qualifiers(file, item)?;
        let further = qualifications
            .to(item.id)
            .flat_map(|link| link.references(QUALIFIERS));
        words.extend(measure::type_qualifiers(file, further)?);
        let name = item.term(ITEM_NAME);
        let is = |limit: &str, bound: &str| {
            name.starts_with(limit)
                || name.starts_with(bound)
                || words.iter().any(|word| word == bound)
        };
        let slot = if is("upper", "maximum") {
            &mut self.upper
        } else if is("lower", "minimum") {
            &mut self.lower
        } else {
            &mut self.nominal
        };
        let measure = MeasuredValue::read(file, item)?;
        if let Some(earlier) = slot.replace(measure)
            && earlier.of_kind(measure.kind)? != measure.of_kind(measure.kind)?
        {
            return unread("the dimension has two different values");
        }
        self.words.extend(words);
        Ok(())
    }

    fn says(&self, word: &str) -> bool {
        self.words.iter().any(|own| own == word)
    }

    /// The size, with its limits as deviations. `shape` is what the dimension's entity says.
    pub(super) fn size(&self, shape: Shape) -> Result<Size, PmiError> {
        let Some(first) = self.nominal.or(self.upper).or(self.lower) else {
            return unread("the dimension has no value");
        };
        let shape = match shape {
            Shape::Linear if first.kind == MeasureKind::Angle => Shape::Angle,
            Shape::Linear if self.says("square") => Shape::Square,
            shape => shape,
        };
        let kind = MeasureKind::of(shape);
        let si = |measure: Option<MeasuredValue>| {
            measure.map(|measure| measure.of_kind(kind)).transpose()
        };
        let role = ROLES.iter().find(|(word, _)| self.says(word));
        let mut size = Size {
            shape,
            role: role.map_or(Role::Toleranced, |&(_, role)| role),
            nominal: first.of_kind(kind)?,
            independent: self.says("independency"),
            ..Size::default()
        };
        match (si(self.upper)?, si(self.lower)?) {
            (Some(upper), Some(lower)) => {
                if self.nominal.is_none() {
                    size.nominal = kind.tidy(upper.midpoint(lower));
                }
                if matches!(size.role, Role::Max | Role::Min) {
                    size.role = Role::Toleranced;
                }
                size.upper = Some(kind.tidy(upper - size.nominal));
                size.lower = Some(kind.tidy(lower - size.nominal));
            }
            (Some(upper), None) => {
                size.nominal = upper;
                size.role = Role::Max;
            }
            (None, Some(lower)) => {
                size.nominal = lower;
                size.role = Role::Min;
            }
            (None, None) => {}
        }
        // The sign of a directed location only says which way it runs.
        size.nominal = size.nominal.abs();
        Ok(size)
    }
}
