//! Which checks a page has room for. The gravest come first, and what is left out is counted.

use rayon::prelude::*;
use strum::VariantArray;

use super::mark::Mark;
use crate::base::limits;
use crate::engine::drawing::{BoundDrawing, FeatureId};
use crate::report::{Check, Detail, Report, Selection};

/// What a page has taken so far. Passes never take the room of a later drawing's findings.
#[derive(Default)]
pub(super) struct Room {
    findings: usize,
    clear: usize,
    features: usize,
    pictures: usize,
}

impl Room {
    /// Takes the room to list a drawing's characteristics and values, if there is enough.
    pub(super) fn takes_tables(&mut self, drawing: &BoundDrawing) -> bool {
        let rows = drawing
            .features
            .order
            .len()
            .max(drawing.characteristics.len());
        take(&mut self.features, rows, limits::PAGE_FEATURES)
    }

    pub(super) fn takes_pictures(&mut self, drawing: &BoundDrawing) -> bool {
        take(
            &mut self.pictures,
            drawing.drawn.len(),
            limits::PAGE_PICTURES,
        )
    }
}

fn take(taken: &mut usize, more: usize, most: usize) -> bool {
    let fits = *taken + more <= most;
    *taken += if fits { more } else { 0 };
    fits
}

pub(super) struct Listed {
    pub(super) mark: Mark,
    pub(super) feature: FeatureId,
    pub(super) check: Check,
}

#[derive(Default)]
pub(super) struct Listing {
    pub(super) checks: Vec<Listed>,
    pub(super) left_out: Vec<(Mark, usize)>,
}

impl Listing {
    pub(super) fn of(report: &Report, all: bool, room: &mut Room) -> Self {
        let mut listing = Self::default();
        let is_wanted = |mark: &&Mark| all || **mark != Mark::NotApplicable;
        for &mark in Mark::VARIANTS.iter().filter(is_wanted) {
            let (count, before) = (mark.count(report.summary()), listing.checks.len());
            // Once anything graver is left out, a callout's mark could look better than it is.
            if count > 0 && listing.left_out.is_empty() {
                let taken = if mark.is_clear() {
                    &mut room.clear
                } else {
                    &mut room.findings
                };
                listing.checks.extend(marked(report, mark, *taken));
                *taken += listing.checks.len() - before;
            }
            let left = count.saturating_sub(listing.checks.len() - before);
            listing.left_out.extend((left > 0).then_some((mark, left)));
        }
        listing
    }
}

/// The checks with one mark, as far as there is room beside the `taken` ones.
fn marked(report: &Report, mark: Mark, mut taken: usize) -> Vec<Listed> {
    let keep = |verdict, severity| Mark::of(verdict, severity) == mark;
    let (rules, mut chosen) = (&report.library().rules, Vec::new());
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
        chosen.extend((count > 0).then_some((feature, detail)));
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
        checks.map(move |check| Listed {
            mark,
            feature,
            check,
        })
    });
    checks.collect()
}
