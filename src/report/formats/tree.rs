//! A derivation as lines of text.

use std::io::{self, Write};

use super::style::{Palette, safe};
use crate::report::{Basis, Derivation, Evaluated, Math};

/// `name = formula = numbers = value`, without the steps that add nothing.
fn equation(part: &Derivation) -> String {
    steps(part).join(" = ")
}

/// The same on one line if that is short enough, and otherwise with its numbers on a second.
pub(crate) fn equation_lines(part: &Derivation, width: usize) -> Vec<String> {
    let steps = steps(part);
    match steps.join(" = ") {
        line if line.chars().count() <= width || steps.len() < 4 => vec![line],
        _ => vec![
            steps[..2].join(" = "),
            format!("  = {}", steps[2..].join(" = ")),
        ],
    }
}

fn steps(part: &Derivation) -> Vec<String> {
    let mut steps = vec![part.name.to_string()];
    if let Basis::Formula {
        symbols, numbers, ..
    } = &part.basis
    {
        let is_shown = |math: &&Math| !matches!(math, Math::Value(_));
        steps.extend(
            [symbols, numbers]
                .into_iter()
                .filter(is_shown)
                .map(Math::to_string),
        );
    }
    let end = match &part.outcome {
        Evaluated::Value(value) => {
            steps.push(Math::Value(value.clone()).to_string());
            String::new()
        }
        Evaluated::Varies if steps.len() > 1 => String::new(),
        Evaluated::Missing(_) if matches!(part.basis, Basis::Absent) => " is not given".into(),
        outcome if steps.len() > 1 => format!(", which is {outcome}"),
        outcome => format!(" is {outcome}"),
    };
    steps.dedup();
    let since = match &part.basis {
        Basis::Formula { since, .. } if !since.is_empty() => {
            let conditions: Vec<String> = since.iter().map(Math::to_string).collect();
            format!(", since {}", conditions.join(" and "))
        }
        _ => String::new(),
    };
    if let Some(last) = steps.last_mut() {
        last.push_str(&since);
        last.push_str(&end);
    }
    steps
}

/// Where a value comes from, and how far it can be trusted.
pub(crate) fn provenance(part: &Derivation) -> String {
    let origin = match &part.basis {
        Basis::Given(Some(place)) => Some(format!("given at {place}")),
        Basis::Given(None) => Some("given".into()),
        Basis::Plain { default: true } | Basis::Formula { default: true, .. } => {
            Some("the default".into())
        }
        Basis::Table(Some(place)) => Some(format!("from {place}")),
        Basis::Elsewhere => Some("as above".into()),
        _ => None,
    };
    let caveat = part
        .caveat
        .as_ref()
        .map(|caveat| format!("{}: {}", caveat.standing, caveat.reason));
    [origin, part.cite.clone(), caveat]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join("; ")
}

pub(crate) fn write(
    out: &mut dyn Write,
    root: &Derivation,
    indent: &str,
    palette: Palette,
) -> io::Result<()> {
    branch(out, root, indent, indent, palette)
}

/// `own_indent` stands before its own line, and `inner_indent` before those of its parts.
fn branch(
    out: &mut dyn Write,
    part: &Derivation,
    own_indent: &str,
    inner_indent: &str,
    palette: Palette,
) -> io::Result<()> {
    write!(out, "{own_indent}{}", safe(&equation(part)))?;
    let provenance = provenance(part);
    if !provenance.is_empty() {
        let note = palette.paint(Palette::FAINT, &format!("  [{provenance}]"));
        write!(out, "{note}")?;
    }
    writeln!(out)?;
    for (at, inner) in part.parts.iter().enumerate() {
        let is_last = at + 1 == part.parts.len();
        let connector = if is_last { "└─ " } else { "├─ " };
        let continuation = if is_last { "   " } else { "│  " };
        let own = format!("{inner_indent}{connector}");
        let under = format!("{inner_indent}{continuation}");
        branch(out, inner, &own, &under, palette)?;
    }
    Ok(())
}
