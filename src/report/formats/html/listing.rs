//! Which checks a page has room for. The most severe come first, and what is left out is counted.

use rayon::prelude::*;
use strum::VariantArray;

use super::mark::VerdictMark;
use crate::base::limits;
use crate::engine::drawing::{BoundDrawing, FeatureId};
use crate::report::{Check, Detail, Report, Selection};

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

pub(super) struct ListedCheck {
    pub(super) mark: VerdictMark,
    pub(super) feature: FeatureId,
    pub(super) check: Check,
}

#[derive(Default)]
pub(super) struct Listing {
    pub(super) checks: Vec<ListedCheck>,
    pub(super) left_out: Vec<(VerdictMark, usize)>,
}

impl Listing {
    pub(super) fn of(report: &Report, all: bool, budget: &mut PageBudget) -> Self {
        let mut listing = Self::default();
        let is_wanted = |mark: &&VerdictMark| all || **mark != VerdictMark::NotApplicable;
        for &mark in VerdictMark::VARIANTS.iter().filter(is_wanted) {
            let count = mark.count(report.summary());
            let before = listing.checks.len();
            // Once anything more severe is left out, a callout's mark could look better than it is.
            if count > 0 && listing.left_out.is_empty() {
                let taken = if mark.is_clear() {
                    &mut budget.clear
                } else {
                    &mut budget.findings
                };
                listing.checks.extend(marked(report, mark, *taken));
                *taken += listing.checks.len() - before;
            }
            let left = count.saturating_sub(listing.checks.len() - before);
            if left > 0 {
                listing.left_out.push((mark, left));
            }
        }
        listing
    }
}

/// The checks with one mark, as far as there is room beside the `taken` ones.
fn marked(report: &Report, mark: VerdictMark, mut taken: usize) -> Vec<ListedCheck> {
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
        let detail = if taken < limits::PAGE_WORKINGS {
            Detail::Plots
        } else {
            Detail::Checks
        };
        if count > 0 {
            chosen.push((feature, detail));
        }
        taken += count;
    }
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
        checks.map(move |check| ListedCheck {
            mark,
            feature,
            check,
        })
    });
    checks.collect()
}
