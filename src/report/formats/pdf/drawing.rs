//! One drawing's part of the file: its pages with their marks, and what the listing says of it.

use std::ops::Range;

use kurbo::{Point, Rect};

use super::document::{DrawingPage, PdfBuilder, PdfDestination};
use super::item::MarkupItem;
use super::marks::PageMarker;
use super::{copy, redraw};
use crate::base::limits;
use crate::base::source::{Diagnostic, Location};
use crate::readers::picture::Picture;
use crate::report::{Detail, Report, Summary};

/// How much of its limits a file has used.
#[derive(Default)]
pub(super) struct MarkupBudget {
    items: usize,
    marks: usize,
    files: usize,
    bytes: u64,
}

impl MarkupBudget {
    /// Takes the room for a file's pages, if there is enough.
    fn take(&mut self, picture: &Picture) -> bool {
        let bytes = picture.pdf.as_ref().map_or(0, |it| it.as_ref().len()) as u64;
        let fits = self.files < limits::MARKUP_FILES && self.bytes + bytes <= limits::MARKUP_BYTES;
        if fits {
            self.files += 1;
            self.bytes += bytes;
        }
        fits
    }
}

pub(super) struct MarkedDrawing {
    pub(super) file: String,
    pub(super) title: Option<String>,
    pub(super) summary: Summary,
    /// The positions of its pages in the file.
    pub(super) pages: Range<usize>,
    /// What this file leaves out or shows otherwise than it should.
    pub(super) shortfalls: Vec<String>,
    pub(super) findings: Vec<MarkupItem>,
    pub(super) unread: Vec<MarkupItem>,
    pub(super) not_checked: Vec<String>,
    pub(super) notices: Vec<String>,
}

/// A page of one of the files that a drawing is made of.
struct MarkedPage<'a> {
    file: &'a str,
    /// As locations count it.
    number: usize,
    marker: PageMarker,
}

impl MarkedDrawing {
    /// Adds the drawing's pages to the file, and marks them.
    pub(super) fn add(
        builder: &mut PdfBuilder,
        report: &Report,
        budget: &mut MarkupBudget,
    ) -> Self {
        let mut drawing = Self::of(report, budget);
        let first = builder.page_count();
        let mut pages = Vec::new();
        for picture in &report.drawing.drawn {
            pages.extend(drawing.add_pages(builder, picture, budget));
        }
        drawing.pages = first..builder.page_count();
        if !drawing.pages.is_empty() {
            builder.bookmark(report.file(), PdfDestination::whole(first));
        }
        let mut is_complete = true;
        for item in drawing.findings.iter_mut().chain(&mut drawing.unread) {
            is_complete &= mark(builder, &mut pages, item, budget);
        }
        if !is_complete {
            let shortfall = "There is no room to mark on the drawing all that is listed here.";
            drawing.shortfalls.push(shortfall.into());
        }
        drawing
    }

    fn of(report: &Report, budget: &mut MarkupBudget) -> Self {
        let mut findings = report.findings(Detail::Checks).peekable();
        let listed = findings.by_ref().take(limits::MARKUP_ITEMS - budget.items);
        let listed: Vec<_> = listed
            .map(|it| MarkupItem::of_finding(report, &it))
            .collect();
        budget.items += listed.len();
        let unread = (1..)
            .zip(report.unread())
            .take(limits::MARKUP_ITEMS - budget.items);
        let unread: Vec<_> = unread
            .map(|(number, it)| MarkupItem::of_unread(report, number, it))
            .collect();
        budget.items += unread.len();
        let mut shortfalls = Vec::new();
        if findings.peek().is_some() || unread.len() < report.unread().len() {
            shortfalls.push(format!(
                "A PDF report lists {} findings and unread callouts, and this run has more. \
                 The verdict counts them all, and `--format csv` lists them.",
                limits::MARKUP_ITEMS
            ));
        }
        let in_words = |it| diagnostic_line(it, |place| report.place_of(place));
        let mut not_checked = Vec::from_iter(report.why_unchecked().map(String::from));
        not_checked.extend(report.not_checked().iter().map(ToString::to_string));
        not_checked.extend(report.unasked().iter().map(in_words));
        Self {
            file: report.file().into(),
            title: report.drawing.title.clone(),
            summary: report.summary().clone(),
            pages: 0..0,
            shortfalls,
            findings: listed,
            unread,
            not_checked,
            notices: report.warnings().iter().map(in_words).collect(),
        }
    }

