//! Sizes, put together from their parts.

use super::node::{CalloutNode, Rule, match_start};
use super::number::WrittenNumber;
use super::slope::Slope;
use super::tolerance;
use super::unit::NumberUnit;
use super::{
    Class, Context, Expected, Notation, Role, Shape, Size, Unreadable, count, dual, extent, fit,
    shape,
};

/// Reads a `size`. A fit gives several, and so does a size with a depth, an angle or a total.
pub(super) fn read(node: &CalloutNode, context: &Context) -> Result<Vec<Size>, Unreadable> {
    check_screw_number(node)?;
    let classes = fit::classes(node)?;
    let slope = Slope::find(node)?;
    let value = tolerance::read(node, dual::unit_of_bare_numbers(node, context)?, &classes)?;
    let toleranced = value.deviations.is_some() || !classes.is_empty();
    let mut size = Size {
        shape: shape::read(node, value.unit, slope.is_some())?,
        role: shape::role(node, toleranced)?,
        count: count::read(node)?,
        independent: node.has(Rule::independent),
        note: note(node),
        notation: notation(node, value.unit, context)?,
        ..Size::from(value)
    };
    fit::check(node, &size, &classes)?;
    check_marks(node, &size, toleranced, value.unit)?;
    check_notes(node, &size, toleranced, context)?;

    let mut further = Vec::new();
    if let Some(slope) = slope {
        further.extend(slope.apply(node, &mut size)?);
    }
    let is_hole = match classes.as_slice() {
        [class] if size.shape == Shape::Diameter => Some(class.is_for_hole()),
        _ => matches!(size.shape, Shape::Counterbore).then_some(true),
    };
    further.extend(extent::read(node, is_hole, value.unit)?);
    for total in node.children(Rule::total) {
        further.push(Size {
            role: shape::role(&total, false)?,
            shape: if size.shape == Shape::Angle {
                Shape::Angle
            } else {
                Shape::Linear
            },
            ..Size::from(tolerance::read(&total, value.unit, &[])?)
        });
    }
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

/// `10-32 THRU` names a thread, or ten holes. With a tolerance it is no thread.
fn check_screw_number(node: &CalloutNode) -> Result<(), Unreadable> {
    let text = Some(node.text()).filter(|text| text.contains('-'));
    let Some(screw) = text.and_then(|text| match_start(Rule::screw_number, text)) else {
        return Ok(());
    };
    let tolerances = [Rule::fit, Rule::symmetric, Rule::pair];
    if tolerances.into_iter().any(|rule| node.has(rule)) {
        return Ok(());
    }
    let counted = screw.text().replace('-', "X ");
    Err(node.ambiguous(
        &format!("a thread, `#{}`,", screw.text()),
        &format!("a count, `{counted}`"),
    ))
}

/// Refuses signs that contradict each other, or that may be a class without its grade.
fn check_marks(
    node: &CalloutNode,
    size: &Size,
    toleranced: bool,
    unit: NumberUnit,
) -> Result<(), Unreadable> {
    let other_limit = node.child(Rule::other_limit);
    let other_shape = other_limit.and_then(|limit| {
        limit
            .parts()
            .find_map(|part| shape::sign(part.rule(), false))
    });
    let why = if toleranced && matches!(size.role, Role::Max | Role::Min) {
        "has both a single limit and a tolerance; write one of them"
    } else if size.shape == Shape::Diameter && unit == NumberUnit::Length(1.0) {
        "could be in metres or have a class without its grade; write `m6`, or millimetres"
    } else if node.has(Rule::bare_envelope) && !toleranced {
        "could have the envelope requirement or a class without its grade; write `Ⓔ` or `E7`"
    } else if other_shape.is_some_and(|shape| shape != size.shape) {
        "could be two limits or two sizes; write a comma between two callouts"
    } else {
        return Ok(());
    };
    Err(node.error(why))
}

/// Refuses words that make the text a sentence, and numbers that may be sizes of their own.
fn check_notes(
    node: &CalloutNode,
    size: &Size,
    toleranced: bool,
    context: &Context,
) -> Result<(), Unreadable> {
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
    match node.find_all(Rule::plain_number).next() {
        Some(number) if !size.shape.is_of_hole() => {
            Err(number.error("could be a size or part of a note; write each callout by itself"))
        }
        _ => Ok(()),
    }
}

impl Shape {
    /// Whether a hole's callout has sizes of this shape.
    pub(super) fn is_of_hole(self) -> bool {
        matches!(
            self,
            Self::Diameter | Self::Depth | Self::Counterbore | Self::Countersink
        )
    }
}

fn notation(
    node: &CalloutNode,
    unit: NumberUnit,
    context: &Context,
) -> Result<Option<Notation>, Unreadable> {
    let nominal = WrittenNumber::first_in(node)?;
    let notation = Notation {
        decimals: (!nominal.is_fraction()).then(|| nominal.decimals()),
        unit: context.unit,
    };
    Ok((unit == NumberUnit::Length(context.unit.metres)).then_some(notation))
}

/// The words around a size.
fn note(node: &CalloutNode) -> Option<String> {
    const PUNCTUATION: [char; 5] = [',', '-', ' ', '(', ')'];
    let words = node.parts().filter_map(|part| match part.rule() {
        Rule::lead if !part.text().ends_with(['=', '⌒']) => Some(part.text()),
        Rule::note | Rule::drill_number => Some(part.text().trim_matches(PUNCTUATION)),
        _ => None,
    });
    let words: Vec<&str> = words.collect();
    (!words.is_empty()).then(|| words.join(" "))
}

fn opens_with_known_word(note: &CalloutNode) -> bool {
    /// A comma and a space may stand before the first word.
    const PUNCTUATION_BYTES: usize = 2;
    note.child(Rule::known_word).is_some_and(|word| {
        word.text_before().len() <= note.text_before().len() + PUNCTUATION_BYTES
    })
}
