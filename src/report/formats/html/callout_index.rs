//! A drawing's callouts with the checks that are about them: as balloons, and as a table.

use std::sync::Arc;

use minijinja::{Value, context};
use rustc_hash::{FxHashMap, FxHashSet};

use super::listing::ListedCheck;
use super::mark::VerdictMark;
use crate::base::source::Location;
use crate::engine::drawing::{BoundCallout, BoundDrawing, FeatureId};
use crate::readers::picture::{Balloon, Picture};
use crate::report::reading::Understood;
use crate::report::{Basis, Check};

/// One callout as it is drawn. A fit such as `H7/r6` is one callout with two characteristics.
struct NumberedCallout<'a> {
    number: usize,
    parts: &'a [BoundCallout],
    /// By their positions in the listing, and so with the worst first.
    checks: Vec<usize>,
}

pub(super) struct CalloutIndex<'a> {
    callouts: Vec<NumberedCallout<'a>>,
    checks: &'a [ListedCheck],
    /// For each check, the callouts that it is about.
    subjects: Vec<Vec<usize>>,
    /// The drawing's id on the page.
    id: &'a str,
    /// Makes a check's id from its position.
    link: &'a dyn Fn(usize) -> String,
}

impl<'a> CalloutIndex<'a> {
    pub(super) fn of(
        drawing: &'a BoundDrawing,
        checks: &'a [ListedCheck],
        id: &'a str,
        link: &'a dyn Fn(usize) -> String,
    ) -> Self {
        let mut callouts = numbered(&drawing.characteristics);
        let lookup = CalloutLookup::of(&callouts);
        let subjects: Vec<Vec<usize>> = checks
            .iter()
            .map(|listed| lookup.subjects(drawing, listed))
            .collect();
        for (check, subjects) in subjects.iter().enumerate() {
            for &at in subjects {
                callouts[at].checks.push(check);
            }
        }
        Self {
            callouts,
            checks,
            subjects,
            id,
            link,
        }
    }

    pub(super) fn of_check(&self, check: usize) -> Value {
        let shown = |&at: &usize| self.outline(&self.callouts[at]);
        self.subjects[check].iter().map(shown).collect()
    }

    fn outline(&self, callout: &NumberedCallout<'_>) -> Value {
        context! {
            id => format!("{}-n{}", self.id, callout.number),
            number => callout.number,
            text => &callout.parts[0].item.text,
        }
    }

    fn mark(&self, callout: &NumberedCallout<'_>) -> Option<VerdictMark> {
        callout.checks.first().map(|&at| self.checks[at].mark)
    }

    /// The table of characteristics.
    pub(super) fn table(&self, understood: &Understood) -> Value {
        // This list has the callouts' order, but lacks those that have no numbers.
        let mut read = understood.characteristics.iter().peekable();
        let row = |callout: &NumberedCallout<'_>| {
            let parts = callout.parts.iter().filter_map(|part| {
                let item = &part.item;
                let part = read
                    .next_if(|it| it.text == item.text && is_same(&it.location, &item.location))?;
                let meaning = part.meaning.to_string();
                Some(context! { meaning, feature => part.feature.as_deref() })
            });
            let checks = callout
                .checks
                .iter()
                .map(|&at| context! { id => (self.link)(at), number => at + 1 });
            context! {
                parts => parts.collect::<Value>(),
                checks => checks.collect::<Value>(),
                mark => self.mark(callout).map(VerdictMark::value),
                ..self.outline(callout)
            }
        };
        self.callouts.iter().map(row).collect()
    }

    /// Each page of each file that the callouts stand in.
    pub(super) fn views(&self, pictures: &[Arc<Picture>]) -> Vec<Value> {
        let mut views = Vec::new();
        for picture in pictures {
            let pages = (1..).zip(&picture.views);
            for (page, view) in pages.filter(|(_, view)| !view.shapes.is_empty()) {
                let balloon = |callout| self.balloon(callout, &picture.file, page);
                let balloons: Vec<_> = self.callouts.iter().filter_map(balloon).collect();
                let svg = Value::from_safe_string(view.svg(&balloons));
                views.push(context! { svg, file => &picture.file, name => &view.name });
            }
        }
        views
    }

    fn balloon(
        &self,
        callout: &NumberedCallout<'_>,
        file: &str,
        page: usize,
    ) -> Option<Balloon<'static>> {
        let item = &callout.parts[0].item;
        let anchor = item.location.point()?;
        if anchor.page != page || item.location.file() != file {
            return None;
        }
        let worst = *callout.checks.first()?;
        let ListedCheck { mark, check, .. } = &self.checks[worst];
        Some(Balloon {
            number: callout.number,
            x: anchor.x,
            y: anchor.y,
            class: mark.class(),
            href: format!("#{}", (self.link)(worst)),
            title: format!("{} ({}): {}", item.text, mark.word(), check.message),
        })
    }
}

