//! The report for a terminal: failures first, each with its working, and then one summary line.

use std::io::{self, Write};

use strum::VariantArray;

use super::diagnostic::{diagnostic, snippet};
use super::style::{FIELD_WIDTH, Palette, padded, safe, table};
use super::{Options, Renderer, Run};
use crate::base::source::{Diagnostic, Severity};
use crate::engine::analysis::Verdict;
use crate::language::compile::Standing;
use crate::readers::{SetAside, Unread};
use crate::report::{
    Basis, Check, Derivation, Detail, Evaluated, Explanation, Feature, Math, Need, Report,
    Selection, Status, Value, counted, listed,
};

/// The column of rule ids is never wider than this.
const WIDEST_RULE_ID: usize = 34;

pub(super) struct TextRenderer {
    options: Options,
}

/// The word that a verdict is announced by.
pub(crate) fn headword(verdict: Verdict, severity: Severity) -> &'static str {
    match verdict {
        Verdict::Fail if severity == Severity::Warning => "WARNING",
        Verdict::Fail => "FAIL",
        Verdict::Missing => "MISSING",
        Verdict::OutOfRange => "OUT OF RANGE",
        Verdict::Inconclusive => "INCONCLUSIVE",
        Verdict::Waived => "WAIVED",
        Verdict::Pass => "pass",
        Verdict::NotApplicable => "n/a",
    }
}

impl TextRenderer {
    pub(super) fn new(options: Options) -> Self {
        Self { options }
    }

    /// Writes the checks that `keep` picks, and says whether there were any.
    fn section(
        &self,
        out: &mut dyn Write,
        report: &Report,
        keep: &(dyn Fn(Verdict, Severity) -> bool + Sync),
    ) -> io::Result<bool> {
        let is_counted = |severity| {
            Verdict::VARIANTS
                .iter()
                .any(|&it| keep(it, severity) && report.summary().of_severity(severity, it) > 0)
        };
        if !is_counted(Severity::Error) && !is_counted(Severity::Warning) {
            return Ok(false);
        }
        let palette = self.options.palette;
        let id_lengths = report.library().verdict_rules().map(|rule| rule.id.len());
        let width = id_lengths.max().unwrap_or(0).min(WIDEST_RULE_ID);
        let written = |feature: Feature| -> io::Result<Vec<u8>> {
            let mut text = Vec::new();
            for check in &feature.checks {
                if check.verdict.is_clear() {
                    one_line(&mut text, &feature, check, width, palette)?;
                } else {
                    finding(&mut text, report, &feature, check, palette)?;
                }
            }
            Ok(text)
        };
        let selection = Selection {
            keep,
            detail: Detail::Formulas,
            every_feature: false,
        };
        for text in report.select_with(selection, written) {
            out.write_all(&text?)?;
        }
        Ok(true)
    }
}

impl Renderer for TextRenderer {
    fn drawing(&mut self, out: &mut dyn Write, report: &Report) -> io::Result<()> {
        let Options { all, palette, .. } = self.options;
        let heading = match &report.drawing.title {
            Some(title) => format!("{}: {title}", report.file()),
            None => report.file().to_owned(),
        };
        writeln!(out, "{}\n", palette.paint(Palette::STRONG, &heading))?;
        self.section(out, report, &|verdict, severity| {
            verdict == Verdict::Fail && severity == Severity::Error
        })?;
        self.section(out, report, &|verdict, severity| {
            verdict.is_undecided() && severity == Severity::Error
        })?;
        for text in report.unread() {
            unread(out, text, palette)?;
        }
        for feature in report.unasked() {
            unasked(out, feature, palette)?;
        }
        self.section(out, report, &|verdict, severity| {
            (verdict == Verdict::Fail || verdict.is_undecided()) && severity == Severity::Warning
        })?;
        self.section(out, report, &|verdict, _| verdict == Verdict::Waived)?;
        for warning in report.warnings() {
            writeln!(out, "{}", diagnostic(warning, palette))?;
        }
        let has_passes = self.section(out, report, &|verdict, _| verdict == Verdict::Pass)?;
        let has_inapplicable = self.section(out, report, &|verdict, _| {
            all && verdict == Verdict::NotApplicable
        })?;
        if has_passes || has_inapplicable {
            writeln!(out)?;
        }
        if let Some(why) = report.why_unchecked() {
            let style = Palette::style_of(Verdict::Missing, Severity::Error);
            writeln!(out, "{} {why}\n", palette.paint(style, "UNCHECKED"))?;
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write, run: &Run) -> io::Result<()> {
        summary_line(out, run, self.options)?;
        super::epilogue::write(out, run, self.options.palette)
    }
}

pub(super) fn outcome_word(status: Status) -> &'static str {
    match status {
        Status::Passed => "PASSED",
        Status::Undecided => "UNDECIDED",
        Status::Failed => "FAILED",
        Status::Unusable => "NOT CHECKED IN FULL",
    }
}

