//! The last pages: the verdict, what was found, what it rests on, and room to sign.

use super::badge::{BLUE, GREEN, RED};
use super::canvas::Colour;
use super::document::{GENERATOR, PdfBuilder, PdfDestination};
use super::drawing::{MarkedDrawing, diagnostic_line};
use super::flow::{FlowRow, PageFlow, TextStyle, WIDTH};
use super::item::{MarkupItem, first_lines};
use crate::report::formats::text::outcome_word;
use crate::report::formats::{Options, Run};
use crate::report::{ProjectNote, Status, Summary, counted};

const BODY: TextStyle = TextStyle::BODY;
const FAINT: TextStyle = BODY.coloured(Colour::GREY);
const HANGING: TextStyle = TextStyle {
    hanging: 10.0,
    ..BODY
};
const SMALL: TextStyle = FAINT.sized(7.5);

/// Where an item's text starts, beside its badge, and where its fields' texts start.
const INDENT: f64 = 30.0;
const FIELD: f64 = INDENT + 56.0;

/// What a run's report is called.
pub(super) fn title(drawings: &[MarkedDrawing]) -> String {
    match drawings {
        [only] => only.title.as_ref().unwrap_or(&only.file).clone(),
        _ => counted(drawings.len(), "drawing"),
    }
}

pub(super) fn add_pages(
    builder: &mut PdfBuilder,
    drawings: &[MarkedDrawing],
    run: &Run,
    options: Options,
) {
    let mut listing = MarkupListing {
        flow: PageFlow::new(builder),
        options,
    };
    listing.head(drawings, run);
    let errors = run.errors.iter();
    let errors: Vec<_> = errors
        .map(|it| diagnostic_line(it, ToString::to_string))
        .collect();
    listing.bullets("Files that could not be checked", &errors);
    if let [only] = drawings {
        listing.drawing(only);
    } else {
        listing.table(drawings);
        for drawing in drawings {
            listing.drawing_head(drawing);
            listing.drawing(drawing);
        }
    }
    for project in &run.projects {
        listing.bullets("Project", &project_lines(project));
    }
    let caveats: Vec<_> = listing
        .flow
        .builder
        .fonts
        .caveats()
        .map(String::from)
        .collect();
    listing.bullets("Letters that may not show", &caveats);
    let verdict = format!("{}: {}", outcome_word(run.status(options)), title(drawings));
    listing.rulesets(run);
    listing.sign_off(&verdict);
    listing.flow.finish(&verdict);
}

fn paragraph(style: TextStyle, text: &str) -> Vec<FlowRow> {
    FlowRow::columns(&[(0.0, style, text)])
}

struct MarkupListing<'a> {
    flow: PageFlow<'a>,
    options: Options,
}

