//! Vector PDF: each page becomes a scene, in millimetres from its lower left corner.

mod comments;
mod fonts;
mod recorder;
#[cfg(any(fuzzing, test))]
pub(crate) mod sample;
mod streams;
#[cfg(test)]
mod tests;

use hayro_interpret::hayro_syntax::object::dict::keys::CONTENTS;
use hayro_interpret::hayro_syntax::page::Page;
use hayro_interpret::hayro_syntax::{DecryptionError, LoadPdfError, Pdf, PdfData};
use hayro_interpret::{
    Context, InterpreterCache, InterpreterSettings, RenderContent, TransformExt, interpret_page,
};
use kurbo::{Affine, Rect};

use self::fonts::Fonts;
use self::recorder::Recorder;
use super::contain::contain;
use super::reading::{Hints, Reading};
use super::recognise;
use super::scene::{Scene, Scenes};
use crate::base::source::Diagnostic;
use crate::base::{limits, stack};

pub(crate) const MILLIMETRES_PER_POINT: f64 = 25.4 / 72.0;

/// How far from either end of a file its start and end marks may stand.
const MARK_WITHIN: usize = 4096;

/// Why a PDF with no dimension and no title block is refused. A folder may hold such documents.
pub(crate) const NO_DRAWING: &str =
    "this PDF file is no drawing: it has no dimensions and no title block";

/// Why a marked-up PDF is refused. The sizes that its listing quotes would be read as callouts.
pub(crate) const MARKED_UP: &str = "this PDF file is no drawing: it is a report by drawcheck";

/// The key that tells the pages of a marked-up PDF's listing from those of a drawing.
pub(crate) const LISTING_KEY: &str = "DrawcheckListing";

pub(crate) fn read(name: &str, bytes: Vec<u8>, hints: &Hints) -> Result<Reading, Diagnostic> {
    let reading = recognise::read(scenes(name, bytes)?, hints)?;
    if reading.has_title_block || reading.has_dimensions {
        return Ok(reading);
    }
    let error = Diagnostic::error(NO_DRAWING).in_file(name);
    Err(error
        .with_help("if it is one, export it again from the CAD system as a vector PDF or as DXF"))
}

pub(crate) fn scenes(name: &str, bytes: Vec<u8>) -> Result<Scenes, Diagnostic> {
    let data = PdfData::from(bytes);
    let read = || stack::for_any_formula(|| pages(&data));
    let scenes = contain(read).unwrap_or_else(|| Err(damaged("it cannot be interpreted")));
    Ok(Scenes {
        file: name.into(),
        scenes: scenes.map_err(|error| error.in_file(name))?,
        pdf: Some(data),
        ..Scenes::default()
    })
}

fn pages(data: &PdfData) -> Result<Vec<Scene>, Diagnostic> {
    let pdf = open(data)?;
    let pages = pdf.pages();
    if pages.is_empty() {
        return Err(damaged("it has no page"));
    }
    if pages.len() > limits::PDF_PAGES {
        return Err(too_large(&format!("more than {} pages", limits::PDF_PAGES)));
    }
    if pages.iter().any(|it| it.raw().contains_key(LISTING_KEY)) {
        let error = Diagnostic::error(MARKED_UP);
        return Err(error.with_help("check the drawing that it was made from"));
    }
    streams::check(&pdf)?;
    let cache = InterpreterCache::new();
    let mut fonts = Fonts::default();
    let mut budget = limits::PDF_STROKES;
    let mut scenes = Vec::new();
    for (number, page) in (1..).zip(pages.iter()) {
        if page.raw().contains_key(CONTENTS) && page.page_stream().is_none() {
            return Err(damaged(&format!("page {number} has lost its contents")));
        }
        let mut scene = scene(page, &cache, &mut fonts, &mut budget)?;
        scene.view.name = format!("Page {number}");
        scenes.push(scene);
    }
    Ok(scenes)
}

fn open(data: &PdfData) -> Result<Pdf, Diagnostic> {
    let bytes = data.as_ref();
    let holds = |part: &[u8], mark: &[u8]| memchr::memmem::find(part, mark).is_some();
    if !holds(&bytes[..bytes.len().min(MARK_WITHIN)], b"%PDF-") {
        let error = Diagnostic::error("this is not a PDF file: it does not start with `%PDF`");
        return Err(error.with_help("export the drawing from the CAD system as PDF"));
    }
    // The parser would mend a file that is cut short, and pages would be lost without a word.
    let end = bytes.iter().rposition(u8::is_ascii_graphic).unwrap_or(0);
    if !holds(&bytes[end.saturating_sub(MARK_WITHIN)..], b"%%EOF") {
        let error = Diagnostic::error("the file is cut short: it ends before its `%%EOF` mark");
        return Err(error.with_help("copy or export the drawing again"));
    }
    Pdf::new(data.clone()).map_err(|error| match error {
        LoadPdfError::Decryption(DecryptionError::PasswordProtected) => {
            Diagnostic::error("the file is locked by a password")
                .with_help("save a copy without the password, and check that")
        }
        LoadPdfError::Decryption(_) => Diagnostic::error("the file is encrypted")
            .with_help("save a copy without encryption, and check that"),
        LoadPdfError::Invalid => damaged("its list of pages cannot be found"),
    })
}

/// A page as it is shown, cropped and turned, and the transform to that from its own coordinates.
pub(crate) fn paper(page: &Page) -> (Rect, Affine) {
    let (width, height) = page.render_dimensions();
    let paper = Rect::new(0.0, 0.0, width.into(), height.into());
    let to_paper = Affine::scale(MILLIMETRES_PER_POINT) * page.initial_transform(false).to_kurbo();
    (paper.scale_from_origin(MILLIMETRES_PER_POINT), to_paper)
}

fn scene<'a>(
    page: &Page<'a>,
    cache: &InterpreterCache<'a>,
    fonts: &mut Fonts,
    budget: &mut usize,
) -> Result<Scene, Diagnostic> {
    let (paper, to_paper) = paper(page);
    // A reviewer's comments are no part of the drawing.
    let settings = InterpreterSettings {
        render_content: RenderContent::PAGE,
        ..InterpreterSettings::default()
    };
    let mut context = Context::new(to_paper, paper, cache, page.xref(), settings);
    let mut recorder = Recorder::new(paper, fonts, budget);
    let finished = contain(|| interpret_page(page, &mut context, &mut recorder));
    if recorder.is_over_budget() {
        let limit = limits::PDF_STROKES;
        return Err(too_large(&format!("more than {limit} lines and letters")));
    }
    finished.ok_or_else(|| damaged("a page cannot be interpreted"))?;
    let mut scene = recorder.finish();
    scene.runs.extend(comments::stroked_texts(page, to_paper));
    Ok(scene)
}

fn damaged(how: &str) -> Diagnostic {
    Diagnostic::error(format!("the PDF file is damaged: {how}"))
        .with_help("copy or export the drawing again")
}

fn too_large(what: &str) -> Diagnostic {
    Diagnostic::error(format!("the PDF file has {what}"))
        .with_help("export each sheet as a file of its own, without shaded views")
}
