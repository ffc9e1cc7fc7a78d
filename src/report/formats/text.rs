//! The report for a terminal: failures first, each with its working, and then one summary line.

use std::io::{self, Write};

use strum::VariantArray;

use super::diagnostic::{diagnostic, snippet};
use super::style::{FIELD_WIDTH, Palette, padded, safe, table};
use super::{Options, Renderer, Run, tree};
use crate::base::source::Severity;
use crate::engine::analysis::Verdict;
use crate::readers::{SetAside, Unread};
use crate::report::{
    Basis, Check, Derivation, Detail, Evaluated, Explanation, Feature, Math, Need, Report,
    Selection, Status, Value, counted, listed,
};

pub(super) struct Text {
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

impl Text {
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
        let width = report
            .library()
            .rules
            .values()
            .map(|rule| rule.id.len())
            .max()
            .unwrap_or(0)
            .min(34);
        let written = |feature: Feature| {
            let mut text = Vec::new();
            feature
                .checks
                .iter()
                .try_for_each(|check| match check.verdict.is_clear() {
                    true => line(&mut text, &feature, check, width, palette),
                    false => finding(&mut text, report, &feature, check, palette),
                })?;
            Ok::<_, io::Error>(text)
        };
        let selection = Selection {
            keep,
            detail: Detail::Formulas,
            every_feature: false,
        };
        report
            .select_with(selection, written)
            .try_for_each(|text| out.write_all(&text?))?;
        Ok(true)
    }
}