/// The positions of callouts, by where they stand and by the feature that they describe.
#[derive(Default)]
struct CalloutLookup {
    by_place: FxHashMap<String, Vec<usize>>,
    by_feature: FxHashMap<FeatureId, Vec<usize>>,
}

impl CalloutLookup {
    fn of(callouts: &[NumberedCallout<'_>]) -> Self {
        let mut lookup = Self::default();
        for (at, callout) in callouts.iter().enumerate() {
            let place = callout.parts[0].item.location.to_string();
            lookup.by_place.entry(place).or_default().push(at);
            for feature in callout.parts.iter().filter_map(|part| part.feature) {
                lookup.by_feature.entry(feature).or_default().push(at);
            }
        }
        lookup
    }

    fn of_feature(&self, feature: FeatureId) -> &[usize] {
        self.by_feature.get(&feature).map_or(&[], Vec::as_slice)
    }

    /// The callouts that a check is about.
    fn subjects(&self, drawing: &BoundDrawing, listed: &ListedCheck) -> Vec<usize> {
        let mut subjects: Vec<usize> = places(&listed.check)
            .into_iter()
            .filter_map(|place| self.by_place.get(&place.to_string()))
            .flatten()
            .copied()
            .collect();
        let own = self.of_feature(listed.feature);
        // A note of several lines, or a block inserted twice, has many callouts in one place.
        if subjects.iter().any(|at| own.contains(at)) {
            subjects.retain(|at| own.contains(at));
        }
        if subjects.is_empty() {
            subjects.extend(own);
        }
        for name in &listed.check.also {
            if let Some(feature) = drawing.features.named(name) {
                subjects.extend(self.of_feature(feature));
            }
        }
        subjects.sort_unstable();
        subjects.dedup();
        subjects
    }
}

/// A characteristic list keeps its own balloon numbers, if each callout has one to itself.
fn numbered(characteristics: &[BoundCallout]) -> Vec<NumberedCallout<'_>> {
    let groups = characteristics.chunk_by(|a, b| {
        is_same(&a.item.location, &b.item.location)
            && a.item.location.point() == b.item.location.point()
            && a.item.text == b.item.text
    });
    let label = |parts: &[BoundCallout]| {
        let item = Some(&parts[0].item).filter(|item| item.location.cell().is_some())?;
        item.label.as_ref()?.parse().ok()
    };
    let labels: Option<Vec<usize>> = groups.clone().map(label).collect();
    let labels =
        labels.filter(|labels| labels.iter().collect::<FxHashSet<_>>().len() == labels.len());
    let callout = |(at, parts)| NumberedCallout {
        number: labels.as_ref().map_or(at + 1, |labels| labels[at]),
        parts,
        checks: Vec::new(),
    };
    groups.enumerate().map(callout).collect()
}

/// Where a check points, and where the values stand that its actual value is made from.
fn places(check: &Check) -> Vec<&Location> {
    let mut places = vec![&check.location];
    let actual = check.explanation.iter().flat_map(|explanation| {
        let name = explanation.comparison.as_ref().map(|it| &it.name);
        explanation
            .parts
            .iter()
            .filter(move |part| Some(&part.name) == name)
    });
    let mut pending: Vec<_> = actual.collect();
    while let Some(part) = pending.pop() {
        if let Basis::Given(Some(place)) = &part.basis {
            places.push(place);
        }
        pending.extend(&part.parts);
    }
    places
}

fn is_same(a: &Location, b: &Location) -> bool {
    Arc::ptr_eq(a.source(), b.source()) && a.span() == b.span()
}
