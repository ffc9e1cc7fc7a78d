//! One drawing's part of the file: its pages with their marks, and what the listing says of it.

use std::ops::Range;

use kurbo::{Point, Rect};

use super::document::{DrawingPage, PdfDestination, PdfBuilder};
use super::item::MarkupItem;
use super::marks::PageMarker;
use super::{copy, redraw};
use crate::base::limits;
use crate::base::source::{Diagnostic, Location};
use crate::readers::picture::Picture;
use crate::report::{Detail, Report, Summary, counted};

/// How much of its limits a file has used.
#[derive(Default)]
pub(super) struct MarkupBudget {
    items: usize,
    marks: usize,
    pictures: usize,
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
        let mut unmarked = 0;
        for item in drawing.findings.iter_mut().chain(&mut drawing.unread) {
            unmarked += mark(builder, &mut pages, item, budget);
        }
        if unmarked > 0 {
            let count = counted(unmarked, "mark");
            drawing
                .shortfalls
                .push(format!("There is no room for {count} on the drawing."));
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
        if budget.pictures == limits::MARKUP_FILES {
            self.shortfalls.push(format!(
                "The pages of {file} are left out, since a PDF report shows {} files.",
                limits::MARKUP_FILES
            ));
            return Vec::new();
        }
        budget.pictures += 1;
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

/// Marks each of an item's callouts, or else the first page. Counts those that are past the limit.
fn mark(
    builder: &mut PdfBuilder,
    pages: &mut [MarkedPage],
    item: &mut MarkupItem,
    budget: &mut MarkupBudget,
) -> usize {
    let mut rings = Vec::new();
    for ring in item.locations.iter().filter_map(|it| ring_at(pages, it)) {
        // The lines of one dimension are several callouts in one place.
        if !rings.contains(&ring) {
            rings.push(ring);
        }
    }
    let count = rings.len().min(limits::MARKUP_MARKS - budget.marks);
    budget.marks += count;
    for &(page, ring) in &rings[..count] {
        let target = pages[page].marker.mark(builder, item, ring);
        item.target.get_or_insert(target);
    }
    if let (true, Some(first)) = (rings.is_empty(), pages.first_mut()) {
        item.target = Some(first.marker.mark_page(builder, item));
    }
    rings.len() - count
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
    let place = it.location().map(|it| format!(" ({})", place(it)));
    let help = it.help().map(|help| format!("; {help}"));
    [Some(it.message().into()), place, help]
        .into_iter()
        .flatten()
        .collect()
}