impl MarkupListing<'_> {
    fn outcome(&self, summary: &Summary) -> (&'static str, TextStyle) {
        let status = summary.status_with(self.options.deny_warnings);
        let colour = match status {
            Status::Passed => GREEN,
            Status::Undecided => BLUE,
            Status::Failed | Status::Unusable => RED,
        };
        (outcome_word(status), BODY.bold().coloured(colour))
    }

    fn head(&mut self, drawings: &[MarkedDrawing], run: &Run) {
        let mut rows = paragraph(FAINT, "Drawing check");
        rows.extend(paragraph(BODY.sized(17.0).bold(), &title(drawings)));
        if let [only] = drawings
            && only.title.is_some()
        {
            rows.extend(paragraph(FAINT, &only.file));
        }
        let (word, style) = self.outcome(&run.summary);
        rows.extend([FlowRow::line(8.0, style.colour), FlowRow::gap(6.0)]);
        rows.extend(paragraph(style.sized(15.0), word));
        rows.extend(paragraph(BODY, &run.summary.to_string()));
        if self.options.deny_warnings {
            rows.extend(paragraph(BODY, "Warnings count as errors."));
        }
        rows.push(FlowRow::line(7.0, style.colour));
        self.flow.bookmark("Verdict and findings");
        self.flow.block(rows);
    }

    fn heading(&mut self, text: &str) {
        self.flow.lead_with([FlowRow::gap(14.0)]);
        self.flow
            .lead_with(paragraph(BODY.sized(11.0).bold(), text));
        self.flow
            .lead_with([FlowRow::line(1.0, Colour::LIGHT_GREY), FlowRow::gap(3.0)]);
    }

    fn bullets(&mut self, heading: &str, lines: &[String]) {
        if !lines.is_empty() {
            self.heading(heading);
        }
        for line in first_lines(lines) {
            self.flow.lead_with([FlowRow::gap(2.0)]);
            self.flow
                .block(FlowRow::columns(&[(0.0, FAINT, "•"), (12.0, BODY, &line)]));
        }
    }

    fn table(&mut self, drawings: &[MarkedDrawing]) {
        if !drawings.is_empty() {
            self.heading("Drawings");
        }
        for drawing in drawings {
            let (word, style) = self.outcome(&drawing.summary);
            let mut rows = FlowRow::columns(&[
                (0.0, style, word),
                (70.0, BODY, &drawing.file),
                (WIDTH - 70.0, FAINT, &pages(drawing)),
            ]);
            for row in &mut rows {
                row.link = drawing.pages.clone().next().map(PdfDestination::whole);
            }
            self.flow.block(rows);
        }
    }

    fn drawing_head(&mut self, drawing: &MarkedDrawing) {
        let (word, style) = self.outcome(&drawing.summary);
        let mut rows = vec![FlowRow::line(22.0, Colour::BLACK), FlowRow::gap(6.0)];
        rows.extend(paragraph(BODY.sized(13.0).bold(), &drawing.file));
        let mut facts = Vec::from_iter(drawing.title.clone());
        facts.extend(Some(pages(drawing)).filter(|it| !it.is_empty()));
        if !facts.is_empty() {
            rows.extend(paragraph(FAINT, &facts.join(", ")));
        }
        let counts = drawing.summary.to_string();
        let after_word = style.width(word) + 10.0;
        rows.extend(FlowRow::columns(&[
            (0.0, style, word),
            (after_word, BODY, &counts),
        ]));
        self.flow.bookmark(&format!("Findings: {}", drawing.file));
        self.flow.lead_with(rows);
    }

    fn drawing(&mut self, drawing: &MarkedDrawing) {
        self.bullets("What this report lacks", &drawing.shortfalls);
        for (heading, items) in [("Findings", &drawing.findings), ("Unread", &drawing.unread)] {
            if !items.is_empty() {
                self.heading(heading);
            }
            for item in items {
                self.flow.block(item_rows(item));
            }
        }
        self.bullets("Not checked", &drawing.not_checked);
        self.bullets("Notices", &drawing.notices);
        // A drawing with nothing to list still has its head.
        self.flow.block([]);
    }

    fn rulesets(&mut self, run: &Run) {
        let rulesets = run.rulesets();
        if rulesets.is_empty() {
            return;
        }
        self.heading("Rulesets");
        let columns = |name: (TextStyle, &str), version: &str, hash: &str| {
            FlowRow::columns(&[
                (0.0, name.0, name.1),
                (130.0, SMALL, version),
                (195.0, SMALL, hash),
            ])
        };
        self.flow
            .lead_with(columns((SMALL, "Name"), "Version", "SHA-256"));
        let rows = rulesets.iter().flat_map(|it| {
            let name = format!("{}{}", it.name, if it.bundled { "" } else { " (own)" });
            columns((BODY.sized(8.0), &name), &it.version, &it.sha256)
        });
        // They stay on the page that is signed.
        self.flow.lead_with(rows);
    }

    fn sign_off(&mut self, verdict: &str) {
        const BLANKS: [(&str, f64, f64); 3] = [
            ("Name", 60.0, 215.0),
            ("Signature", 230.0, 395.0),
            ("Date", 410.0, WIDTH),
        ];
        self.flow.bookmark("Sign-off");
        self.heading("Sign-off");
        let scope = "The verdict covers the rules of these rulesets, and nothing else.";
        let mut rows = paragraph(BODY.bold(), verdict);
        rows.extend(paragraph(
            FAINT,
            &format!("Checked with {GENERATOR}. {scope}"),
        ));
        for role in ["Checked", "Approved"] {
            rows.push(FlowRow {
                texts: vec![(0.0, BODY, role.into())],
                lines: BLANKS.map(|(_, from, to)| (from, to, Colour::BLACK)).into(),
                ..FlowRow::gap(30.0)
            });
            rows.extend(FlowRow::columns(
                &BLANKS.map(|(label, x, _)| (x, SMALL, label)),
            ));
        }
        self.flow.block(rows);
    }
}

/// The project file, and each rule that it changes.
fn project_lines(project: &ProjectNote) -> Vec<String> {
    let mut lines = vec![project.to_string()];
    for rule in &project.used.rules_off {
        lines.push(format!("{rule} is off"));
    }
    for (rule, severity) in &project.used.severities {
        lines.push(format!("{rule} is {}", severity.described()));
    }
    lines
}

/// `pages 3 to 5`, or nothing.
fn pages(drawing: &MarkedDrawing) -> String {
    let first = drawing.pages.start + 1;
    match drawing.pages.len() {
        0 => String::new(),
        1 => format!("page {first}"),
        _ => format!("pages {first} to {}", drawing.pages.end),
    }
}

fn item_rows(item: &MarkupItem) -> Vec<FlowRow> {
    let strong = BODY.sized(9.5).bold();
    let after_verdict = INDENT + strong.width(&item.verdict) + 8.0;
    let mut head = FlowRow::columns(&[
        (INDENT, strong.coloured(item.badge.colour()), &item.verdict),
        (after_verdict.max(FIELD), strong, &item.message),
    ]);
    head[0].badge = Some(item.badge);
    head[0].link = item.target;
    let mut rows = vec![FlowRow::gap(8.0)];
    rows.extend(head);
    for (label, lines) in &item.fields {
        let labels = std::iter::once(*label).chain(std::iter::repeat(""));
        for (label, line) in labels.zip(first_lines(lines)) {
            rows.extend(FlowRow::columns(&[
                (INDENT, FAINT, label),
                (FIELD, HANGING, &line),
            ]));
        }
    }
    rows
}
