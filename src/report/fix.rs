//! A failed rule's fix, in words and as a change to the spec.

use rustc_hash::FxHashSet;

use super::check::Checker;
use super::model::Conflict;
use super::needs::toml_key;
use super::{Check, Explainer, Fix, Report, listed};
use crate::base::source::{Severity, Source, Span};
use crate::engine::analysis::Verdict;
use crate::engine::analysis::inverse::Proposal;
use crate::engine::drawing::{Origin, Slot, Spelling};
use crate::language::compile::RuleId;

/// A change to a spec's text.
#[derive(Debug, Clone)]
pub(crate) struct SpecEdit {
    pub(crate) span: Span,
    pub(crate) text: String,
    /// The input and its new value, in words.
    pub(crate) summary: String,
}

impl Checker<'_> {
    fn proposal(&self, at: usize) -> Option<Proposal> {
        let Report {
            fixer,
            engine,
            verdicts,
            settings,
            ..
        } = self.report;
        fixer.propose(engine, verdicts, &self.snapshot, at, settings)
    }

    pub(super) fn add_fix(&self, check: &mut Check, at: usize) {
        let id = |rule: RuleId| self.report.library().rules[rule].id.clone();
        match self.proposal(at) {
            Some(Proposal::Change {
                slot,
                value,
                governs,
                despite,
            }) => {
                let notes = [
                    governs.map(|rule| format!("{} governs", id(rule))),
                    (!despite.is_empty()).then(|| {
                        format!(
                            "this conflicts with {}",
                            listed(&despite.into_iter().map(id).collect::<Vec<_>>(), "and")
                        )
                    }),
                ];
                let notes: Vec<String> = notes.into_iter().flatten().collect();
                check.fix = self.fix(slot, value).map(|fix| Fix {
                    text: if notes.is_empty() {
                        fix.text
                    } else {
                        format!("{} ({})", fix.text, notes.join("; "))
                    },
                    governed_by: governs.map(id),
                    ..fix
                });
            }
            Some(Proposal::Conflict(slot, rules)) => {
                check.conflict = Some(Conflict {
                    input: self.input_name(slot),
                    rules: rules.into_iter().map(id).collect(),
                });
            }
            None => {}
        }
    }

    /// A callout's part goes by the feature that the callout is on: `seat.ra`.
    fn input_name(&self, slot: Slot) -> String {
        let (library, features) = (self.report.library(), &self.report.drawing.features);
        let (holder, part) = (features.written(slot), &library.defs[slot.input].name);
        match library.member(holder.feature.kind, part) {
            _ if holder == slot => features.slot_name(library, slot),
            Some(_) => format!("{}.{part}", features.name(holder.feature)),
            None => format!("{}.{part}", features.slot_name(library, holder)),
        }
    }

    fn fix(&self, slot: Slot, value: f64) -> Option<Fix> {
        let (library, drawing) = (self.report.library(), &self.report.drawing);
        let def = &library.defs[slot.input];
        let unit = drawing.features.unit(library, slot, value);
        let shown = Explainer::new(&self.snapshot).number(value, def.ty.element(), Some(&unit))?;
        let (input, is_in_sheet) = (
            self.input_name(slot),
            drawing.features.origin(slot.feature) == Origin::Row,
        );
        let text = match drawing.spelling(library, slot, value) {
            Some(Spelling::Callout(callout)) => format!("write {callout}"),
            Some(Spelling::Text(text) | Spelling::Bare(text))
                if is_in_sheet || slot.item.is_some() =>
            {
                format!("change {input} to {text}")
            }
            Some(spelling) => format!("write {} = {}", def.name, literal(&spelling, '"')),
            None => format!("change {input} to {shown}"),
        };
        Some(Fix {
            input,
            value: shown,
            text,
            governed_by: None,
        })
    }
}

fn literal(spelling: &Spelling, quote: char) -> String {
    match spelling {
        Spelling::Bare(text) => text.clone(),
        Spelling::Callout(text) | Spelling::Text(text) if text.contains([quote, '\\', '\n']) => {
            toml::Value::from(text.as_str()).to_string()
        }
        Spelling::Callout(text) | Spelling::Text(text) => format!("{quote}{text}{quote}"),
    }
}

impl Report {
    /// The fixes that can be written into `spec` together, in the order of its text.
    ///
    /// Each fix is checked alone, so no two are taken that one feature can reach. The others are
    /// found again once these are written.
    pub(crate) fn edits(&self, spec: &Source, warnings_too: bool) -> Vec<SpecEdit> {
        let (mut edits, mut touched) = (Vec::new(), FxHashSet::default());
        for &feature in &self.drawing.features.order {
            let is_wanted = |&(_, (rule, verdict)): &(usize, (RuleId, Verdict))| {
                verdict == Verdict::Fail
                    && (warnings_too || self.library().rules[rule].severity() == Severity::Error)
            };
            for (at, _) in self.verdicts_on(feature).enumerate().filter(is_wanted) {
                if !touched.contains(&feature)
                    && let Some(checker) = self.checker(feature)
                    && let Some(Proposal::Change { slot, value, .. }) = checker.proposal(at)
                    && let Some(reached) = self
                        .fixer
                        .referrers(&checker.snapshot.case)
                        .reaching(&[slot])
                    && reached.iter().all(|feature| !touched.contains(feature))
                    && let Some(edit) = self.edit(spec, slot, value)
                {
                    touched.extend(reached);
                    edits.push(edit);
                }
            }
        }
        edits.sort_by_key(|edit| edit.span);
        edits
    }

    fn edit(&self, spec: &Source, slot: Slot, value: f64) -> Option<SpecEdit> {
        let (library, features) = (self.library(), &self.drawing.features);
        let spelling = self.drawing.spelling(library, slot, value)?;
        let place = features
            .place(slot)
            .unwrap_or_else(|| features.location(slot.feature));
        if !std::ptr::eq(&**place.source(), spec) {
            return None;
        }
        let name = features.slot_name(library, features.written(slot));
        let summary = format!("{name} = {}", literal(&spelling, '"'));
        if features.place(slot).is_some() {
            let quote = if place.text().starts_with('\'') {
                '\''
            } else {
                '"'
            };
            return Some(SpecEdit {
                span: place.span(),
                text: literal(&spelling, quote),
                summary,
            });
        }
        // An input that the spec leaves to its default gets a line under its table's heading.
        let heading = spec.line(place.line());
        let newline = if spec.text().contains("\r\n") {
            "\r\n"
        } else {
            "\n"
        };
        let text = format!(
            "{newline}{} = {}",
            toml_key(&library.defs[slot.input].name),
            literal(&spelling, '"')
        );
        let is_own_table = spec.slice(heading).trim_start().starts_with('[')
            && spec.text()[place.span().end()..]
                .trim_start()
                .starts_with(']');
        is_own_table.then(|| SpecEdit {
            span: (heading.end()..heading.end()).into(),
            text,
            summary,
        })
    }
}
