//! A failed rule's fix, in words and as a change to the spec.

use rustc_hash::FxHashSet;

use super::checker::FeatureChecker;
use super::model::{Conflict, joined};
use super::needs::toml_key;
use super::{Check, Explainer, Fix, Report, Value, listed};
use crate::base::source::{Severity, Source, Span};
use crate::engine::analysis::Verdict;
use crate::engine::analysis::inverse::{FixContext, FixProposal, Permission};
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

impl FeatureChecker<'_> {
    fn proposal(&self, at: usize) -> Option<FixProposal> {
        let context = FixContext {
            engine: &self.report.engine,
            verdicts: &self.report.verdicts,
            settings: &self.report.settings,
            named: self.named,
        };
        self.report.fixer.propose(context, &self.snapshot, at)
    }

    pub(super) fn add_fix(&self, check: &mut Check, at: usize) {
        let id = |rule: RuleId| self.report.library().rules[rule].id.clone();
        match self.proposal(at) {
            Some(FixProposal::Change {
                slot,
                value,
                present,
                permission,
                governed_by,
                unmet_warnings,
            }) => {
                let Some(mut fix) = self.fix(slot, value) else {
                    return;
                };
                if permission != Permission::Granted {
                    fix.text = self.advice(&fix, slot, value - present, permission);
                }
                fix.governed_by = governed_by.map(id);
                let mut notes = Vec::new();
                if let Some(rule) = &fix.governed_by {
                    notes.push(format!("{rule} governs"));
                }
                if !unmet_warnings.is_empty() {
                    let rules: Vec<String> = unmet_warnings.into_iter().map(id).collect();
                    notes.push(format!("this conflicts with {}", listed(&rules, "and")));
                }
                if !notes.is_empty() {
                    fix.text += &format!(" ({})", notes.join("; "));
                }
                if permission == Permission::Granted {
                    check.fix = Some(fix);
                } else {
                    check.advice = Some(joined(&fix.text, check.advice.as_deref()));
                }
            }
            Some(FixProposal::Conflict(slot, rules)) => {
                check.conflict = Some(Conflict {
                    input: self.input_name(slot),
                    rules: rules.into_iter().map(id).collect(),
                });
            }
            None => {}
        }
    }

    /// What a value would have to be that may not be written. `change` is its distance from the
    /// present one.
    fn advice(&self, fix: &Fix, slot: Slot, change: f64, permission: Permission) -> String {
        let verb = match fix.value {
            Value::Quantity(_) if change < 0.0 => "come down to",
            Value::Quantity(_) => "go up to",
            _ => "be",
        };
        let advice = format!("{} would have to {verb} {}", fix.input, fix.value);
        match permission {
            Permission::Contradicts(limit) if let Some(limit) = self.shown(slot, limit) => {
                let side = if change < 0.0 { "lower" } else { "upper" };
                format!("{advice}, which the callout's own {side} limit of {limit} rules out")
            }
            _ => advice,
        }
    }

    /// A value of an input, in the unit that the input is written in.
    fn shown(&self, slot: Slot, value: f64) -> Option<Value> {
        let library = self.report.library();
        let unit = self.report.drawing.features.unit(library, slot, value);
        let ty = library.defs[slot.input].ty.element();
        Explainer::new(&self.snapshot).number(value, ty, Some(&unit))
    }

    /// An input's name. A callout's part is named after the feature that it is on: `seat.ra`.
    fn input_name(&self, slot: Slot) -> String {
        let library = self.report.library();
        let features = &self.report.drawing.features;
        let holder = features.written(slot);
        let part = &library.defs[slot.input].name;
        match library.member(holder.feature.kind, part) {
            _ if holder == slot => features.slot_name(library, slot),
            Some(_) => format!("{}.{part}", features.name(holder.feature)),
            None => format!("{}.{part}", features.slot_name(library, holder)),
        }
    }

    fn fix(&self, slot: Slot, value: f64) -> Option<Fix> {
        let library = self.report.library();
        let drawing = &self.report.drawing;
        let def = &library.defs[slot.input];
        let shown = self.shown(slot, value)?;
        let input = self.input_name(slot);
        let is_in_sheet = drawing.features.origin(slot.feature) == Origin::Row;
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
        let mut edits = Vec::new();
        let mut touched = FxHashSet::default();
        for &feature in &self.drawing.features.order {
            let is_wanted = |&(_, (rule, verdict)): &(usize, (RuleId, Verdict))| {
                verdict == Verdict::Fail
                    && (warnings_too || self.library().rules[rule].severity() == Severity::Error)
            };
            for (at, _) in self.verdicts_on(feature).enumerate().filter(is_wanted) {
                if !touched.contains(&feature)
                    && let Some(checker) = self.checker(feature)
                    && let Some(FixProposal::Change {
                        slot,
                        value,
                        permission: Permission::Granted,
                        ..
                    }) = checker.proposal(at)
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
        let library = self.library();
        let features = &self.drawing.features;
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
