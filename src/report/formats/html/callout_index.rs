//! A drawing's callouts with the checks that are about them: as balloons, and as a table.

use minijinja::{Value, context};
use rustc_hash::{FxHashMap, FxHashSet};

use super::finding::badge;
use super::listing::Listing;
use crate::engine::drawing::BoundCallout;
use crate::readers::picture::Balloon;
use crate::report::reading::Understood;
use crate::report::{Finding, FindingCallout, Report, VerdictMark};

/// What is said of one callout.
#[derive(Default)]
struct CalloutChecks<'a> {
    /// The gravest first.
    findings: Vec<&'a Finding>,
    /// By their positions among the listing's clear checks.
    clear: Vec<usize>,
}

pub(super) struct CalloutIndex<'a> {
    report: &'a Report,
    listing: &'a Listing,
    /// By the position of each callout's first characteristic.
    checks: FxHashMap<usize, CalloutChecks<'a>>,
    /// The drawing's id on the page.
    id: &'a str,
}

impl<'a> CalloutIndex<'a> {
    pub(super) fn of(report: &'a Report, listing: &'a Listing, id: &'a str) -> Self {
        let mut checks = FxHashMap::<usize, CalloutChecks<'a>>::default();
        for finding in &listing.findings {
            for index in finding.callouts.iter().filter_map(|it| it.index) {
                checks.entry(index).or_default().findings.push(finding);
            }
        }
        for (at, clear) in listing.clear.iter().enumerate() {
            for index in clear.callouts.iter().filter_map(|it| it.index) {
                checks.entry(index).or_default().clear.push(at);
            }
        }
        Self {
            report,
            listing,
            checks,
            id,
        }
    }

    pub(super) fn finding_id(&self, finding: &Finding) -> String {
        format!("{}-f{}", self.id, finding.number)
    }

    pub(super) fn clear_id(&self, at: usize) -> String {
        format!("{}-c{}", self.id, at + 1)
    }

    fn row_id(&self, index: usize) -> String {
        format!("{}-n{}", self.id, index + 1)
    }

    pub(super) fn link(&self, finding: &Finding) -> Value {
        context! { id => self.finding_id(finding), number => finding.number }
    }

    /// Callouts as a check lists them. They lead to their rows, if the page has the table.
    pub(super) fn outlines(&self, callouts: &[FindingCallout], is_tabled: bool) -> Value {
        let outline = |it: &FindingCallout| {
            let id = it.index.filter(|_| is_tabled).map(|at| self.row_id(at));
            context! { id, text => &it.text, place => &it.place }
        };
        callouts.iter().map(outline).collect()
    }

    /// Each callout as it is drawn, with its position. A fit such as `H7/r6` has two parts.
    fn callouts(&self) -> impl Iterator<Item = (usize, &'a [BoundCallout])> {
        let characteristics = &self.report.drawing.characteristics;
        let callouts = characteristics.chunk_by(BoundCallout::is_drawn_with);
        callouts.scan(0, |next, parts| {
            let index = std::mem::replace(next, *next + parts.len());
            Some((index, parts))
        })
    }

    /// The table of characteristics.
    pub(super) fn table(&self, understood: &Understood) -> Value {
        // This list has the callouts' order, but lacks those that have no numbers.
        let mut read = understood.characteristics.iter().peekable();
        let unchecked = CalloutChecks::default();
        let row = |(index, parts): (usize, &[BoundCallout])| {
            let item = &parts[0].item;
            let parts = parts.iter().filter_map(|_| {
                let part =
                    read.next_if(|it| it.text == item.text && it.location.is_at(&item.location))?;
                let meaning = part.meaning.to_string();
                Some(context! { meaning, feature => part.feature.as_deref() })
            });
            let checks = self.checks.get(&index).unwrap_or(&unchecked);
            let gravest = checks.findings.first().map(|it| it.mark);
            let clear = checks.clear.first().map(|&at| self.listing.clear[at].mark);
            context! {
                id => self.row_id(index),
                // A characteristic list has balloon numbers of its own.
                balloon => item.label.as_deref().filter(|_| item.location.cell().is_some()),
                text => &item.text,
                place => self.report.place_of(&item.location),
                parts => parts.collect::<Value>(),
                findings => checks.findings.iter().map(|it| self.link(it)).collect::<Value>(),
                mark => gravest.or(clear).map(badge),
            }
        };
        self.callouts().map(row).collect()
    }

    /// Each page of each file that the callouts stand in.
    pub(super) fn views(&self) -> Vec<Value> {
        let balloons: Vec<_> = self.finding_balloons().chain(self.ticks()).collect();
        let mut views = Vec::new();
        for picture in &self.report.drawing.drawn {
            let pages = (1..).zip(&picture.views);
            for (page, view) in pages.filter(|(_, view)| !view.shapes.is_empty()) {
                let here = balloons
                    .iter()
                    .filter(|it| it.0 == (picture.file.as_str(), page));
                let here: Vec<_> = here.map(|(_, balloon)| balloon.clone()).collect();
                let svg = Value::from_safe_string(view.svg(&here));
                views.push(context! { svg, file => &picture.file, name => &view.name });
            }
        }
        views
    }

    /// A finding's number at each of its callouts.
    fn finding_balloons(&self) -> impl Iterator<Item = PlacedBalloon<'a>> {
        self.listing.findings.iter().flat_map(move |finding| {
            let id = self.finding_id(finding);
            let message = finding.message();
            finding.callouts.iter().filter_map(move |callout| {
                balloon(callout, Some(finding.number), finding.mark, &id, &message)
            })
        })
    }

    /// A tick at each callout that has only passes.
    fn ticks(&self) -> impl Iterator<Item = PlacedBalloon<'a>> {
        let mut ticked = FxHashSet::default();
        let mut ticks = Vec::new();
        let clear = self.listing.clear.iter().enumerate();
        for (at, pass) in clear.filter(|(_, it)| it.mark == VerdictMark::Pass) {
            for callout in &pass.callouts {
                let checks = callout.index.and_then(|index| self.checks.get(&index));
                if checks.is_some_and(|it| it.findings.is_empty()) && ticked.insert(callout.index) {
                    let id = self.clear_id(at);
                    ticks.extend(balloon(callout, None, pass.mark, &id, &pass.check.message));
                }
            }
        }
        ticks.into_iter()
    }
}

/// A balloon, with its file and its page.
type PlacedBalloon<'a> = ((&'a str, usize), Balloon<'static>);

/// `id` is that of the check which it leads to.
fn balloon<'a>(
    callout: &'a FindingCallout,
    number: Option<usize>,
    mark: VerdictMark,
    id: &str,
    message: &str,
) -> Option<PlacedBalloon<'a>> {
    let anchor = callout.location.point()?;
    let balloon = Balloon {
        number,
        x: anchor.x,
        y: anchor.y,
        class: mark.class(),
        href: format!("#{id}"),
        title: format!("{} ({}): {message}", callout.text, mark.word()),
    };
    Some(((callout.location.file(), anchor.page), balloon))
}
