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
            format!(
                ", since {}",
                since
                    .iter()
                    .map(Math::to_string)
                    .collect::<Vec<_>>()
                    .join(" and ")
            )
        }
        _ => String::new(),
    };
    steps
        .last_mut()
        .into_iter()
        .for_each(|last| last.extend([since.as_str(), &end]));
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
    branch(out, root, [indent, indent], palette)
}

/// `indents` stand before its own line, and before those of its parts.
fn branch(
    out: &mut dyn Write,
    part: &Derivation,
    indents: [&str; 2],
    palette: Palette,
) -> io::Result<()> {
    let provenance = Some(provenance(part)).filter(|it| !it.is_empty());
    let provenance = provenance.map(|it| palette.paint(Palette::FAINT, &format!("  [{it}]")));
    writeln!(
        out,
        "{}{}{}",
        indents[0],
        safe(&equation(part)),
        provenance.unwrap_or_default()
    )?;
    part.parts.iter().enumerate().try_for_each(|(at, inner)| {
        let twigs = if at + 1 == part.parts.len() {
            ["└─ ", "   "]
        } else {
            ["├─ ", "│  "]
        };
        let [own, under] = twigs.map(|twig| format!("{}{twig}", indents[1]));
        branch(out, inner, [&own, &under], palette)
    })
}