pub(super) fn summary_line(out: &mut dyn Write, run: &Run, options: Options) -> io::Result<()> {
    let status = run.status(options);
    let word = outcome_word(status);
    let colour_of = match status {
        Status::Passed => Verdict::Pass,
        Status::Undecided => Verdict::Missing,
        Status::Failed | Status::Unusable => Verdict::Fail,
    };
    let style = Palette::style_of(colour_of, Severity::Error).bold();
    let word = options.palette.paint(style, word);
    write!(out, "{word}: {}", run.summary)?;
    if run.drawings > 1 {
        write!(out, " in {}", counted(run.drawings, "drawing"))?;
    }
    writeln!(out)
}

pub(crate) fn unread(out: &mut dyn Write, unread: &Unread, palette: Palette) -> io::Result<()> {
    const SHOWN: usize = 200;
    let style = Palette::style_of(Verdict::Missing, Severity::Error);
    let word = palette.paint(style, "UNREAD");
    writeln!(out, "{word} `{}`", safe(&shortened(&unread.text, SHOWN)))?;
    if let Some(snippet) = snippet(&unread.location, None, palette) {
        out.write_all(snippet.as_bytes())?;
    }
    palette.field(out, "because", [&unread.reason])?;
    writeln!(out)
}

/// One line for each reason, with the first few texts that were set aside for it.
pub(crate) fn set_aside(out: &mut dyn Write, texts: &[SetAside]) -> io::Result<()> {
    const TEXTS_SHOWN: usize = 3;
    const CHARACTERS_SHOWN: usize = 30;
    if texts.is_empty() {
        return Ok(());
    }
    let mut by_reason = indexmap::IndexMap::<&str, Vec<&str>>::new();
    for it in texts {
        by_reason.entry(&it.reason).or_default().push(&it.text);
    }
    let quote = |text: &&str| format!("`{}`", shortened(text, CHARACTERS_SHOWN));
    let mut rows = Vec::new();
    for (reason, texts) in by_reason {
        let shown: Vec<String> = texts.iter().take(TEXTS_SHOWN).map(quote).collect();
        let mut examples = shown.join(", ");
        if texts.len() > shown.len() {
            examples += &format!(" and {} more", texts.len() - shown.len());
        }
        rows.push(vec![reason.to_owned(), examples]);
    }
    writeln!(out, "\nset aside")?;
    table(out, 2, &rows)
}

pub(super) fn shortened(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((end, _)) => format!("{}…", text.get(..end).unwrap_or(text)),
        None => text.to_owned(),
    }
}

/// A feature of which nothing is asked.
fn unasked(out: &mut dyn Write, note: &Diagnostic, palette: Palette) -> io::Result<()> {
    let style = Palette::style_of(Verdict::Missing, Severity::Error);
    writeln!(
        out,
        "{} {}",
        palette.paint(style, "UNASKED"),
        safe(note.message())
    )?;
    if let Some(snippet) = note.location().and_then(|it| snippet(it, None, palette)) {
        out.write_all(snippet.as_bytes())?;
    }
    palette.field(out, "fix", note.help())?;
    writeln!(out)
}

/// A check that passes or does not apply.
fn one_line(
    out: &mut dyn Write,
    feature: &Feature,
    check: &Check,
    width: usize,
    palette: Palette,
) -> io::Result<()> {
    let style = Palette::style_of(check.verdict, check.severity);
    let word = padded(headword(check.verdict, check.severity), 4);
    let mut notes = String::new();
    if check.standing != Standing::Published && check.verdict == Verdict::Pass {
        // What a rule says of its own standing qualifies every pass, so it is spelled out.
        notes += &match check.caveats.iter().find(|it| it.subject == check.rule) {
            Some(own) => format!("  [{}: {}]", check.standing, own.reason),
            None => format!("  [{}]", check.standing),
        };
    }
    for it in &check.overrides {
        notes += &format!(
            "  [`{}` is overridden by `{}`: {}]",
            it.target, it.by, it.reason
        );
    }
    for evidence in &check.evidence {
        notes += &format!("  [{evidence}]");
    }
    writeln!(
        out,
        "{} {}  {}: {}{}",
        palette.paint(style, &word),
        padded(&check.rule, width),
        safe(&feature.name),
        safe(&short_reason(check)),
        palette.paint(Palette::FAINT, &notes)
    )
}

