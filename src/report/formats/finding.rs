//! One finding as text.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::Options;
use super::diagnostic::snippet;
use super::style::{FIELD_WIDTH, Palette, headword, padded, safe};
use crate::base::source::Severity;
use crate::engine::analysis::Verdict;
use crate::report::{Finding, FindingCallout, Need, Report, listed};

/// How many are listed of the features that fail a rule which is reported once.
const FEW: usize = 8;

pub(super) struct FindingText<'a> {
    pub(super) report: &'a Report,
    pub(super) finding: &'a Finding,
    pub(super) options: Options,
}

impl FindingText<'_> {
    /// As the report shows it.
    pub(super) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let number = format!("[{}]", self.finding.number);
        let number = self.options.palette.paint(Palette::FAINT, &number);
        writeln!(out, "{} {number}", self.headline())?;
        let reasons = &self.finding.check.reasons;
        let unlabelled = reasons
            .measures
            .iter()
            .skip(usize::from(self.has_excerpt()));
        let equations = reasons.equations.iter();
        let because = (self.finding.cases().into_iter())
            .chain(unlabelled.cloned())
            .chain(reasons.requirements.iter().map(ToString::to_string))
            .chain(equations.flat_map(|it| it.equation_lines(FIELD_WIDTH)));
        self.body(out, because)
    }

    pub(super) fn headline(&self) -> String {
        let palette = self.options.palette;
        let check = &self.finding.check;
        let style = Palette::style_of(check.verdict, check.severity);
        let word = palette.paint(style, headword(check.verdict, check.severity));
        let rules = palette.paint(Palette::STRONG, &self.finding.rules());
        let is_mild = check.severity == Severity::Warning && check.verdict != Verdict::Fail;
        let aside = if is_mild { " (a warning)" } else { "" };
        format!("{word} {rules}{aside}: {}", safe(&self.finding.message()))
    }

    /// All that stands under the headline.
    pub(super) fn body(
        &self,
        out: &mut dyn Write,
        because: impl IntoIterator<Item = String>,
    ) -> io::Result<()> {
        let palette = self.options.palette;
        let check = &self.finding.check;
        self.places(out)?;
        palette.field(out, "feature", [self.feature_line()])?;
        palette.field(out, "also", self.others())?;
        if check.verdict.is_undecided() {
            palette.field(out, "rule", self.finding.titles())?;
        }
        palette.field(out, "because", because)?;
        palette.field(out, "evidence", &check.evidence)?;
        palette.field(out, "supply", check.needs.iter().flat_map(need_lines))?;
        palette.field(out, "source", &check.cite)?;
        palette.field(out, "standing", check.caveat_lines())?;
        palette.field(out, "override", check.override_lines())?;
        match &check.waiver {
            Some(waiver) => palette.field(out, "waiver", [waiver.to_string()])?,
            None => palette.field(out, "fix", check.remedy())?,
        }
        writeln!(out)
    }

    /// Whether it points at a line that a person wrote.
    fn has_excerpt(&self) -> bool {
        let location = &self.finding.check.location;
        !location.is_drawn() && !location.is_whole_file()
    }

    /// The line of a spec or a sheet, and the callouts of a drawing as they print.
    fn places(&self, out: &mut dyn Write) -> io::Result<()> {
        let palette = self.options.palette;
        let Finding {
            check, callouts, ..
        } = self.finding;
        let label = check.reasons.measures.first().map(String::as_str);
        if self.has_excerpt()
            && let Some(snippet) = snippet(&check.location, label, palette)
        {
            out.write_all(snippet.as_bytes())?;
        }
        let drawn: Vec<_> = callouts
            .iter()
            .filter(|it| it.location.is_drawn())
            .collect();
        if drawn.is_empty() && check.location.is_drawn() {
            return palette.field(out, "place", [&self.finding.place]);
        }
        let (shown, more) = self.first_few(&drawn);
        let width = shown.iter().map(|it| it.text.width()).max().unwrap_or(0);
        let line = |it: &&FindingCallout| format!("{}   {}", padded(&it.text, width), it.place);
        let more = more.map(|more| format!("and {more}"));
        let label = if drawn.len() > 1 {
            "callouts"
        } else {
            "callout"
        };
        palette.field(out, label, shown.iter().map(line).chain(more))
    }

    /// The feature's name and kind, and its callouts that are not shown above.
    fn feature_line(&self) -> String {
        let Finding {
            feature,
            check,
            callouts,
            ..
        } = self.finding;
        let is_shown = |text: &str| {
            let mut drawn = callouts.iter().filter(|it| it.location.is_drawn());
            drawn.any(|it| it.text == text)
                || self.has_excerpt() && text == check.location.unquoted()
        };
        let drawing = &self.report.drawing;
        let own = drawing
            .characteristics_of(*feature)
            .map(|it| it.item.text.as_str());
        let own: Vec<&str> = own.filter(|text| !is_shown(text)).collect();
        let kind = &self.report.library().kinds[feature.kind].name;
        let line = format!("{} ({kind})", drawing.features.name(*feature));
        if own.is_empty() {
            line
        } else {
            format!("{line}, drawn as {}", own.join("; "))
        }
    }

    /// The other features, by the names that a waiver takes.
    fn others(&self) -> Option<String> {
        let features = &self.report.drawing.features;
        let name = |&feature| {
            let name = features.name(feature);
            let mut grouped = self.finding.grouped.iter();
            match grouped.find(|it| it.feature == feature) {
                Some(it) if !it.location.is_drawn() => {
                    format!("{name} ({})", self.report.place_of(&it.location))
                }
                _ => name.into_owned(),
            }
        };
        let (shown, more) = self.first_few(&self.finding.others);
        let names: Vec<String> = shown.iter().map(name).chain(more).collect();
        (!names.is_empty()).then(|| listed(&names, "and"))
    }

    /// The items to list, and `3 more` for the rest. A rule that is reported once has one cure for
    /// them all, so a few are enough.
    fn first_few<'i, T>(&self, items: &'i [T]) -> (&'i [T], Option<String>) {
        let is_cut = !self.finding.check.also.is_empty() && !self.options.all;
        match items.split_at_checked(FEW) {
            Some((first, rest)) if is_cut && !rest.is_empty() => {
                (first, Some(format!("{} more", rest.len())))
            }
            _ => (items, None),
        }
    }
}

fn need_lines(need: &Need) -> Vec<String> {
    let mut lines = vec![format!("{}: {}", need.name, need.cure)];
    if !need.doc.is_empty() {
        lines.push(format!("  {}", need.doc));
    }
    lines
}
