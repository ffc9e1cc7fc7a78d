//! Sizes, with their signs, classes, roles and notes.

use super::node::{CalloutNode, Rule};
use super::number::WrittenNumber;
use super::tolerance::{self, TolerancedValue};
use super::unit::NumberUnit;
use super::{Class, Context, Expected, LengthUnit, Role, Shape, Size, Unreadable, count};

/// Reads a `size`. A fit gives two sizes, and so does a chamfer whose angle has a tolerance.
pub(super) fn read(node: &CalloutNode, context: &Context) -> Result<Vec<Size>, Unreadable> {
    let value = tolerance::read(node, unit_of_bare_numbers(node, context)?)?;
    let mut size = Size {
        shape: shape(node, value.unit)?,
        role: role(node)?,
        count: count::read(node)?,
        independent: node.has(Rule::independent),
        ..Size::from(value)
    };
    let classes = classes(node, &size)?;
    let toleranced = size.upper.is_some() || !classes.is_empty();
    if toleranced && matches!(size.role, Role::Max | Role::Min) {
        return Err(node.error("has both a single limit and a tolerance; write one of them"));
    }
    if size.shape == Shape::Diameter && value.unit == NumberUnit::Length(1.0) {
        return Err(node.error(
            "could be in metres or have a class without its grade; write `m6`, or millimetres",
        ));
    }
    // `3 REMOVE BURRS` is a numbered note, not a size of 3.
    let bare = size.shape == Shape::Linear && !toleranced && size.count.is_none();
    let free_words = node
        .children(Rule::note)
        .any(|note| !opens_with_known_word(&note));
    if bare && free_words && context.expected != Expected::Size {
        return Err(
            node.error("is a number with words that no size has; write a size such as `50 ±0.1`")
        );
    }

    let further = further_sizes(node, &size, value.unit)?;
    size.note = note(node)?;
    let mut sizes = size.with_each(classes);
    sizes.extend(further);
    Ok(sizes)
}

impl Size {
    /// One size for each class of a fit, or the size itself if there is no class.
    pub(crate) fn with_each(self, classes: Vec<Class>) -> Vec<Self> {
        if classes.is_empty() {
            return vec![self];
        }
        let with_class = |class| Self {
            class: Some(class),
            ..self.clone()
        };
        classes.into_iter().map(with_class).collect()
    }
}

impl From<TolerancedValue> for Size {
    fn from(value: TolerancedValue) -> Self {
        let (upper, lower) = value.deviations.unzip();
        Self {
            nominal: value.nominal,
            upper,
            lower,
            ..Self::default()
        }
    }
}

/// The sizes that are written as part of another: an angle with a tolerance, and a total.
fn further_sizes(
    node: &CalloutNode,
    size: &Size,
    unit: NumberUnit,
) -> Result<Vec<Size>, Unreadable> {
    let mut sizes = Vec::new();
    for part in node.parts() {
        match part.rule() {
            Rule::slope => {
                let angle = tolerance::read(&part, NumberUnit::Degree)?;
                if angle.deviations.is_some() {
                    sizes.push(Size {
                        shape: Shape::Angle,
                        count: size.count,
                        ..Size::from(angle)
                    });
                }
            }
            Rule::total => sizes.push(Size {
                role: role(&part)?,
                ..Size::from(tolerance::read(&part, unit)?)
            }),
            _ => {}
        }
    }
    Ok(sizes)
}

/// The words around a size. The angle of a chamfer or a countersink comes first.
fn note(node: &CalloutNode) -> Result<Option<String>, Unreadable> {
    const PUNCTUATION: [char; 5] = [',', '-', ' ', '(', ')'];
    let mut words = Vec::new();
    for part in node.parts() {
        let text = part.text();
        match part.rule() {
            Rule::slope
                if tolerance::read(&part, NumberUnit::Degree)?
                    .deviations
                    .is_none() =>
            {
                words.insert(0, format!("×{}", part.text_of(Rule::value)));
            }
            Rule::lead if !text.ends_with(['=', '⌒']) => words.push(text.to_owned()),
            Rule::note => words.push(text.trim_matches(PUNCTUATION).to_owned()),
            _ => {}
        }
    }
    Ok((!words.is_empty()).then(|| words.join(" ")))
}

fn opens_with_known_word(note: &CalloutNode) -> bool {
    /// A comma and a space may stand before the first word.
    const PUNCTUATION_BYTES: usize = 2;
    note.child(Rule::known_word).is_some_and(|word| {
        word.text_before().len() <= note.text_before().len() + PUNCTUATION_BYTES
    })
}

