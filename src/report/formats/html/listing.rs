//! Which checks a page has room for. The most severe come first, and what is left out is counted.

use rayon::prelude::*;
use strum::VariantArray;

use crate::base::limits;
use crate::engine::drawing::{BoundDrawing, FeatureId};
use crate::report::{
    CalloutFinder, Check, Detail, Finding, FindingCallout, Report, Selection, VerdictMark,
};

/// How much of its limits a page has used. Passes are counted apart from findings, so that they
/// never crowd out a later drawing's findings.
#[derive(Default)]
pub(super) struct PageBudget {
    findings: usize,
    clear: usize,
    features: usize,
    pictures: usize,
}

impl PageBudget {
    /// Takes the room to list a drawing's characteristics and values, if there is enough.
    pub(super) fn take_tables(&mut self, drawing: &BoundDrawing) -> bool {
        let rows = drawing
            .features
            .order
            .len()
            .max(drawing.characteristics.len());
        take(&mut self.features, rows, limits::PAGE_FEATURES)
    }

    pub(super) fn take_pictures(&mut self, drawing: &BoundDrawing) -> bool {
        take(
            &mut self.pictures,
            drawing.drawn.len(),
            limits::PAGE_PICTURES,
        )
    }
}

fn take(taken: &mut usize, more: usize, most: usize) -> bool {
    let fits = *taken + more <= most;
    if fits {
        *taken += more;
    }
    fits
}

#[derive(Default)]
pub(super) struct Listing {
    pub(super) findings: Vec<Finding>,
    pub(super) clear: Vec<ClearCheck>,
    pub(super) left_out: Vec<(VerdictMark, usize)>,
}

/// A check that passes or does not apply.
pub(super) struct ClearCheck {
    pub(super) mark: VerdictMark,
    pub(super) feature: FeatureId,
    pub(super) check: Check,
    pub(super) callouts: Vec<FindingCallout>,
}

impl Listing {
    pub(super) fn of(report: &Report, all: bool, budget: &mut PageBudget) -> Self {
        let mut listing = Self::default();
        let taken = budget.findings;
        let findings = report.findings_with(|at| detail_at(taken + at), |finding| finding);
        let room = limits::PAGE_CHECKS.saturating_sub(taken);
        listing.findings.extend(findings.take(room));
        budget.findings += listing.findings.len();
        let is_wanted = |mark: &&VerdictMark| all || **mark != VerdictMark::NotApplicable;
        for &mark in VerdictMark::VARIANTS.iter().filter(is_wanted) {
            let count = mark.count(report.summary());
            // Once anything more severe is left out, a callout's mark could look better than it is.
            if mark.is_clear() && count > 0 && listing.left_out.is_empty() {
                let checks = clear_checks(report, mark, budget.clear);
                budget.clear += checks.len();
                listing.clear.extend(checks);
            }
            let left = count.saturating_sub(listing.count(mark));
            if left > 0 {
                listing.left_out.push((mark, left));
            }
        }
        listing
    }

    /// The checks with this mark that are listed.
    fn count(&self, mark: VerdictMark) -> usize {
        let findings = self.findings.iter().filter(|it| it.mark == mark);
        let clear = self.clear.iter().filter(|it| it.mark == mark);
        findings.map(|it| 1 + it.grouped.len()).sum::<usize>() + clear.count()
    }
}

/// How much is worked out for the check at this position on the page.
fn detail_at(position: usize) -> Detail {
    if position < limits::PAGE_WORKINGS {
        Detail::Plots
    } else {
        Detail::Reasons
    }
}

/// The checks with one mark, as far as there is room beside the `taken` ones.
fn clear_checks(report: &Report, mark: VerdictMark, mut taken: usize) -> Vec<ClearCheck> {
    let keep = |verdict, severity| VerdictMark::of(verdict, severity) == mark;
    let rules = &report.library().rules;
    let mut chosen = Vec::new();
    for &feature in &report.drawing.features.order {
        if taken >= limits::PAGE_CHECKS {
            break;
        }
        let verdicts = report.reported_on(feature);
        let count = verdicts
            .filter(|&(_, rule, verdict)| keep(verdict, rules[rule].severity()))
            .count();
        if count > 0 {
            chosen.push((feature, detail_at(taken)));
        }
        taken += count;
    }
    let finder = &CalloutFinder::new(report);
    let checks = chosen.into_par_iter().flat_map_iter(|(feature, detail)| {
        let selection = Selection {
            keep: &keep,
            detail,
            every_feature: false,
        };
        let checks = report
            .feature(feature, selection)
            .into_iter()
            .flat_map(|it| it.checks);
        checks.map(move |check| ClearCheck {
            callouts: finder.callouts(feature, &check, &[]),
            mark,
            feature,
            check,
        })
    });
    checks.collect()
}
