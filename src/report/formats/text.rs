//! The report for a terminal: the findings, what could not be checked, and one summary line.

use std::io::{self, Write};

use super::diagnostic::{diagnostic, snippet};
use super::finding::FindingText;
use super::style::{Palette, headword, padded, safe, table};
use super::{Options, Renderer, Run};
use crate::base::source::{Diagnostic, Severity};
use crate::engine::analysis::Verdict;
use crate::language::compile::{Caveat, Standing};
use crate::readers::{SetAside, Unread};
use crate::report::{Check, Detail, Feature, Finding, Report, Selection, Status, counted};

/// The column of rule ids is never wider than this.
const WIDEST_RULE_ID: usize = 34;

pub(super) struct TextRenderer {
    options: Options,
}

impl TextRenderer {
    pub(super) fn new(options: Options) -> Self {
        Self { options }
    }

    fn findings(&self, out: &mut dyn Write, report: &Report) -> io::Result<()> {
        let written = |finding: Finding| -> io::Result<Vec<u8>> {
            let mut text = Vec::new();
            let finding = FindingText {
                report,
                finding: &finding,
                options: self.options,
            };
            finding.write(&mut text)?;
            Ok(text)
        };
        let mut texts = report.findings_with(|_| Detail::Reasons, written);
        texts.try_for_each(|text| out.write_all(&text?))
    }

    /// A line for each check that passes, and then for each that does not apply.
    fn clear_checks(&self, out: &mut dyn Write, report: &Report) -> io::Result<()> {
        let palette = self.options.palette;
        let id_lengths = report.library().verdict_rules().map(|rule| rule.id.len());
        let width = id_lengths.max().unwrap_or(0).min(WIDEST_RULE_ID);
        let written = |feature: Feature| -> io::Result<Vec<u8>> {
            let mut text = Vec::new();
            for check in &feature.checks {
                one_line(&mut text, &feature, check, width, palette)?;
            }
            Ok(text)
        };
        for wanted in [Verdict::Pass, Verdict::NotApplicable] {
            let selection = Selection {
                keep: &|verdict, _| verdict == wanted,
                detail: Detail::Reasons,
                every_feature: false,
            };
            for text in report.select_with(selection, written) {
                out.write_all(&text?)?;
            }
        }
        writeln!(out)
    }

    /// What qualifies the passes, which would otherwise go unseen: a rule's own standing, and the
    /// house rules behind them.
    fn reservations(&self, out: &mut dyn Write, report: &Report) -> io::Result<()> {
        let mut notes = Vec::new();
        for (rule, counts) in report.by_rule() {
            if let Some(Caveat { standing, reason }) = &rule.clauses.caveat
                && counts.count(Verdict::Pass) > 0
            {
                notes.push(format!("{} is {standing}: {reason}", rule.id));
            }
        }
        notes.extend(
            report
                .overrides_behind_passes()
                .iter()
                .map(ToString::to_string),
        );
        if notes.is_empty() {
            return Ok(());
        }
        let palette = self.options.palette;
        writeln!(out, "{}", palette.paint(Palette::STRONG, "Of the passes:"))?;
        palette.field(out, "note", notes)?;
        writeln!(out)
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
        self.findings(out, report)?;
        for text in report.unread() {
            unread(out, text, report.file(), palette)?;
        }
        for feature in report.unasked() {
            unasked(out, feature, palette)?;
        }
        for warning in report.warnings() {
            writeln!(out, "{}", diagnostic(warning, palette))?;
        }
        if all {
            self.clear_checks(out, report)?;
        } else {
            self.reservations(out, report)?;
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

/// `file` is the drawing that is reported on, which need not be named again.
pub(crate) fn unread(
    out: &mut dyn Write,
    unread: &Unread,
    file: &str,
    palette: Palette,
) -> io::Result<()> {
    const SHOWN: usize = 200;
    let style = Palette::style_of(Verdict::Missing, Severity::Error);
    let word = palette.paint(style, "UNREAD");
    writeln!(out, "{word} `{}`", safe(&shortened(&unread.text, SHOWN)))?;
    if unread.location.is_drawn() {
        palette.field(out, "place", [unread.location.seen_from(file)])?;
    } else if let Some(snippet) = snippet(&unread.location, None, palette) {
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
        notes += &format!("  [{it}]");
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
        safe(check.brief.as_ref().unwrap_or(&check.title)),
        palette.paint(Palette::FAINT, &notes)
    )
}
