//! Works the proposed values into the text of a spec.

use std::sync::Arc;

use super::drawing::{Drawing, SpecFile};
use super::read::ReadOptions;
use super::rulesets::Rulesets;
use crate::base::limits;
use crate::base::source::{Diagnostic, Source};
use crate::engine::analysis::Settings;
use crate::report::{Report, SpecEdit};

/// A spec with its fixes in place. Nothing has been written.
pub(crate) struct FixedSpec {
    pub(crate) original: Arc<Source>,
    pub(crate) text: String,
    /// The text in the file's own encoding, if there are changes.
    pub(crate) bytes: Vec<u8>,
    /// Each input and its new value, in words.
    pub(crate) changes: Vec<String>,
    /// The report on the original text.
    pub(crate) before: Option<Report>,
    /// The report on the changed text, unless the rounds ran out before it was made.
    pub(crate) after: Option<Report>,
}

impl Rulesets {
    /// Applies fixes in rounds, until none is left. `options` are those that read the drawing.
    ///
    /// A drawing that is not a spec is refused with a warning.
    pub(crate) fn fix(
        &self,
        drawing: &Drawing,
        options: &ReadOptions,
        settings: &Settings,
        warnings_too: bool,
    ) -> Result<FixedSpec, Diagnostic> {
        let original = drawing.spec.as_ref().ok_or_else(|| not_a_spec(drawing))?;
        let mut fixed = FixedSpec {
            original: Arc::clone(&original.source),
            text: original.source.text().to_owned(),
            bytes: Vec::new(),
            changes: Vec::new(),
            before: None,
            after: None,
        };
        let mut current = drawing.clone();
        for round in 0..limits::FIX_ROUNDS {
            let Some(spec) = &current.spec else { break };
            let Ok(report) = current.check(settings) else {
                break;
            };
            let edits = report.edits(&spec.source, warnings_too);
            let text = apply(&fixed.text, &edits);
            let is_done = text == fixed.text;
            if round == 0 {
                fixed.before = Some(report);
            } else if is_done {
                fixed.after = Some(report);
            }
            if is_done {
                break;
            }
            let bytes = original.encoding.encode(&text);
            fixed.bytes = bytes.ok_or_else(|| unencodable(original))?;
            // A round counts only if the spec can still be read with its changes.
            current = self
                .read_bytes_with(&drawing.path, fixed.bytes.clone(), options)
                .map_err(|_| unencodable(original))?;
            fixed.text = text;
            fixed.changes.extend(edits.into_iter().map(|it| it.summary));
        }
        Ok(fixed)
    }
}

/// The edits are in the order of the text.
fn apply(text: &str, edits: &[SpecEdit]) -> String {
    let mut changed = String::with_capacity(text.len());
    let mut copied = 0;
    for edit in edits {
        changed.push_str(&text[copied..edit.span.start()]);
        changed.push_str(&edit.text);
        copied = edit.span.end();
    }
    changed + &text[copied..]
}

fn not_a_spec(drawing: &Drawing) -> Diagnostic {
    Diagnostic::warning("only a TOML spec is mended, so this file is left as it is")
        .in_file(&drawing.bound.file)
        .with_help("make the changes that the report proposes where the file comes from")
}

fn unencodable(spec: &SpecFile) -> Diagnostic {
    Diagnostic::error(format!(
        "the fixes cannot be written into this spec in {}, so it is left as it is",
        spec.encoding
    ))
    .in_file(spec.source.name())
    .with_help("save it as UTF-8, or make the changes by hand")
}
