//! Gives a formula's value, or says why it has none.

use super::causes::Cause;
use super::model::Evaluated;
use super::{Explainer, Value};
use crate::base::units::Unit;
use crate::engine::eval::Lowered;
use crate::language::compile::Type;

impl Explainer<'_> {
    pub(crate) fn outcome(self, value: &Lowered, ty: &Type, unit: Option<&Unit>) -> Evaluated {
        if let Some(value) = self.value(value, ty, unit) {
            return Evaluated::Value(value);
        }
        let items = value.items().iter();
        let present = items.filter(|item| self.snapshot.value(item.present) != 0.0);
        let item_nodes = present.flat_map(|item| [item.present, item.value.node]);
        let mut nodes = std::iter::once(value.node).chain(item_nodes);
        match nodes.find(|&node| self.snapshot.is_void(node)) {
            Some(void) => {
                let causes = self.causes(void);
                if causes.iter().any(Cause::is_missing) {
                    Evaluated::Missing(self.needs(&causes))
                } else {
                    Evaluated::OutOfRange(Cause::reasons(&causes))
                }
            }
            None if self.plan.graph[value.node].is_fixed() => {
                Evaluated::Value(Value::Text(ty.described(self.library)))
            }
            None => Evaluated::Varies,
        }
    }
}
