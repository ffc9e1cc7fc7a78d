//! What a size measures, and what it demands.

use super::node::{CalloutNode, Rule};
use super::unit::NumberUnit;
use super::{Role, Shape, Unreadable};

/// The shape that the signs of a `size` give it. `sloped` tells whether it has an angle too.
pub(super) fn read(
    node: &CalloutNode,
    unit: NumberUnit,
    sloped: bool,
) -> Result<Shape, Unreadable> {
    use Shape::{Angle, Chamfer, Counterbore, Countersink, Depth, Diameter, Linear};
    let mut signs: Vec<Shape> = node
        .parts()
        .filter_map(|part| sign(part.rule(), sloped))
        .collect();
    signs.dedup();
    if unit == NumberUnit::Degree {
        return match *signs {
            [] | [Countersink | Chamfer] if !sloped => Ok(Angle),
            _ => Err(node.error(
                "has an angle where a length belongs; write the length first, as in `2×45°`",
            )),
        };
    }
    match *signs {
        [] if sloped => Ok(Chamfer),
        [] => Ok(Linear),
        [Counterbore | Countersink, Depth] => Ok(Depth),
        [shape]
        | [shape @ (Counterbore | Countersink), Diameter]
        | [Diameter, shape @ (Counterbore | Countersink)] => Ok(shape),
        _ => {
            Err(node
                .error("has two signs for one number; write a number after each, as in `Ø10 ↧20`"))
        }
    }
}

pub(super) fn sign(rule: Rule, sloped: bool) -> Option<Shape> {
    Some(match rule {
        Rule::diameter => Shape::Diameter,
        Rule::radius => Shape::Radius,
        Rule::spherical_diameter => Shape::SphericalDiameter,
        Rule::spherical_radius => Shape::SphericalRadius,
        Rule::square => Shape::Square,
        Rule::depth => Shape::Depth,
        Rule::recess if sloped => Shape::Countersink,
        Rule::counterbore | Rule::recess => Shape::Counterbore,
        Rule::countersink => Shape::Countersink,
        Rule::chamfer => Shape::Chamfer,
        _ => return None,
    })
}

/// The role of a size. A star marks a reference size, or a footnote on one that is `toleranced`.
pub(super) fn role(node: &CalloutNode, toleranced: bool) -> Result<Role, Unreadable> {
    let mut roles = node.parts().filter_map(|part| match part.rule() {
        Rule::max | Rule::at_most => Some(Role::Max),
        Rule::min | Rule::at_least => Some(Role::Min),
        Rule::basic | Rule::in_box => Some(Role::Basic),
        Rule::reference | Rule::in_parentheses => Some(Role::Reference),
        Rule::star if !toleranced => Some(Role::Reference),
        _ => None,
    });
    let role = roles.next().unwrap_or_default();
    if roles.all(|other| other == role) {
        Ok(role)
    } else {
        Err(node.error("is marked in two ways; write one of `MAX`, `MIN`, `BASIC` and `REF`"))
    }
}
