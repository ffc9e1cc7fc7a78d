//! The class of a size, or the two classes of a fit.

use super::node::{CalloutNode, Rule};
use super::{Class, Shape, Size, Unreadable};

/// The classes as they are spelled, with the hole's first.
pub(super) fn classes(node: &CalloutNode) -> Result<Vec<Class>, Unreadable> {
    if let Some(grade) = node.child(Rule::grade_tolerance) {
        let letters = match grade.text_of(Rule::sign) {
            "+" => "H",
            "-" => "h",
            _ => "js",
        };
        return Ok(vec![Class::spelled(letters, grade.text_of(Rule::integer))?]);
    }
    let Some(fit) = node.child(Rule::fit) else {
        return Ok(Vec::new());
    };
    let spelled = |class: CalloutNode| {
        Class::spelled(
            class.text_of(Rule::class_letters),
            class.text_of(Rule::class_grade),
        )
    };
    match fit
        .children(Rule::class)
        .map(spelled)
        .collect::<Result<Vec<_>, _>>()
    {
        Ok(mut classes) => {
            classes.sort_by_key(|class| !class.is_for_hole());
            Ok(classes)
        }
        Err(_) if grade_after_x(&fit).is_some() => Err(times_or_class(node)),
        Err(error) => Err(error),
    }
}

/// Refuses classes that `size` cannot have, or that may be something else.
pub(super) fn check(node: &CalloutNode, size: &Size, classes: &[Class]) -> Result<(), Unreadable> {
    let takes_no_fit = matches!(size.shape, Shape::Depth | Shape::Radius | Shape::Chamfer);
    let why = match classes {
        [] => return Ok(()),
        [_] if could_be_multiplication(node, size) => return Err(times_or_class(node)),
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
        _ => return Ok(()),
    };
    Err(node.error(why))
}

fn times_or_class(node: &CalloutNode) -> Unreadable {
    node.error("could hold a count, two sizes or a class; write `4X 20`, `Ø10 ↧20` or `Ø30 x8`")
}

fn grade_after_x<'a>(fit: &CalloutNode<'a>) -> Option<&'a str> {
    fit.text().strip_prefix(['x', 'X', 'х', 'Х'])
}

/// Whether the `x` of what parsed as a class may be a multiplication sign, as in `100x8`.
///
/// Without a space before it, it is a class only on a diameter and in grades 6 to 8, or with
/// deviations on its side of zero. `Ø6 x4` is more often four holes than a grade that fine.
fn could_be_multiplication(node: &CalloutNode, size: &Size) -> bool {
    let Some(fit) = node.child(Rule::fit) else {
        return false;
    };
    let Some(grade) = grade_after_x(&fit) else {
        return false;
    };
    if let Some((upper, lower)) = size.upper.zip(size.lower) {
        return if fit.text().starts_with(['x', 'х']) {
            lower <= 0.0
        } else {
            upper >= 0.0
        };
    }
    let usual_fit = size.shape == Shape::Diameter && matches!(grade, "6" | "7" | "8");
    let set_apart = fit.text_before().ends_with(' ') && !matches!(grade, "2" | "3" | "4");
    !(set_apart || usual_fit)
}