/// A size given in two units shows by their ratio which is which: `1.000 [25.4]`.
fn unit_of_bare_numbers(node: &CalloutNode, context: &Context) -> Result<NumberUnit, Unreadable> {
    let Some(second_unit) = node.child(Rule::second_unit) else {
        return Ok(NumberUnit::Length(context.unit.metres));
    };
    let first = WrittenNumber::first_in(node)?;
    let second = WrittenNumber::first_in(&second_unit)?;
    let mut orders = [
        (NumberUnit::MILLIMETRE, NumberUnit::INCH),
        (NumberUnit::INCH, NumberUnit::MILLIMETRE),
    ];
    if context.unit == LengthUnit::INCH {
        orders.reverse();
    }
    let order = orders
        .into_iter()
        .find(|&(unit, other)| are_same_length(&first, unit, &second, other));
    order.map(|(unit, _)| unit).ok_or_else(|| {
        second_unit.error(&format!(
            "is not `{}` in another unit; write dual units as `25.4 [1.000]`, or a count as `4X`",
            first.text
        ))
    })
}

/// Whether two numbers in different units agree to the last digit of the coarser.
fn are_same_length(
    a: &WrittenNumber,
    default_a: NumberUnit,
    b: &WrittenNumber,
    default_b: NumberUnit,
) -> bool {
    let unit_a = a.unit.unwrap_or(default_a);
    let unit_b = b.unit.unwrap_or(default_b);
    let rounding = unit_a
        .to_si(a.resolution())
        .max(unit_b.to_si(b.resolution()));
    let length = unit_a.to_si(a.amount);
    unit_a != unit_b && (length - unit_b.to_si(b.amount)).abs() <= rounding.min(length / 10.0)
}

fn shape(node: &CalloutNode, unit: NumberUnit) -> Result<Shape, Unreadable> {
    use Shape::{Angle, Chamfer, Counterbore, Countersink, Depth, Diameter, Linear};
    let mut signs: Vec<Shape> = node.parts().filter_map(|part| sign(part.rule())).collect();
    signs.dedup();
    let sloped = node.has(Rule::slope);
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

fn sign(rule: Rule) -> Option<Shape> {
    Some(match rule {
        Rule::diameter => Shape::Diameter,
        Rule::radius => Shape::Radius,
        Rule::spherical_diameter => Shape::SphericalDiameter,
        Rule::spherical_radius => Shape::SphericalRadius,
        Rule::square => Shape::Square,
        Rule::depth => Shape::Depth,
        Rule::counterbore => Shape::Counterbore,
        Rule::countersink => Shape::Countersink,
        Rule::chamfer => Shape::Chamfer,
        _ => return None,
    })
}

fn role(node: &CalloutNode) -> Result<Role, Unreadable> {
    let mut roles = node.parts().filter_map(|part| match part.rule() {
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
        Err(node.error("is marked in two ways; write one of `MAX`, `MIN`, `BASIC` and `REF`"))
    }
}

/// No class, one, or the two of a fit with the hole's first.
fn classes(node: &CalloutNode, size: &Size) -> Result<Vec<Class>, Unreadable> {
    let Some(fit) = node.child(Rule::fit) else {
        return Ok(Vec::new());
    };
    let spelled = |class: CalloutNode| {
        Class::spelled(
            class.text_of(Rule::class_letters),
            class.text_of(Rule::class_grade),
        )
    };
    let classes: Result<Vec<_>, _> = fit.children(Rule::class).map(spelled).collect();
    if could_be_multiplication(&fit, size) && !matches!(classes.as_deref(), Ok([_, _])) {
        return Err(node.error(
            "could hold a count, two sizes or a class; write `4X 20`, `Ø10 ↧20` or `Ø30 x8`",
        ));
    }
    let mut classes = classes?;
    classes.sort_by_key(|class| !class.is_for_hole());
    let takes_no_fit = matches!(size.shape, Shape::Depth | Shape::Radius | Shape::Chamfer);
    let why = match classes.as_slice() {
        [class] if takes_no_fit && matches!(class.letters.as_str(), "M" | "R" | "C") => {
            "could end in a class or in a second callout; write a comma between two callouts"
        }
        _ if size.shape == Shape::Angle => "gives an angle a class; write its tolerance as `±0.5°`",
        [hole, shaft] if hole.is_for_hole() == shaft.is_for_hole() => {
            "is not a fit; write the hole in capitals and the shaft in small letters, as in `H7/g6`"
        }
        [_, _] if size.upper.is_some() => {
            "does not say whether its deviations are the hole's or the shaft's; \
             write each by itself"
        }
        _ => return Ok(classes),
    };
    Err(node.error(why))
}

/// Whether the `x` of what parsed as a class may be a multiplication sign, as in `100x8`.
///
/// Without a space before it, it is a class only on a diameter and in grades 6 to 8.
/// `Ø6 x4` is more often four holes than a grade that fine.
fn could_be_multiplication(fit: &CalloutNode, size: &Size) -> bool {
    let Some(grade) = fit.text().strip_prefix(['x', 'X', 'х', 'Х']) else {
        return false;
    };
    let usual_fit = size.shape == Shape::Diameter && matches!(grade, "6" | "7" | "8");
    let set_apart = fit.text_before().ends_with(' ') && !matches!(grade, "2" | "3" | "4");
    !(set_apart || usual_fit || size.upper.is_some())
}
