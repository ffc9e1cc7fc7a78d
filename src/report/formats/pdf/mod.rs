//! The marked-up PDF: the drawings' pages with a numbered comment on each finding, and a listing.
//!
//! A PDF's pages are copied, and those of a DXF or DWG file are redrawn from its picture. The file
//! is built in memory and written at the end, when the verdict is known.

mod badge;
mod canvas;
mod copy;
mod document;
mod drawing;
mod flow;
mod fonts;
mod item;
mod lettering;
mod listing;
mod marks;
mod objects;
mod redraw;

use std::io::{self, Write};

use self::document::PdfBuilder;
use self::drawing::{MarkedDrawing, MarkupBudget};
use self::item::printable;
use super::{Options, Renderer, Run};
use crate::report::Report;

pub(super) struct MarkedUpPdf {
    options: Options,
    builder: PdfBuilder,
    budget: MarkupBudget,
    drawings: Vec<MarkedDrawing>,
}

impl MarkedUpPdf {
    pub(super) fn new(options: Options) -> Self {
        Self {
            options,
            builder: PdfBuilder::default(),
            budget: MarkupBudget::default(),
            drawings: Vec::new(),
        }
    }
}

impl Renderer for MarkedUpPdf {
    fn drawing(&mut self, _: &mut dyn Write, report: &Report) -> io::Result<()> {
        let drawing = MarkedDrawing::add(&mut self.builder, report, &mut self.budget);
        self.drawings.push(drawing);
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write, run: &Run) -> io::Result<()> {
        let mut builder = std::mem::take(&mut self.builder);
        listing::add_pages(&mut builder, &self.drawings, run, self.options);
        let title = printable(&listing::title(&self.drawings));
        builder.write(out, &format!("Drawing check: {title}"))
    }
}
