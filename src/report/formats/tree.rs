//! A derivation as lines of text.

use std::io::{self, Write};

use super::style::{Palette, safe};
use crate::report::{Basis, Derivation};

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
    write!(out, "{own_indent}{}", safe(&part.equation()))?;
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
