//! How near a rule is to failing, or to passing.

use super::Case;
use super::function::Function;
use crate::base::math::Binary;
use crate::engine::drawing::Slot;
use crate::engine::eval::{Graph, NodeId, Op, RulePlan};

/// The comparisons that must all hold for `conditions` to hold. Each adds its two sides to the
/// result, the lesser first.
pub(super) fn required_comparisons(graph: &Graph, conditions: &[NodeId]) -> Vec<NodeId> {
    let parts = |id: NodeId| match graph[id].op {
        Op::Step(_) | Op::Binary(Binary::And) => &graph[id].args[..],
        Op::Guard(_) | Op::Binary(Binary::Through) => &graph[id].args[1..],
        _ => &[],
    };
    let is_comparison =
        |&id: &NodeId| matches!(graph[id].op, Op::Binary(Binary::AtMost | Binary::Less));
    graph
        .reach(conditions, parts)
        .into_iter()
        .filter(is_comparison)
        .flat_map(|id| graph[id].args.clone())
        .collect()
}

/// How far `lesser` lies below `greater`, as a share of the larger. It runs from −2 to 2.
pub(super) fn margin(lesser: f64, greater: f64) -> f64 {
    (greater - lesser) / lesser.abs().max(greater.abs()).max(f64::MIN_POSITIVE)
}

/// At each point, the least margin of what a rule requires. It is infinite where none is known.
pub(super) fn margins(
    case: &Case<'_>,
    rule: &RulePlan,
    variables: &[Slot],
    points: &[Vec<f64>],
) -> Vec<f64> {
    let sides = Function::new(
        case,
        &required_comparisons(&case.plan.graph, &[rule.holds]),
        variables,
    )
    .columns(points, |_| f64::NAN);
    let least = |at: usize| {
        sides
            .chunks(2)
            .map(|pair| margin(pair[0][at], pair[1][at]))
            .fold(f64::INFINITY, f64::min)
    };
    (0..points.len()).map(least).collect()
}
