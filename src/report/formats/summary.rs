//! Only the counts: a line for each rule that applies, and one for the whole run.

use std::collections::BTreeMap;
use std::io::{self, Write};

use strum::VariantArray;

use super::style::table;
use super::text::summary_line;
use super::{Options, Renderer, Run};
use crate::engine::analysis::Verdict;
use crate::report::{Report, Summary};

pub(super) struct Counts {
    options: Options,
    rules: BTreeMap<String, Summary>,
}

impl Counts {
    pub(super) fn new(options: Options) -> Self {
        Self {
            options,
            rules: BTreeMap::new(),
        }
    }
}

impl Renderer for Counts {
    fn drawing(&mut self, _: &mut dyn Write, report: &Report) -> io::Result<()> {
        for (rule, counts) in report
            .by_rule()
            .filter(|(_, counts)| self.options.all || counts.applying() > 0)
        {
            *self.rules.entry(rule.id.clone()).or_default() += counts;
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write, run: &Run) -> io::Result<()> {
        let is_shown = |&verdict: &Verdict| {
            run.summary.count(verdict) > 0
                && (self.options.all || verdict != Verdict::NotApplicable)
        };
        let verdicts: Vec<Verdict> = Verdict::VARIANTS.iter().copied().filter(is_shown).collect();
        let header = std::iter::once("rule".into()).chain(verdicts.iter().map(Verdict::to_string));
        let row = |(rule, counts): (&String, &Summary)| {
            std::iter::once(rule.clone())
                .chain(
                    verdicts
                        .iter()
                        .map(|&verdict| counts.count(verdict).to_string()),
                )
                .collect()
        };
        if !self.rules.is_empty() {
            table(
                out,
                0,
                &std::iter::once(header.collect())
                    .chain(self.rules.iter().map(row))
                    .collect::<Vec<_>>(),
            )?;
        }
        summary_line(out, run, self.options)
    }
}
