//! Sizes, with their signs, classes, roles and notes.

use super::grammar::{self, Node, Rule, child, children, text};
use super::tolerance::{self, Numbers, first_value};
use super::value::{self, Unit, Value};
use super::{Class, Context, Expected, LengthUnit, Role, Shape, Size, Unreadable};

/// Reads a `size`. A fit gives two sizes, and so does a chamfer whose angle has a tolerance.
pub(super) fn read(
    node: &Node,
    context: &Context,
) -> Result<impl Iterator<Item = Size> + use<>, Unreadable> {
    let numbers = tolerance::read(node, unit_of_bare_numbers(node, context)?)?;
    let mut size = Size {
        shape: shape(node, numbers.unit)?,
        role: role(node)?,
        count: value::count(node)?,
        independent: child(node, Rule::independent).is_some(),
        ..sized(numbers)
    };
    let classes = classes(node, &size)?;
    let toleranced = size.upper.is_some() || !classes.is_empty();
    if toleranced && matches!(size.role, Role::Max | Role::Min) {
        return Err(refuse(
            node,
            "has both a single limit and a tolerance; write one of them",
        ));
    }
    if size.shape == Shape::Diameter && numbers.unit == Unit::Length(1.0) {
        return Err(refuse(
            node,
            "could be in metres or have a class without its grade; write `m6`, or millimetres",
        ));
    }

    let mut notes: Vec<String> = Vec::new();
    let mut further = Vec::new();
    for part in node.clone().into_inner() {
        match part.as_rule() {
            Rule::slope => {
                let angle = tolerance::read(&part, Unit::Degree)?;
                if angle.deviations.is_some() {
                    further.push(Size {
                        shape: Shape::Angle,
                        count: size.count,
                        ..sized(angle)
                    });
                } else {
                    notes.insert(0, format!("×{}", Value::within(&part)?.text));
                }
            }
            Rule::total => further.push(Size {
                role: role(&part)?,
                ..sized(tolerance::read(&part, numbers.unit)?)
            }),
            Rule::lead if !text(&part).ends_with(['=', '⌒']) => {
                notes.push(text(&part).to_owned())
            }
            Rule::note => {
                // `3 REMOVE BURRS` is a numbered note, not a size of 3.
                let bare = size.shape == Shape::Linear && !toleranced && size.count.is_none();
                let known = child(&part, Rule::known_word)
                    .is_some_and(|word| word.as_span().start() <= part.as_span().start() + 2);
                if bare && !known && context.expected != Expected::Size {
                    return Err(refuse(
                        node,
                        "is a number with words that no size has; write a size such as `50 ±0.1`",
                    ));
                }
                notes.push(
                    text(&part)
                        .trim_matches([',', '-', ' ', '(', ')'])
                        .to_owned(),
                );
            }
            _ => {}
        }
    }
    size.note = (!notes.is_empty()).then(|| notes.join(" "));

    let sizes = match classes.as_slice() {
        [] => vec![size],
        _ => classes
            .into_iter()
            .map(|class| Size {
                class: Some(class),
                ..size.clone()
            })
            .collect(),
    };
    Ok(sizes.into_iter().chain(further))
}

fn sized(numbers: Numbers) -> Size {
    Size {
        nominal: numbers.nominal,
        upper: numbers.deviations.map(|(upper, _)| upper),
        lower: numbers.deviations.map(|(_, lower)| lower),
        ..Size::default()
    }
}

fn refuse(node: &Node, why: &str) -> Unreadable {
    Unreadable::new(format!("`{}` {why}", text(node)))
}

/// A size given in two units shows by their ratio which is which: `1.000 [25.4]`.
fn unit_of_bare_numbers(node: &Node, context: &Context) -> Result<Unit, Unreadable> {
    let default = Unit::Length(context.unit.metres);
    let Some(second) = child(node, Rule::second_unit) else {
        return Ok(default);
    };
    let (main, echo) = (first_value(node)?, first_value(&second)?);
    let agree = |&(unit, other): &(Unit, Unit)| {
        let (unit, other) = (main.unit.unwrap_or(unit), echo.unit.unwrap_or(other));
        let rounding = unit
            .to_si(main.last_digit())
            .max(other.to_si(echo.last_digit()));
        let (a, b) = (unit.to_si(main.amount), other.to_si(echo.amount));
        unit != other && (a - b).abs() <= rounding.min(a / 10.0)
    };
    let mut orders = [
        (Unit::MILLIMETRE, Unit::INCH),
        (Unit::INCH, Unit::MILLIMETRE),
    ];
    if context.unit == LengthUnit::INCH {
        orders.reverse();
    }
    let found = orders.into_iter().find(agree).map(|(unit, _)| unit);
    found.ok_or_else(|| {
        Unreadable::new(format!(
            "`{}` is not `{}` in another unit; write dual units as `25.4 [1.000]`, or a count as `4X`",
            text(&second),
            main.text
        ))
    })
}

