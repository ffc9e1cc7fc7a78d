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
        for (rule, counts) in report.by_rule() {
            if self.options.all || counts.applying() > 0 {
                *self.rules.entry(rule.id.clone()).or_default() += counts;
            }
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write, run: &Run) -> io::Result<()> {
        let is_shown = |&verdict: &Verdict| {
            run.summary.count(verdict) > 0
                && (self.options.all || verdict != Verdict::NotApplicable)
        };
        let verdicts: Vec<Verdict> = Verdict::VARIANTS.iter().copied().filter(is_shown).collect();
        let mut header = vec!["rule".to_owned()];
        header.extend(verdicts.iter().map(Verdict::to_string));
        let mut rows = vec![header];
        for (rule, counts) in &self.rules {
            let mut row = vec![rule.clone()];
            row.extend(verdicts.iter().map(|&it| counts.count(it).to_string()));
            rows.push(row);
        }
        if !self.rules.is_empty() {
            table(out, 0, &rows)?;
        }
        summary_line(out, run, self.options)?;
        super::epilogue::write(out, run, self.options.palette)
    }
}
