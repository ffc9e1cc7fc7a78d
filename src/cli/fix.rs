//! `drawcheck check --fix` and `--diff`

use std::io::Write;
use std::path::Path;

use similar::TextDiff;

use super::check::Check;
use super::{Console, Failure};
use crate::api::files::{self, Loader};
use crate::base::limits;
use crate::base::source::{Diagnostic, Encoding};
use crate::engine::analysis::Settings;
use crate::report::formats::style::safe;
use crate::report::{Report, SpecEdit};

/// Mends one spec, or shows how. Returns why it could not be written, if so.
///
/// A file that cannot be read is left for the check that follows to report.
pub(super) fn mend(
    check: &Check,
    loader: &Loader,
    path: &Path,
    settings: &Settings,
    console: &mut Console,
) -> Result<Option<Diagnostic>, Failure> {
    let (name, Ok(mut opened)) = (files::name(path), check.reading.open(loader, path)) else {
        return Ok(None);
    };
    let Some((original, encoding)) = opened.spec.clone() else {
        let warning =
            Diagnostic::warning("only a TOML spec is mended, so this file is left as it is")
                .in_file(&name);
        console.tell(&[warning
            .with_help("make the changes that the report proposes where the file comes from")]);
        return Ok(None);
    };
    let (mut text, mut changes) = (original.text().to_owned(), Vec::new());
    for _ in 0..limits::FIX_ROUNDS {
        let (Some((spec, _)), Ok(report)) = (
            &opened.spec,
            Report::new(&opened.engine, &opened.drawing, settings),
        ) else {
            break;
        };
        let edits = report.edits(spec, check.deny_warnings);
        let next = applied(&text, &edits);
        // A round counts only if the spec still reads with its changes.
        let bytes = encoding.encode(&next).filter(|_| next != text);
        let Some(Ok(reopened)) = bytes.map(|bytes| check.reading.open_bytes(loader, path, bytes))
        else {
            if next != text {
                return Ok(Some(unencodable(&name, encoding)));
            }
            break;
        };
        changes.extend(edits.into_iter().map(|edit| edit.summary));
        (text, opened) = (next, reopened);
    }
    if changes.is_empty() {
        console.remark(&format!("{name}: nothing to mend"));
    } else if check.diff {
        let diff = TextDiff::from_lines(original.text(), &text)
            .unified_diff()
            .header(&name, &name)
            .to_string();
        let is_shown = console.is_terminal();
        diff.split_inclusive('\n').try_for_each(|line| {
            if is_shown {
                writeln!(console, "{}", safe(line.trim_end()))
            } else {
                write!(console, "{line}")
            }
        })?;
    } else if let Err(error) = files::replace(
        path,
        &encoding
            .encode(&text)
            .ok_or_else(|| unencodable(&name, encoding))?,
    ) {
        return Ok(Some(error));
    } else {
        changes
            .iter()
            .for_each(|change| console.remark(&format!("{name}: wrote {change}")));
    }
    Ok(None)
}

fn applied(text: &str, edits: &[SpecEdit]) -> String {
    let (mut changed, mut done) = (String::with_capacity(text.len()), 0);
    for edit in edits {
        changed.extend([&text[done..edit.span.start()], &edit.text]);
        done = edit.span.end();
    }
    changed + &text[done..]
}

fn unencodable(name: &str, encoding: Encoding) -> Diagnostic {
    Diagnostic::error(format!(
        "the fixes cannot be written into this spec in {encoding}, so it is left as it is"
    ))
    .in_file(name)
    .with_help("save it as UTF-8, or make the changes by hand")
}