fn shape(node: &Node, unit: Unit) -> Result<Shape, Unreadable> {
    let signs = node
        .clone()
        .into_inner()
        .filter_map(|part| match part.as_rule() {
            Rule::diameter => Some(Shape::Diameter),
            Rule::radius => Some(Shape::Radius),
            Rule::spherical_diameter => Some(Shape::SphericalDiameter),
            Rule::spherical_radius => Some(Shape::SphericalRadius),
            Rule::square => Some(Shape::Square),
            Rule::depth => Some(Shape::Depth),
            Rule::counterbore => Some(Shape::Counterbore),
            Rule::countersink => Some(Shape::Countersink),
            Rule::chamfer => Some(Shape::Chamfer),
            _ => None,
        });
    let mut signs: Vec<Shape> = signs.collect();
    signs.dedup();
    let sloped = child(node, Rule::slope).is_some();
    match (unit, signs.as_slice()) {
        (Unit::Degree, [] | [Shape::Countersink | Shape::Chamfer]) if !sloped => Ok(Shape::Angle),
        (Unit::Degree, _) => Err(refuse(
            node,
            "has an angle where a length belongs; write the length first, as in `2×45°`",
        )),
        (_, []) if sloped => Ok(Shape::Chamfer),
        (_, []) => Ok(Shape::Linear),
        (_, [Shape::Counterbore | Shape::Countersink, Shape::Depth]) => Ok(Shape::Depth),
        (
            _,
            &[shape]
            | &[
                shape @ (Shape::Counterbore | Shape::Countersink),
                Shape::Diameter,
            ]
            | &[
                Shape::Diameter,
                shape @ (Shape::Counterbore | Shape::Countersink),
            ],
        ) => Ok(shape),
        _ => Err(refuse(
            node,
            "has two signs for one number; write a number after each, as in `Ø10 ↧20`",
        )),
    }
}

fn role(node: &Node) -> Result<Role, Unreadable> {
    let mut roles = node
        .clone()
        .into_inner()
        .filter_map(|part| match part.as_rule() {
            Rule::max | Rule::at_most => Some(Role::Max),
            Rule::min | Rule::at_least => Some(Role::Min),
            Rule::basic | Rule::in_box => Some(Role::Basic),
            Rule::reference | Rule::in_parentheses => Some(Role::Reference),
            _ => None,
        });
    let role = roles.next().unwrap_or_default();
    if roles.all(|other| other == role) {
        Ok(role)
    } else {
        Err(refuse(
            node,
            "is marked in two ways; write one of `MAX`, `MIN`, `BASIC` and `REF`",
        ))
    }
}

/// No class, one, or the two of a fit with the hole's first.
fn classes(node: &Node, size: &Size) -> Result<Vec<Class>, Unreadable> {
    let Some(fit) = child(node, Rule::fit) else {
        return Ok(Vec::new());
    };
    let spelled = |class: Node| {
        let part = |rule| child(&class, rule).map_or("", |part| part.as_str());
        Class::spelled(part(Rule::class_letters), part(Rule::class_grade))
    };
    let classes = children(&fit, Rule::class)
        .map(spelled)
        .collect::<Result<Vec<_>, _>>();
    if reads_as_times(node, &fit, size) && !matches!(classes.as_deref(), Ok([_, _])) {
        return Err(refuse(
            node,
            "could hold a count, two sizes or a class; write `4X 20`, `Ø10 ↧20` or `Ø30 x8`",
        ));
    }
    let mut classes = classes?;
    classes.sort_by_key(|class| !class.is_for_hole());
    let unfitted = matches!(size.shape, Shape::Depth | Shape::Radius | Shape::Chamfer);
    match classes.as_slice() {
        [class] if unfitted && matches!(class.letters.as_str(), "M" | "R" | "C") => Err(refuse(
            node,
            "could end in a class or in a second callout; write a comma between two callouts",
        )),
        _ if size.shape == Shape::Angle => Err(refuse(
            node,
            "gives an angle a class; write its tolerance as `±0.5°`",
        )),
        [hole, shaft] if hole.is_for_hole() == shaft.is_for_hole() => Err(refuse(
            node,
            "is not a fit; write the hole in capitals and the shaft in small letters, as in `H7/g6`",
        )),
        [_, _] if size.upper.is_some() => Err(refuse(
            node,
            "does not say whether its deviations are the hole's or the shaft's; write each by itself",
        )),
        _ => Ok(classes),
    }
}

/// Whether the `x` of what parsed as a class may be a multiplication sign, as in `100x8`.
///
/// Set close, it is a class only on a diameter and in the grades that such fits are made in.
/// `Ø6 x4` is more often four holes than a grade that fine.
fn reads_as_times(node: &Node, fit: &Node, size: &Size) -> bool {
    let Some(grade) = grammar::text(fit).strip_prefix(['x', 'X', 'х', 'Х']) else {
        return false;
    };
    let before = node
        .get_input()
        .get(..fit.as_span().start())
        .unwrap_or_default();
    let usual = size.shape == Shape::Diameter && matches!(grade, "6" | "7" | "8");
    let count = matches!(grade, "2" | "3" | "4");
    !(before.ends_with(' ') && !count || usual || size.upper.is_some())
}
