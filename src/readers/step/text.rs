//! PMI that stands as text. Many systems can export a roughness or a thread only so.

use rustc_hash::FxHashSet;

use super::collector::PmiCollector;
use super::exchange::{ExchangeFile, InstanceId};
use super::feature::ModelFeatures;
use super::measure::{DESCRIPTION, ITEM_NAME};
use super::property::Property;
use crate::base::source::Diagnostic;
use crate::readers::callout::{self, Callout, Context, LengthUnit, Unreadable};

/// The name of a property that holds a note.
const NOTE: &str = "semantic text";
/// The name of one that holds a requirement, which is unread if it has a number and is no callout.
const REQUIREMENT: &str = "manufacturing requirement";

/// What one statement of a text is.
enum NoteStatement {
    Callouts(Result<Vec<Callout>, Unreadable>),
    /// It has a number, and is not meant as a callout.
    Remark,
    /// It has no number, or is the general tolerance, which is read elsewhere.
    Other,
}

/// Reads the texts that are callouts. `dimensions` has the names of those that are read already.
pub(super) fn read(
    file: &ExchangeFile,
    properties: &[Property],
    dimensions: &FxHashSet<String>,
    context: &Context,
    features: &mut ModelFeatures,
    collector: &mut PmiCollector,
) -> Result<(), Diagnostic> {
    let mut with_lengths = Vec::new();
    let holds_text = |property: &&Property| [NOTE, REQUIREMENT].contains(&property.name.as_str());
    for property in properties.iter().filter(holds_text) {
        let items = property.texts(file)?;
        let Some(first) = items.first() else {
            continue;
        };
        let id = first.id;
        let lines: Vec<&str> = items.iter().map(|item| item.text(DESCRIPTION)).collect();
        // Some exporters repeat a dimension's text, in pieces and out of order.
        if items.len() > 1 && dimensions.contains(first.text(ITEM_NAME)) {
            collector.set_aside(id, lines.join(" "), "text of a dimension");
            continue;
        }
        for text in statements(&lines.join("\n")) {
            match classify(&text, property, context) {
                NoteStatement::Callouts(Ok(callouts)) => {
                    let feature = features.number_of(property.owner);
                    if let Some(feature) = collector.or_unread(id, feature)?
                        && add(id, callouts, feature, context, collector)
                    {
                        with_lengths.push(id);
                    }
                }
                NoteStatement::Callouts(Err(why)) => collector.unread_text(id, &text, why.reason),
                NoteStatement::Remark => collector.set_aside(id, text, "note"),
                NoteStatement::Other => {}
            }
        }
    }
    let what = format!(
        "callouts read from the text of notes, with bare lengths in {}",
        context.unit.symbol
    );
    collector.warn(
        &with_lengths,
        &what,
        "give `--units` if they are in another unit",
    );
    Ok(())
}

/// The items of a numbered list, without their numbers. Any other text is one statement.
fn statements(text: &str) -> Vec<String> {
    let mut statements: Vec<String> = Vec::new();
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let item = line
            .split_once(". ")
            .filter(|(number, _)| number.parse::<u32>().is_ok());
        match (item, statements.last_mut()) {
            (Some((_, item)), _) => statements.push(item.trim().to_owned()),
            (None, Some(last)) => last.extend([" ", line]),
            (None, None) => statements.push(line.to_owned()),
        }
    }
    statements
}

fn classify(text: &str, property: &Property, context: &Context) -> NoteStatement {
    if let Some(roughness) = callout::general_roughness(text, context) {
        return NoteStatement::Callouts(Ok(vec![Callout::Roughness(roughness)]));
    }
    if callout::general_tolerance(text).is_some() {
        return NoteStatement::Other;
    }
    let has_number = text.contains(char::is_numeric);
    let is_required = property.name == REQUIREMENT && !property.description.contains("material");
    if is_required && has_number || callout::looks_like_callout(text) {
        NoteStatement::Callouts(callout::parse(text, context))
    } else if has_number {
        NoteStatement::Remark
    } else {
        NoteStatement::Other
    }
}

/// Adds the callouts of one statement, and tells whether the drawing's unit bears on any.
fn add(
    id: InstanceId,
    callouts: Vec<Callout>,
    feature: Option<usize>,
    context: &Context,
    collector: &mut PmiCollector,
) -> bool {
    let mut needs_unit = false;
    for callout in callouts {
        let (feature, unit) = match &callout {
            // A size in a note need not be the size of the feature that the note points at.
            Callout::Size(size) => (None, size.notation.map(|notation| notation.unit)),
            Callout::Frame(_) => (feature, Some(context.unit)),
            Callout::Roughness(_) => {
                needs_unit |= context.unit == LengthUnit::INCH;
                (feature, None)
            }
            Callout::Thread(_) => (feature, None),
        };
        needs_unit |= unit.is_some();
        collector.add(id, callout, feature, unit.unwrap_or(LengthUnit::MILLIMETRE));
    }
    needs_unit
}
