//! Threads.

use super::node::{CalloutNode, Rule};
use super::unit::NumberUnit;
use super::{Callout, Context, Thread, Unreadable, count, extent};

/// Reads a `thread`, and the depth or length after its `×`.
///
/// The Cyrillic `М` and `Н` of the designation become Latin.
pub(super) fn read(node: &CalloutNode, context: &Context) -> Result<Vec<Callout>, Unreadable> {
    let designation = node
        .text_of(Rule::designation)
        .replace('М', "M")
        .replace('Н', "H");
    check_mixed_number(node, &designation)?;
    let is_tapped = node.text().to_uppercase().contains("TAP");
    let is_hole = is_internal(&designation).or(is_tapped.then_some(true));
    let extent = extent::read(node, is_hole, NumberUnit::Length(context.unit.metres))?;
    let thread = Callout::Thread(Thread {
        designation,
        count: count::read(node)?,
    });
    Ok([thread]
        .into_iter()
        .chain(extent.map(Callout::Size))
        .collect())
}

/// Whether the class is a nut's, such as `6H` or `2B`, or a bolt's, such as `6g` or `2A`.
fn is_internal(designation: &str) -> Option<bool> {
    let designation = designation
        .trim_end_matches("LH")
        .trim_end_matches([' ', '-']);
    let mut backwards = designation.chars().rev();
    let letter = backwards.next()?;
    backwards.next().filter(char::is_ascii_digit)?;
    match letter {
        'B' | 'E'..='H' => Some(true),
        'A' | 'a'..='h' => Some(false),
        _ => None,
    }
}

/// `2-1/2 NPT` is two threads of half an inch, or one of two and a half.
///
/// Pipe threads of two inches and more come only in halves. A screw that large has under five
/// threads to the inch, unless its series has one pitch for every size.
fn check_mixed_number(node: &CalloutNode, designation: &str) -> Result<(), Unreadable> {
    let Some(count) = node
        .child(Rule::count)
        .filter(|count| count.text().ends_with('-'))
    else {
        return Ok(());
    };
    let whole = count.text().trim_end_matches('-');
    let is_tight = !whole.ends_with(' ') && !count.text_after().starts_with(' ');
    let mut numbers = designation
        .split(|c: char| !c.is_ascii_digit())
        .filter(|digits| !digits.is_empty());
    let is_fraction = designation
        .trim_start_matches(|c: char| c.is_ascii_digit())
        .starts_with('/');
    let could_be_large = match numbers.nth(2).map(str::parse::<u32>) {
        Some(Ok(per_inch)) => {
            let one_pitch = designation
                .split([' ', '-'])
                .any(|word| matches!(word, "UN" | "UNS" | "ACME"));
            per_inch < 5 || one_pitch || per_inch == 8 && designation.starts_with("1/2")
        }
        _ => designation.starts_with("1/2"),
    };
    if is_tight && is_fraction && could_be_large {
        return Err(node.ambiguous(
            &format!("a count, `{whole}X {designation}`,"),
            &format!("one thread, `{whole} {designation}`"),
        ));
    }
    Ok(())
}
