//! The checks that a drawing invites, and lacks the data for.

use std::borrow::Cow;
use std::fmt;

use indexmap::IndexSet;
use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::{Report, counted};
use crate::base::source::Location;
use crate::engine::analysis::Verdict;
use crate::engine::drawing::{FeatureId, FileFormat, Origin};
use crate::language::compile::{Rule, RuleId};
use crate::readers::callout::Callout;

/// The most callouts that a line shows.
const EXAMPLES: usize = 3;

/// The features that are looked through for different callouts.
const SEARCHED: usize = 64;

/// The features that one `unchecked` declaration names.
///
/// It is shown as in "3 press fits (Ø45 H7/r6, …) need a torque or an interference".
#[derive(Debug, Clone, Copy)]
pub struct NotChecked<'a> {
    report: &'a Report,
    declaration: &'a Rule,
    column: &'a [Verdict],
}

/// Whether an `unchecked` declaration names a feature, as a test writes it.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::VariantNames,
)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Naming {
    NotChecked,
    NotApplicable,
}

impl Report {
    /// What the drawing invites a check of, and what each check lacks. It changes no status.
    pub fn not_checked(&self) -> Vec<NotChecked<'_>> {
        let all = self
            .verdicts
            .unchecked
            .iter()
            .map(|(id, column)| NotChecked {
                report: self,
                declaration: &self.library().rules[*id],
                column,
            });
        all.filter(|it| it.features().next().is_some()).collect()
    }

    /// Whether an `unchecked` declaration of the feature's kind names it.
    pub(crate) fn naming(&self, declaration: RuleId, feature: FeatureId) -> Naming {
        let found = self
            .verdicts
            .unchecked
            .iter()
            .find(|(id, _)| *id == declaration);
        match found.map(|(_, column)| column[feature.row as usize]) {
            Some(Verdict::Fail) => Naming::NotChecked,
            _ => Naming::NotApplicable,
        }
    }

    /// The command that starts a spec on this drawing, unless it is a spec or a table already.
    pub(crate) fn spec_command(&self) -> Option<String> {
        let features = &self.drawing.features;
        let first = features.order.first();
        let is_table = first.is_some_and(|&it| features.origin(it) == Origin::Row);
        let file = self.file();
        if is_table || FileFormat::named(file) == Some(FileFormat::Spec) {
            return None;
        }
        let is_plain = |c: char| c.is_alphanumeric() || "._-/\\:".contains(c);
        let quote = if file.chars().all(is_plain) { "" } else { "\"" };
        Some(format!("drawcheck new --from {quote}{file}{quote}"))
    }
}

impl<'a> NotChecked<'a> {
    /// The declaration's id, such as `fits/press-fit-load`.
    pub fn id(&self) -> &'a str {
        &self.declaration.id
    }

    /// What it calls one of its features, such as `press fit`.
    pub(crate) fn noun(&self) -> &'a str {
        self.declaration.noun(1)
    }

    /// The features, in the order of the drawing.
    pub(crate) fn features(&self) -> impl Iterator<Item = FeatureId> {
        let is_named = |feature: &FeatureId| {
            feature.kind == self.declaration.kind
                && self.column[feature.row as usize] == Verdict::Fail
        };
        let order = &self.report.drawing.features.order;
        order.iter().copied().filter(is_named)
    }

    /// A feature's callout, or else its name. A size says more of a surface than a roughness does.
    fn example(&self, feature: FeatureId) -> Cow<'a, str> {
        let drawing = &self.report.drawing;
        let callouts = drawing.characteristics_of(feature).map(|it| &it.item);
        match callouts.min_by_key(|it| matches!(it.callout, Callout::Roughness(_))) {
            Some(callout) => Cow::Borrowed(&callout.text),
            None => drawing.features.name(feature),
        }
    }

    fn line(&self) -> NotCheckedLine {
        let examples = self.features().take(SEARCHED).map(|it| self.example(it));
        let on_one_line = |text: Cow<'_, str>| Vec::from_iter(text.split_whitespace()).join(" ");
        let examples: IndexSet<String> = examples.map(on_one_line).collect();
        NotCheckedLine {
            id: self.id().into(),
            one: self.declaration.noun(1).into(),
            several: self.declaration.noun(2).into(),
            needs: self.declaration.needs().into(),
            count: self.features().count(),
            examples: examples.into_iter().take(EXAMPLES + 1).collect(),
            file: self.report.file().into(),
            other_files: 0,
        }
    }
}

impl fmt::Display for NotChecked<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.line().in_words(false))
    }
}

impl Serialize for NotChecked<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_struct("NotChecked", 4)?;
        object.serialize_field("id", self.id())?;
        object.serialize_field("message", &self.to_string())?;
        object.serialize_field("needs", self.declaration.needs())?;
        object.serialize_field("features", &UncheckedFeatures(*self))?;
        object.end()
    }
}

/// Writes the features one at a time, since a table may have millions.
struct UncheckedFeatures<'a>(NotChecked<'a>);

#[derive(serde::Serialize)]
struct UncheckedFeature<'a> {
    name: Cow<'a, str>,
    location: Location,
}

impl Serialize for UncheckedFeatures<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let features = &self.0.report.drawing.features;
        serializer.collect_seq(self.0.features().map(|it| UncheckedFeature {
            name: features.name(it),
            location: features.location(it),
        }))
    }
}

/// What one declaration names in one drawing or in several, as far as a line tells it.
#[derive(Debug)]
struct NotCheckedLine {
    id: String,
    one: String,
    several: String,
    needs: String,
    count: usize,
    /// One more than is shown, if there are more.
    examples: IndexSet<String>,
    /// The first drawing.
    file: String,
    other_files: usize,
}

impl NotCheckedLine {
    fn in_words(&self, with_files: bool) -> String {
        let Self { count, needs, .. } = self;
        let (noun, verb) = match count {
            1 => (&self.one, "needs"),
            _ => (&self.several, "need"),
        };
        let mut examples: Vec<&str> = self.examples.iter().map(String::as_str).collect();
        if let Some(surplus) = examples.get_mut(EXAMPLES) {
            *surplus = "…";
        }
        let files = match self.other_files {
            _ if !with_files => String::new(),
            0 => format!(" in {}", self.file),
            others => format!(" in {} and {}", self.file, counted(others, "more drawing")),
        };
        format!(
            "{count} {noun} ({}){files} {verb} {needs}",
            examples.join(", ")
        )
    }

    fn add(&mut self, other: Self) {
        self.count += other.count;
        self.other_files += 1;
        self.examples.extend(other.examples);
        self.examples.truncate(EXAMPLES + 1);
    }
}

/// What is not checked in a whole run: a line for each declaration.
#[derive(Debug, Default)]
pub(crate) struct NotCheckedInRun {
    lines: Vec<NotCheckedLine>,
    /// The command that starts a spec for the first of those drawings that has none.
    pub(crate) spec_command: Option<String>,
}

impl NotCheckedInRun {
    pub(crate) fn add(&mut self, report: &Report) {
        for item in report.not_checked() {
            let line = item.line();
            let is_same = |it: &&mut NotCheckedLine| it.id == line.id && it.needs == line.needs;
            match self.lines.iter_mut().find(is_same) {
                Some(known) => known.add(line),
                None => self.lines.push(line),
            }
            if self.spec_command.is_none() {
                self.spec_command = report.spec_command();
            }
        }
    }

    /// With several drawings in the run, each line says where.
    pub(crate) fn lines(&self, drawings: usize) -> impl Iterator<Item = String> {
        self.lines.iter().map(move |it| it.in_words(drawings > 1))
    }
}
