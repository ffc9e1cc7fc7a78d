//! The file that is being made: its pages in order, and what they share.

use std::io::{self, Write};

use kurbo::{Affine, Point, Rect};
use lopdf::xref::XrefType;
use lopdf::{Dictionary, Document, Object, ObjectId, dictionary, text_string};

use super::canvas::{Canvas, DARKENING};
use super::fonts::UsedFonts;
use super::objects::{rectangle, stream};

pub(super) const GENERATOR: &str = concat!("drawcheck ", env!("CARGO_PKG_VERSION"));

/// A page that shows a view of a drawing.
pub(super) struct DrawingPage {
    /// Its position in the file, from 0.
    pub(super) page: usize,
    /// The page the right way up, in points.
    pub(super) paper: Rect,
    /// From the view's coordinates.
    pub(super) to_paper: Affine,
    /// From the paper to the page's own coordinates, which may be turned or shifted.
    pub(super) to_page: Affine,
}

/// A place that a link or a bookmark leads to.
#[derive(Debug, Clone, Copy)]
pub(super) struct PdfDestination {
    pub(super) page: usize,
    /// What is to be at the window's upper left corner. Without it, the whole page is shown.
    pub(super) corner: Option<Point>,
}

impl PdfDestination {
    pub(super) fn whole(page: usize) -> Self {
        Self { page, corner: None }
    }
}

pub(super) struct PdfBuilder {
    pub(super) objects: Document,
    pub(super) fonts: UsedFonts,
    /// What holds for the whole file, such as which layers are shown.
    pub(super) catalogue: Dictionary,
    /// The resources of all that is drawn here. They are filled in last, once the fonts are known.
    resources: ObjectId,
    pages: Vec<(ObjectId, Dictionary)>,
    bookmarks: Vec<(String, PdfDestination)>,
}

impl Default for PdfBuilder {
    fn default() -> Self {
        let mut objects = Document::with_version("1.7");
        objects.reference_table.cross_reference_type = XrefType::CrossReferenceTable;
        Self {
            resources: objects.new_object_id(),
            objects,
            fonts: UsedFonts::default(),
            catalogue: Dictionary::new(),
            pages: Vec::new(),
            bookmarks: Vec::new(),
        }
    }
}

impl PdfBuilder {
    pub(super) fn page_count(&self) -> usize {
        self.pages.len()
    }

    /// Gives the page's position.
    pub(super) fn push_page(&mut self, id: ObjectId, page: Dictionary) -> usize {
        self.pages.push((id, page));
        self.pages.len() - 1
    }

    /// Adds a page that is drawn here, with any further entries, and gives its position.
    pub(super) fn add_page(&mut self, paper: Rect, canvas: Canvas, mut page: Dictionary) -> usize {
        let contents = stream(Dictionary::new(), canvas.into_bytes());
        page.set("MediaBox", rectangle(paper));
        page.set("Resources", self.resources);
        page.set("Contents", self.objects.add_object(contents));
        let id = self.objects.new_object_id();
        self.push_page(id, page)
    }

    /// What an annotation looks like, in the coordinates of its page.
    pub(super) fn add_appearance(&mut self, bounds: Rect, canvas: Canvas) -> Dictionary {
        let form = dictionary! {
            "Type" => "XObject",
            "Subtype" => "Form",
            "BBox" => rectangle(bounds),
            "Resources" => self.resources,
        };
        dictionary! { "N" => self.objects.add_object(stream(form, canvas.into_bytes())) }
    }

    pub(super) fn annotate(&mut self, page: usize, mut annotation: Dictionary) {
        let (id, page) = &mut self.pages[page];
        annotation.set("Type", "Annot");
        annotation.set("P", *id);
        let annotation = self.objects.add_object(annotation).into();
        match page.get_mut(b"Annots") {
            Ok(Object::Array(annotations)) => annotations.push(annotation),
            _ => page.set("Annots", vec![annotation]),
        }
    }

    pub(super) fn link(&mut self, page: usize, bounds: Rect, target: PdfDestination) {
        let link = dictionary! {
            "Subtype" => "Link",
            "Rect" => rectangle(bounds),
            "Border" => vec![Object::from(0); 3],
            "Dest" => self.destination(target),
        };
        self.annotate(page, link);
    }

    pub(super) fn bookmark(&mut self, title: &str, target: PdfDestination) {
        self.bookmarks.push((title.into(), target));
    }

    pub(super) fn write(mut self, mut out: &mut dyn Write, title: &str) -> io::Result<()> {
        let fonts = self.fonts.embed(&mut self.objects)?;
        let resources = dictionary! {
            "Font" => fonts,
            "ExtGState" => dictionary! { DARKENING => dictionary! { "BM" => "Multiply" } },
        };
        self.objects.set_object(self.resources, resources);
        let outlines = self.add_outlines();
        let pages = self.add_page_tree();
        self.catalogue.set("Type", "Catalog");
        self.catalogue.set("Outlines", outlines);
        self.catalogue.set("Pages", pages);
        let catalogue = self.objects.add_object(self.catalogue);
        let information = self.objects.add_object(dictionary! {
            "Title" => text_string(title),
            "Producer" => text_string(GENERATOR),
        });
        self.objects.trailer.set("Root", catalogue);
        self.objects.trailer.set("Info", information);
        self.objects.save_to(&mut out)
    }

    fn destination(&self, target: PdfDestination) -> Vec<Object> {
        let page = self.pages[target.page].0.into();
        let Some(corner) = target.corner.map(Point::round) else {
            return vec![page, "Fit".into()];
        };
        // A null leaves the zoom as it is.
        vec![
            page,
            "XYZ".into(),
            corner.x.into(),
            corner.y.into(),
            Object::Null,
        ]
    }

    fn add_page_tree(&mut self) -> ObjectId {
        let root = self.objects.new_object_id();
        let mut kids = Vec::new();
        for (id, mut page) in self.pages.drain(..) {
            page.set("Type", "Page");
            page.set("Parent", root);
            self.objects.set_object(id, page);
            kids.push(Object::from(id));
        }
        let tree = dictionary! { "Type" => "Pages", "Count" => kids.len() as i64, "Kids" => kids };
        self.objects.set_object(root, tree);
        root
    }

    fn add_outlines(&mut self) -> ObjectId {
        let root = self.objects.new_object_id();
        let new_id = |_| self.objects.new_object_id();
        let ids: Vec<ObjectId> = self.bookmarks.iter().map(new_id).collect();
        for (at, (title, target)) in self.bookmarks.iter().enumerate() {
            let mut item = dictionary! {
                "Title" => text_string(title),
                "Parent" => root,
                "Dest" => self.destination(*target),
            };
            set_known(&mut item, "Prev", ids[..at].last());
            set_known(&mut item, "Next", ids.get(at + 1));
            self.objects.set_object(ids[at], item);
        }
        let mut outlines = dictionary! { "Type" => "Outlines", "Count" => ids.len() as i64 };
        set_known(&mut outlines, "First", ids.first());
        set_known(&mut outlines, "Last", ids.last());
        self.objects.set_object(root, outlines);
        root
    }
}

fn set_known(dictionary: &mut Dictionary, key: &str, id: Option<&ObjectId>) {
    if let Some(&id) = id {
        dictionary.set(key, id);
    }
}