impl Renderer for Text {
    fn drawing(&mut self, out: &mut dyn Write, report: &Report) -> io::Result<()> {
        let Options { all, palette, .. } = self.options;
        let title = report
            .drawing
            .title
            .iter()
            .map(|title| format!(": {title}"))
            .collect::<String>();
        writeln!(
            out,
            "{}\n",
            palette.paint(Palette::STRONG, &format!("{}{title}", report.file()))
        )?;
        self.section(out, report, &|verdict, severity| {
            verdict == Verdict::Fail && severity == Severity::Error
        })?;
        self.section(out, report, &|verdict, severity| {
            verdict.is_undecided() && severity == Severity::Error
        })?;
        report
            .unread()
            .iter()
            .try_for_each(|text| unread(out, text, palette))?;
        self.section(out, report, &|verdict, severity| {
            (verdict == Verdict::Fail || verdict.is_undecided()) && severity == Severity::Warning
        })?;
        self.section(out, report, &|verdict, _| verdict == Verdict::Waived)?;
        report
            .warnings()
            .iter()
            .try_for_each(|warning| writeln!(out, "{}", diagnostic(warning, palette)))?;
        let passes = self.section(out, report, &|verdict, _| verdict == Verdict::Pass)?;
        if self.section(out, report, &|verdict, _| {
            all && verdict == Verdict::NotApplicable
        })? || passes
        {
            writeln!(out)?;
        }
        if let Some(why) = report.why_unchecked() {
            let style = Palette::style_of(Verdict::Missing, Severity::Error);
            writeln!(out, "{} {why}\n", palette.paint(style, "UNCHECKED"))?;
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write, run: &Run) -> io::Result<()> {
        summary_line(out, run, self.options)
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
    let like = match status {
        Status::Passed => Verdict::Pass,
        Status::Undecided => Verdict::Missing,
        Status::Failed | Status::Unusable => Verdict::Fail,
    };
    let word = options
        .palette
        .paint(Palette::style_of(like, Severity::Error).bold(), word);
    let drawings = (run.drawings > 1).then(|| format!(" in {}", counted(run.drawings, "drawing")));
    writeln!(
        out,
        "{word}: {}{}",
        run.summary,
        drawings.unwrap_or_default()
    )
}

pub(crate) fn unread(out: &mut dyn Write, unread: &Unread, palette: Palette) -> io::Result<()> {
    let word = palette.paint(
        Palette::style_of(Verdict::Missing, Severity::Error),
        "UNREAD",
    );
    const SHOWN: usize = 200;
    writeln!(out, "{word} `{}`", safe(&shortened(&unread.text, SHOWN)))?;
    out.write_all(
        snippet(&unread.location, None, palette)
            .unwrap_or_default()
            .as_bytes(),
    )?;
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

fn shortened(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((end, _)) => format!("{}…", text.get(..end).unwrap_or(text)),
        None => text.to_owned(),
    }
}

/// A check that has nothing against its feature, on one line.
fn line(
    out: &mut dyn Write,
    feature: &Feature,
    check: &Check,
    width: usize,
    palette: Palette,
) -> io::Result<()> {
    let word = palette.paint(
        Palette::style_of(check.verdict, check.severity),
        &padded(headword(check.verdict, check.severity), 4),
    );
    let explanation = check.explanation.as_ref();
    let fact = explanation
        .and_then(|it| it.comparison.as_ref())
        .map(|it| it.fact());
    let needs = explanation
        .filter(|_| check.verdict == Verdict::NotApplicable)
        .and_then(|it| it.conditions.first());
    let fact = fact
        .or_else(|| needs.map(|(when, _)| format!("applies when {when}")))
        .unwrap_or_else(|| check.title.clone());
    let standing = (!check.caveats.is_empty() && check.verdict == Verdict::Pass)
        .then(|| check.standing.to_string());
    let overrides = check.overrides.iter().map(|it| {
        format!(
            "`{}` is overridden by `{}`: {}",
            it.target, it.by, it.reason
        )
    });
    let notes: String = standing
        .into_iter()
        .chain(overrides)
        .chain(check.evidence.iter().cloned())
        .map(|note| format!("  [{note}]"))
        .collect();
    writeln!(
        out,
        "{word} {}  {}: {}{}",
        padded(&check.rule, width),
        safe(&feature.name),
        safe(&fact),
        palette.paint(Palette::FAINT, &notes)
    )
}

/// A check with all its working.
pub(crate) fn finding(
    out: &mut dyn Write,
    report: &Report,
    feature: &Feature,
    check: &Check,
    palette: Palette,
) -> io::Result<()> {
    let word = palette.paint(
        Palette::style_of(check.verdict, check.severity),
        headword(check.verdict, check.severity),
    );
    let aside = if check.severity == Severity::Warning && check.verdict != Verdict::Fail {
        " (a warning)"
    } else {
        ""
    };
    writeln!(
        out,
        "{word} {}{aside}: {}",
        palette.paint(Palette::STRONG, &check.rule),
        safe(&check.message)
    )?;
    let snippet = snippet(&check.location, check.finding.as_deref(), palette);
    out.write_all(snippet.as_deref().unwrap_or_default().as_bytes())?;
    let callouts = report
        .drawing
        .characteristics_of(feature.id)
        .map(|it| it.item.text.as_str());
    let drawn: Vec<&str> = callouts
        .filter(|&text| text != check.location.unquoted())
        .collect();
    let drawn = (!drawn.is_empty()).then(|| format!(", drawn as {}", drawn.join("; ")));
    palette.field(
        out,
        "feature",
        [format!(
            "{} ({}){}",
            feature.name,
            feature.kind,
            drawn.unwrap_or_default()
        )],
    )?;
    palette.field(
        out,
        "also",
        (!check.also.is_empty()).then(|| some_of(&check.also)),
    )?;
    if check.verdict.is_undecided() {
        palette.field(out, "rule", [&check.title])?;
    }
    if check.verdict != Verdict::Missing {
        palette.field(
            out,
            "because",
            check
                .explanation
                .iter()
                .flat_map(|it| working(it, check.verdict)),
        )?;
    }
    palette.field(out, "evidence", &check.evidence)?;
    let need = |need: &Need| {
        [format!("{}: {}", need.name, need.cure)]
            .into_iter()
            .chain((!need.doc.is_empty()).then(|| format!("  {}", need.doc)))
    };
    palette.field(out, "supply", check.needs.iter().flat_map(need))?;
    palette.field(out, "source", &check.cite)?;
    palette.field(
        out,
        "standing",
        check
            .caveats
            .iter()
            .map(|it| format!("{} ({}): {}", it.standing, it.subject, it.reason)),
    )?;
    palette.field(
        out,
        "override",
        check
            .overrides
            .iter()
            .map(|it| format!("{} by {}: {}", it.target, it.by, it.reason)),
    )?;
    palette.field(out, "waiver", check.waiver.iter().map(ToString::to_string))?;
    palette.field(
        out,
        "fix",
        check.remedy().filter(|_| check.waiver.is_none()),
    )?;
    writeln!(out)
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
            _ if numbers.is_bare_logic() => format!("it requires {symbols}"),
            _ => format!("it requires {symbols}, that is, {numbers}"),
        }
    };
    let is_computed =
        |part: &&Derivation| matches!(part.basis, Basis::Formula { .. } | Basis::Table(_));
    let is_telling = |part: &&Derivation| match part.outcome {
        Evaluated::Value(Value::Quantity(_)) => true,
        Evaluated::OutOfRange(_) => verdict == Verdict::OutOfRange,
        _ => false,
    };
    let parts = explanation
        .parts
        .iter()
        .filter(is_computed)
        .filter(is_telling);
    let equations = parts.flat_map(|part| tree::equation_lines(part, FIELD_WIDTH));
    explanation
        .conditions
        .iter()
        .map(condition)
        .chain(equations)
        .collect()
}

fn some_of(names: &[String]) -> String {
    const SHOWN: usize = 8;
    let more = (names.len() > SHOWN).then(|| format!("{} more", names.len() - SHOWN));
    listed(
        &names
            .iter()
            .take(SHOWN)
            .cloned()
            .chain(more)
            .collect::<Vec<_>>(),
        "and",
    )
}
