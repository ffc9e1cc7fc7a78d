//! What `drawcheck explain` prints.

use std::io::{self, Write};
use std::sync::Arc;

use super::finding::FindingText;
use super::page::Pages;
use super::style::{FIELD_WIDTH, Palette};
use super::{Options, tree};
use crate::engine::analysis::{Engine, Verdict};
use crate::language::compile::{DefId, EnumId, KindId, Library, RuleId, TableId};
use crate::report::query::Answer;
use crate::report::{
    Basis, CalloutFinder, Derivation, Evaluated, Explanation, Feature, Finding, Math, Report,
    Status, Value,
};

pub(crate) enum Explained {
    /// All that goes by one name in the rulesets.
    Name {
        engine: Arc<Engine>,
        topics: Vec<Topic>,
    },
    /// The verdict of the rule with this id, on one feature.
    Verdict {
        report: Box<Report>,
        feature: Option<Feature>,
        rule: String,
    },
    /// The value of an expression on one feature.
    Value {
        answer: Box<Answer>,
        /// Whether the drawing has inputs that are ranges or distributions.
        has_spreads: bool,
    },
}

/// A declaration that has a page.
#[derive(Clone, Copy)]
pub(crate) enum Topic {
    Rule(RuleId),
    Kind(KindId),
    Definition(DefId),
    Table(TableId),
    Enum(EnumId),
}

impl Explained {
    /// A rule that fails has still been explained. A value that is lacking has not.
    pub(crate) fn status(&self) -> Status {
        match self {
            Self::Value { answer, .. } => match answer.outcome {
                Evaluated::Missing(_) | Evaluated::OutOfRange(_) => Status::Undecided,
                _ => Status::Passed,
            },
            _ => Status::Passed,
        }
    }

    pub(crate) fn write(&self, out: &mut dyn Write, palette: Palette) -> io::Result<()> {
        match self {
            Self::Name { engine, topics } => write_pages(out, &engine.library, topics, palette),
            Self::Verdict {
                report,
                feature: Some(feature),
                rule,
            } => write_verdict(out, report, feature, rule, palette),
            Self::Verdict { feature: None, .. } => Ok(()),
            Self::Value {
                answer,
                has_spreads,
            } => write_value(out, answer, *has_spreads, palette),
        }
    }
}

fn write_pages(
    out: &mut dyn Write,
    library: &Library,
    topics: &[Topic],
    palette: Palette,
) -> io::Result<()> {
    let mut pages = Pages {
        out,
        library,
        palette,
    };
    for (at, &topic) in topics.iter().enumerate() {
        if at > 0 {
            writeln!(pages.out)?;
        }
        match topic {
            Topic::Rule(id) => pages.rule(&library.rules[id])?,
            Topic::Kind(id) => pages.kind(id)?,
            Topic::Definition(id) => pages.definition(&library.defs[id])?,
            Topic::Table(id) => pages.table(&library.tables[id])?,
            Topic::Enum(id) => pages.choices(&library.enums[id])?,
        }
    }
    Ok(())
}

fn write_verdict(
    out: &mut dyn Write,
    report: &Report,
    feature: &Feature,
    rule: &str,
    palette: Palette,
) -> io::Result<()> {
    for check in feature.checks.iter().filter(|check| check.rule == rule) {
        let finding = FindingText {
            report,
            finding: &Finding::new(1, feature.id, check.clone(), &CalloutFinder::new(report)),
            options: Options {
                palette,
                ..Options::default()
            },
        };
        writeln!(out, "{}", finding.headline())?;
        let explained = check
            .explanation
            .iter()
            .filter(|_| check.verdict != Verdict::Missing);
        finding.body(out, explained.flat_map(|it| working(it, check.verdict)))?;
        for part in check.explanation.iter().flat_map(|it| &it.parts) {
            tree::write(out, part, "", palette)?;
        }
    }
    Ok(())
}

fn write_value(
    out: &mut dyn Write,
    answer: &Answer,
    has_spreads: bool,
    palette: Palette,
) -> io::Result<()> {
    tree::write(out, &answer.derivation, "", palette)?;
    if let Some(evidence) = &answer.evidence {
        writeln!(out, "\n{evidence}")?;
    }
    if has_spreads {
        let note = "Each range and distribution stands at its middle here.";
        writeln!(out, "\n{note}")?;
    }
    Ok(())
}

/// Every requirement with its numbers, plumbing included, and the formulas that those come from.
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