    fn add_pages<'a>(
        &mut self,
        builder: &mut PdfBuilder,
        picture: &'a Picture,
        budget: &mut MarkupBudget,
    ) -> Vec<MarkedPage<'a>> {
        let file = &picture.file;
        if !budget.take(picture) {
            let shortfall =
                format!("There is no room for the pages of {file}. Check it by itself.");
            self.shortfalls.push(shortfall);
            return Vec::new();
        }
        let copied = picture.pdf.as_ref().map(|it| copy::add_pages(builder, it));
        if matches!(copied, Some(None)) {
            self.shortfalls.push(format!(
                "The pages of {file} could not be copied. They are redrawn from what was read, \
                 without images, colours and comments."
            ));
        }
        let mut copied = copied.into_iter().flatten().flatten();
        let mut pages = Vec::new();
        for (number, view) in (1..).zip(&picture.views) {
            let redrawn =
                || (!view.shapes.is_empty()).then(|| redraw::add_page(builder, file, view));
            let page: Option<DrawingPage> = copied.next().or_else(redrawn);
            pages.extend(page.map(|page| MarkedPage {
                file,
                number,
                marker: PageMarker::new(&page, view),
            }));
        }
        pages
    }
}

/// Marks each of an item's callouts, or else the first page. Says whether there was room.
fn mark(
    builder: &mut PdfBuilder,
    pages: &mut [MarkedPage],
    item: &mut MarkupItem,
    budget: &mut MarkupBudget,
) -> bool {
    let mut rings = Vec::new();
    let room = limits::MARKUP_MARKS - budget.marks;
    let locations = item.locations.iter().take(limits::MARKUP_MARKS);
    for ring in locations.filter_map(|it| ring_at(pages, it)) {
        // The lines of one dimension are several callouts in one place.
        if !rings.contains(&ring) {
            rings.push(ring);
        }
    }
    if let (true, Some(first)) = (rings.is_empty(), pages.first_mut()) {
        item.target = first.marker.mark_page(builder, item);
        return item.target.is_some();
    }
    for &(page, ring) in rings.iter().take(room) {
        let target = pages[page].marker.mark(builder, item, ring);
        item.target.get_or_insert(target);
        budget.marks += 1;
    }
    rings.len() <= room && item.locations.len() <= limits::MARKUP_MARKS
}

/// The position of the page that a callout is on, and the ring round it.
fn ring_at(pages: &[MarkedPage], location: &Location) -> Option<(usize, Rect)> {
    let point = location.point()?;
    let is_its = |it: &MarkedPage| it.file == location.file() && it.number == point.page;
    let page = pages.iter().position(is_its)?;
    // What has no place of its own is given the origin.
    let point = Some(Point::new(point.x, point.y)).filter(|it| *it != Point::ORIGIN)?;
    Some((page, pages[page].marker.ring_at(point)?))
}

/// A diagnostic with its place and its cure.
pub(super) fn diagnostic_line(it: &Diagnostic, place: impl Fn(&Location) -> String) -> String {
    // An empty text stands for its file as a whole.
    let place = it.location().map(|it| match it.source().text() {
        "" => format!(" ({})", it.file()),
        _ => format!(" ({})", place(it)),
    });
    let help = it.help().map(|help| format!("; {help}"));
    [Some(it.message().into()), place, help]
        .into_iter()
        .flatten()
        .collect()
}
