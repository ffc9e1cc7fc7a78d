//! An actual value, its limit, and the margin.

use super::{Math, Value};
use crate::base::units::{Quantity, Unit, format_number};
use crate::engine::eval::NodeId;
use crate::language::syntax::ast::Relation;

#[derive(Debug, Clone)]
pub(crate) struct Comparison {
    /// The actual value's formula.
    pub(crate) name: Math,
    pub(crate) actual: Quantity,
    /// What the actual value must be to the limit.
    pub(crate) relation: Relation,
    pub(crate) limit: Quantity,
    /// How far inside the limit it is. An equality has none.
    pub(crate) margin: Option<Quantity>,
    pub(crate) holds: bool,
    /// Whether it is about how many items a list has, and not about a quantity.
    pub(crate) is_count: bool,
    /// The margin as a share of the limit, where the scale starts from zero.
    pub(in crate::report) share: Option<f64>,
    pub(in crate::report) nodes: [NodeId; 2],
    pub(in crate::report) unit: Unit,
}

impl Comparison {
    /// What the actual value is to the limit.
    fn true_relation(&self) -> Relation {
        if self.holds {
            self.relation
        } else {
            self.relation.negated()
        }
    }

    /// `2.5 µm > 1.25 µm`: what is true of the two.
    pub(crate) fn fact(&self) -> Math {
        let sides = [&self.actual, &self.limit];
        let sides = sides.map(|side| Math::Value(Value::Quantity(side.clone())));
        Math::Compare(vec![self.true_relation()], sides.into())
    }

    /// The value against its limit, in words.
    pub(in crate::report) fn finding(&self) -> String {
        let name = format!("{} is ", self.subject());
        let Self { actual, limit, .. } = self;
        let side = if actual.si > limit.si {
            "over"
        } else {
            "under"
        };
        match &self.margin {
            None if self.holds || self.relation == Relation::Unequal => format!("{name}{actual}"),
            None => format!("{name}{actual}, and should be {limit}"),
            Some(margin) if margin.si == 0.0 => format!("{name}{actual}, right at the limit"),
            Some(margin) => {
                let share = self
                    .share
                    .map(|share| format!(" ({} %)", format_number(100.0 * share.abs(), 2)));
                let distance = margin.to_string();
                format!(
                    "{name}{actual}, {}{} {side} the limit of {limit}",
                    distance.trim_start_matches('-'),
                    share.unwrap_or_default()
                )
            }
        }
    }

    /// What a sentence calls the actual value.
    fn subject(&self) -> String {
        const LONGEST_NAME: usize = 32;
        match &self.name {
            Math::Name(name) => name.clone(),
            Math::Call(_, list)
                if self.is_count
                    && let [Math::Name(list)] = &list[..] =>
            {
                format!("the number of {list}")
            }
            _ if self.is_count => "the count".into(),
            name => Some(name.to_string())
                .filter(|name| name.chars().count() <= LONGEST_NAME)
                .unwrap_or_else(|| "the result".into()),
        }
    }

    pub(in crate::report) fn tightness(&self) -> f64 {
        let scale = self
            .actual
            .si
            .abs()
            .max(self.limit.si.abs())
            .max(f64::MIN_POSITIVE);
        self.margin
            .as_ref()
            .map_or(f64::INFINITY, |margin| margin.si / scale)
    }
}