/// The comparison that a check made, or when it would apply, or else its title.
fn short_reason(check: &Check) -> String {
    let Some(explanation) = &check.explanation else {
        return check.title.clone();
    };
    match (&explanation.comparison, explanation.conditions.first()) {
        (Some(comparison), _) => comparison.fact().to_string(),
        (None, Some((when, _))) if check.verdict == Verdict::NotApplicable => {
            format!("applies when {when}")
        }
        _ => check.title.clone(),
    }
}

/// A check with all its working.
pub(crate) fn finding(
    out: &mut dyn Write,
    report: &Report,
    feature: &Feature,
    check: &Check,
    palette: Palette,
) -> io::Result<()> {
    writeln!(out, "{}", headline(check, palette))?;
    if let Some(snippet) = snippet(&check.location, check.finding.as_deref(), palette) {
        out.write_all(snippet.as_bytes())?;
    }
    palette.field(out, "feature", [feature_line(report, feature, check)])?;
    if !check.also.is_empty() {
        palette.field(out, "also", [first_few(&check.also)])?;
    }
    if check.verdict.is_undecided() {
        palette.field(out, "rule", [&check.title])?;
    }
    if let Some(explanation) = &check.explanation
        && check.verdict != Verdict::Missing
    {
        palette.field(out, "because", working(explanation, check.verdict))?;
    }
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

fn headline(check: &Check, palette: Palette) -> String {
    let style = Palette::style_of(check.verdict, check.severity);
    let word = palette.paint(style, headword(check.verdict, check.severity));
    let rule = palette.paint(Palette::STRONG, &check.rule);
    let is_mild = check.severity == Severity::Warning && check.verdict != Verdict::Fail;
    let aside = if is_mild { " (a warning)" } else { "" };
    format!("{word} {rule}{aside}: {}", safe(&check.message))
}

/// The feature's name and kind, and its callouts other than the one that the check points at.
fn feature_line(report: &Report, feature: &Feature, check: &Check) -> String {
    let callouts: Vec<&str> = report
        .drawing
        .characteristics_of(feature.id)
        .map(|it| it.item.text.as_str())
        .filter(|&text| text != check.location.unquoted())
        .collect();
    let mut line = format!("{} ({})", feature.name, feature.kind);
    if !callouts.is_empty() {
        line += &format!(", drawn as {}", callouts.join("; "));
    }
    line
}

fn need_lines(need: &Need) -> Vec<String> {
    let mut lines = vec![format!("{}: {}", need.name, need.cure)];
    if !need.doc.is_empty() {
        lines.push(format!("  {}", need.doc));
    }
    lines
}

/// The requirement with its numbers, and the formulas that those come from.
fn working(explanation: &Explanation, verdict: Verdict) -> Vec<String> {
    let condition = |(symbols, numbers): &(Math, Math)| {
        let sole = explanation
            .comparison
            .as_ref()
            .filter(|_| explanation.conditions.len() == 1 && numbers.compares_values());
        match (verdict, sole) {
            (Verdict::NotApplicable, _) => format!("it applies when {symbols}"),
            (_, Some(it)) => format!(
                "it requires {symbols}, {} {}",
                if it.holds { "and" } else { "but" },
                it.fact()
            ),
            (Verdict::OutOfRange, _) => format!("it requires {symbols}"),
            _ if numbers.is_bare_logic() || numbers.to_string() == symbols.to_string() => {
                format!("it requires {symbols}")
            }
            _ => format!("it requires {symbols}, that is, {numbers}"),
        }
    };
    let is_computed =
        |part: &&Derivation| matches!(part.basis, Basis::Formula { .. } | Basis::Table(_));
    let is_worth_showing = |part: &&Derivation| match part.outcome {
        Evaluated::Value(Value::Quantity(_)) => true,
        Evaluated::OutOfRange(_) => verdict == Verdict::OutOfRange,
        _ => false,
    };
    let parts = explanation
        .parts
        .iter()
        .filter(is_computed)
        .filter(is_worth_showing);
    let equations = parts.flat_map(|part| part.equation_lines(FIELD_WIDTH));
    explanation
        .conditions
        .iter()
        .map(condition)
        .chain(equations)
        .collect()
}

fn first_few(names: &[String]) -> String {
    const SHOWN: usize = 8;
    let mut shown: Vec<String> = names.iter().take(SHOWN).cloned().collect();
    if names.len() > SHOWN {
        shown.push(format!("{} more", names.len() - SHOWN));
    }
    listed(&shown, "and")
}
