//! Every mark of a drawing with what was made of it, and the pages to show them on.

use serde::Serialize;

use super::Report;
use super::reading::{ReadCallout, Understood};
use crate::base::limits;
use crate::base::source::{Location, PagePoint};
use crate::engine::drawing::{BoundDrawing, Settlement};
use crate::readers::picture::MarkExtent;

/// One sheet as a picture.
#[derive(Debug, Serialize)]
pub(crate) struct PageView {
    file: String,
    page: usize,
    name: String,
    svg: String,
    /// From the units of a [`PageSpot`] to those of the picture.
    matrix: [f64; 6],
    /// The point of each mark, with two opposite corners of the box that it prints in.
    extents: Vec<(PagePoint, [f64; 4])>,
}

impl PageView {
    pub(crate) fn all(drawing: &BoundDrawing) -> Vec<Self> {
        let mut pages = Vec::new();
        for picture in &drawing.drawn {
            let views = (1..).zip(&picture.views);
            for (page, view) in views.filter(|(_, view)| !view.shapes.is_empty()) {
                let extent = |MarkExtent { at, bounds }: &MarkExtent| {
                    let corners = [bounds.x0, bounds.y0, bounds.x1, bounds.y1];
                    (PagePoint::new(page, at.x, at.y), corners)
                };
                pages.push(Self {
                    file: picture.file.clone(),
                    page,
                    name: view.name.clone(),
                    svg: view.svg(&[]),
                    matrix: view.svg_matrix().as_coeffs(),
                    extents: view.marks.iter().map(extent).collect(),
                });
            }
        }
        pages
    }
}

/// Where a mark stands on a page.
#[derive(Debug, Serialize)]
struct PageSpot {
    file: String,
    point: PagePoint,
}

impl PageSpot {
    fn of(location: &Location) -> Option<Self> {
        Some(Self {
            file: location.file().to_owned(),
            point: location.point()?,
        })
    }
}

/// A mark as it prints, and where.
#[derive(Debug, Serialize)]
pub(crate) struct MarkPlace {
    /// The same wherever this place is spoken of, and whatever the mark is read as.
    key: String,
    text: String,
    place: String,
    spot: Option<PageSpot>,
}

impl MarkPlace {
    pub(crate) fn of(text: &str, location: &Location) -> Self {
        let span = location.span().start();
        Self {
            key: format!("{} {span} {:?}", location.file(), location.point()),
            text: text.to_owned(),
            place: location.in_words(),
            spot: PageSpot::of(location),
        }
    }
}

#[derive(Debug, Serialize)]
pub(crate) struct MarkList {
    /// The unread ones come first, and those that are set aside last.
    all: Vec<ListedMark>,
    is_cut_short: bool,
    /// The spec's own `[[mark]]` tables, in words.
    settlements: Vec<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
enum MarkState {
    Read,
    Unread,
    SetAside,
}

#[derive(Debug, Serialize)]
struct ListedMark {
    state: MarkState,
    #[serde(flatten)]
    place: MarkPlace,
    /// What it was read as, or why it was not.
    meaning: String,
    /// The features that it is a callout of. A fit has two.
    features: Vec<String>,
    is_size: bool,
    /// Whether it is of a sort that lies on a size.
    can_be_tied: bool,
    /// The name of that size.
    on: Option<String>,
    /// Whether a `[[mark]]` can speak of it.
    can_be_settled: bool,
    settlement: Option<MarkSettlement>,
}

/// The `[[mark]]` that has made a mark what it is.
#[derive(Debug, Serialize)]
struct MarkSettlement {
    index: usize,
    /// The mark's text before that.
    text: String,
}

impl MarkList {
    pub(crate) fn of(report: &Report, spec: &str) -> Self {
        let drawing = &report.drawing;
        let understood = Understood::of(&report.engine, drawing);
        let lister = MarkLister { report, spec };
        let unread = understood.unread.iter();
        let unread =
            unread.map(|it| lister.mark(MarkState::Unread, &it.text, &it.reason, &it.location));
        let callouts = understood.characteristics.chunk_by(is_same_callout);
        let aside = understood.set_aside.iter();
        let aside =
            aside.map(|it| lister.mark(MarkState::SetAside, &it.text, &it.reason, &it.location));
        let mut all = unread
            .chain(callouts.map(|parts| lister.callout(parts)))
            .chain(lister.general_roughness(&understood))
            .chain(lister.facts())
            .chain(aside);
        let in_words = |it: &Settlement| format!("`{}` {}", it.text.text, it.in_words());
        Self {
            all: all.by_ref().take(limits::LISTED_MARKS).collect(),
            is_cut_short: all.next().is_some(),
            settlements: lister.settlements().map(in_words).collect(),
        }
    }
}

fn is_same_callout(a: &ReadCallout, b: &ReadCallout) -> bool {
    let place = |it: &Location| (it.span(), it.point());
    a.text == b.text && place(&a.location) == place(&b.location)
}

struct MarkLister<'a> {
    report: &'a Report,
    spec: &'a str,
}

impl MarkLister<'_> {
    fn settlements(&self) -> impl Iterator<Item = &Settlement> {
        let all = self.report.drawing.settlements.iter();
        all.filter(|it| it.location.file() == self.spec)
    }

    fn mark(&self, state: MarkState, text: &str, meaning: &str, location: &Location) -> ListedMark {
        let mut settlements = self.settlements().enumerate();
        let settlement = settlements.find(|(_, it)| it.has_made(text, location));
        let is_imported = location.file() != self.spec;
        ListedMark {
            state,
            place: MarkPlace::of(text, location),
            meaning: meaning.to_owned(),
            features: Vec::new(),
            is_size: false,
            can_be_tied: false,
            on: None,
            can_be_settled: is_imported
                && (state == MarkState::Unread || location.point().is_some()),
            settlement: settlement.map(|(index, it)| MarkSettlement {
                index,
                text: it.text.text.clone(),
            }),
        }
    }

    fn callout(&self, parts: &[ReadCallout]) -> ListedMark {
        let first = &parts[0];
        let meanings: Vec<String> = parts.iter().map(|it| it.meaning.to_string()).collect();
        let mark = self.mark(
            MarkState::Read,
            &first.text,
            &meanings.join("; "),
            &first.location,
        );
        ListedMark {
            features: parts.iter().filter_map(|it| it.feature.clone()).collect(),
            is_size: first.can_bear_marks,
            can_be_tied: first.meaning.can_be_tied(),
            on: first.on.clone(),
            ..mark
        }
    }

    fn general_roughness(&self, understood: &Understood) -> Option<ListedMark> {
        let item = self.report.drawing.title_block.general_roughness.as_ref()?;
        let meaning = understood.general.general_roughness.as_ref()?;
        let meaning = format!("general roughness, {meaning}");
        Some(self.mark(MarkState::Read, &item.text, &meaning, &item.location))
    }

    fn facts(&self) -> impl Iterator<Item = ListedMark> {
        let drawing = &self.report.drawing;
        drawing.facts.iter().map(|(fact, surface)| ListedMark {
            on: surface.map(|it| drawing.features.name(it).into_owned()),
            can_be_settled: false,
            ..self.mark(MarkState::Read, &fact.text, fact.topic, &fact.location)
        })
    }
}
