//! Failures that a callout which could not be read might overturn.

use super::function::Function;
use super::{Case, Decision};
use crate::base::math::Interval;
use crate::engine::eval::RulePlan;

/// Whether a failed rule might hold, or not apply, if the drawing had more features.
///
/// The rule is evaluated with each loop over a kind open to features of which nothing is known.
/// `any` may then be true and `count` may be greater, while a false `all` stays false.
pub(super) fn may_overturn(case: &Case<'_>, rule: &RulePlan, decision: Option<&Decision>) -> bool {
    let Some(unread) = case.plan.unread.and_then(|leaf| case.slot(leaf)) else {
        return false;
    };
    let case = case.at(decision.map_or(&[], |it| &it.point));
    let outcome = Function::new(&case, &[rule.outcome], &[unread]);
    outcome.uses(0) && outcome.column(&[[Interval::new(0.0, 1.0)]]) != [Interval::point(0.0)]
}
