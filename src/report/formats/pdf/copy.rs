//! Copies the pages of a user's PDF file as they are.
//!
//! The parser that read the drawing also reads it here. So the pages, their order and their
//! coordinates are those that were checked, however damaged or encrypted the file is.

use hayro_interpret::hayro_syntax::object::dict::keys::{ANNOTS, PARENT, TYPE};
use hayro_interpret::hayro_syntax::object::{self as source, MaybeRef, ObjectIdentifier};
use hayro_interpret::hayro_syntax::page::{Page, Rotation};
use hayro_interpret::hayro_syntax::xref::XRef;
use hayro_interpret::hayro_syntax::{Pdf, PdfData};
use kurbo::Affine;
use lopdf::{Dictionary, Object, ObjectId, Stream};
use rustc_hash::{FxHashMap, FxHashSet};

use super::document::{DrawingPage, PdfBuilder};
use crate::base::{limits, stack};
use crate::readers::contain::contain;
use crate::readers::pdf::{self, MILLIMETRES_PER_POINT};

/// The entries of a catalogue that decide how its pages look: layers, form fields and colours.
const CATALOGUE_KEYS: [&str; 3] = ["OCProperties", "AcroForm", "OutputIntents"];

/// Adds every page, or else nothing.
pub(super) fn add_pages(builder: &mut PdfBuilder, data: &PdfData) -> Option<Vec<DrawingPage>> {
    let last_id = builder.objects.max_id;
    let copied = contain(|| stack::for_any_formula(|| copy(data, last_id)))??;
    builder.objects.max_id = copied.last_id;
    builder.objects.objects.extend(copied.objects);
    merge(&mut builder.catalogue, copied.catalogue);
    let pages = copied.pages.into_iter().map(|(id, page, mut placed)| {
        placed.page = builder.push_page(id, page);
        placed
    });
    Some(pages.collect())
}

/// All that a file adds.
#[derive(Default)]
struct CopiedFile {
    pages: Vec<(ObjectId, Dictionary, DrawingPage)>,
    objects: Vec<(ObjectId, Object)>,
    catalogue: Dictionary,
    last_id: u32,
}

fn copy(data: &PdfData, last_id: u32) -> Option<CopiedFile> {
    let pdf = Pdf::new(data.clone()).ok()?;
    let mut copier = Copier {
        xref: pdf.xref(),
        ids: FxHashMap::default(),
        pending: Vec::new(),
        room: data.as_ref().len(),
        last_id,
    };
    // The pages get their numbers first, since their annotations refer to them.
    let ids: Vec<ObjectId> = pdf.pages().iter().map(|it| copier.number(it)).collect();
    let mut copied = CopiedFile::default();
    for (id, page) in ids.into_iter().zip(pdf.pages().iter()) {
        copied.pages.push((id, copier.page(page)?, placed(page)?));
    }
    copied.catalogue = copier.catalogue()?;
    while let Some((id, original)) = copier.pending.pop() {
        let object = match copier.xref.get::<source::Object>(original) {
            Some(object) if !is_skeleton(&object) => copier.direct(&object, 0)?,
            _ => Object::Null,
        };
        copied.objects.push((id, object));
    }
    copied.last_id = copier.last_id;
    Some(copied)
}

fn placed(page: &Page) -> Option<DrawingPage> {
    let (paper, from_page) = pdf::paper(page);
    let to_points = Affine::scale(1.0 / MILLIMETRES_PER_POINT);
    paper.is_finite().then(|| DrawingPage {
        page: 0,
        paper: to_points.transform_rect_bbox(paper),
        to_paper: to_points,
        to_page: (to_points * from_page).inverse(),
    })
}

/// Whether it is the old file's catalogue or page tree, which would bring all the rest with it.
fn is_skeleton(object: &source::Object) -> bool {
    let source::Object::Dict(dict) = object else {
        return false;
    };
    let kind = dict.get::<source::Name>(TYPE);
    matches!(kind.as_deref(), Some(b"Catalog" | b"Pages"))
}

/// Each method gives up on objects that are nested too deeply, or too large.
struct Copier<'a> {
    xref: &'a XRef,
    ids: FxHashMap<ObjectIdentifier, ObjectId>,
    /// The objects that have been referred to, and are still to be copied.
    pending: Vec<(ObjectId, ObjectIdentifier)>,
    /// The bytes that streams may still take. Only streams that overlap outgrow their file.
    room: usize,
    last_id: u32,
}

impl Copier<'_> {
    fn new_id(&mut self) -> ObjectId {
        self.last_id += 1;
        (self.last_id, 0)
    }

    fn number(&mut self, page: &Page) -> ObjectId {
        let id = self.new_id();
        self.ids.extend(page.raw().obj_id().map(|it| (it, id)));
        id
    }

    /// The page with all that it inherits, and with a list of annotations of its own.
    fn page(&mut self, page: &Page) -> Option<Dictionary> {
        let mut copy = self.dictionary(page.raw(), 0)?;
        for (key, bounds) in [("MediaBox", page.media_box()), ("CropBox", page.crop_box())] {
            if page.raw().get::<source::Rect>(key).is_none() {
                let corners = [bounds.x0, bounds.y0, bounds.x1, bounds.y1];
                copy.set(key, corners.map(Object::Real).to_vec());
            }
        }
        let degrees = match page.rotation() {
            Rotation::None => 0,
            Rotation::Horizontal => 90,
            Rotation::Flipped => 180,
            Rotation::FlippedHorizontal => 270,
        };
        copy.set("Rotate", degrees);
        let parent = |node: &source::Dict<'_>| -> Option<ObjectIdentifier> {
            node.get_ref(PARENT).map(Into::into)
        };
        let xref = self.xref;
        let first = parent(page.raw()).and_then(|id| xref.get::<source::Dict>(id));
        let ancestors = std::iter::successors(first, |node| xref.get(parent(node)?));
        let mut ancestors = ancestors.take(limits::NESTING);
        if !copy.has(b"Resources")
            && let Some(resources) = ancestors.find_map(|node| node.get_raw("Resources"))
        {
            copy.set("Resources", self.object(&resources, 0)?);
        }
        if let Some(annotations) = page.raw().get::<source::Object>(ANNOTS) {
            copy.set(ANNOTS, self.direct(&annotations, 0)?);
        }
        Some(copy)
    }

    fn catalogue(&mut self) -> Option<Dictionary> {
        let original = self.xref.get::<source::Dict>(self.xref.root_id());
        let original = original.unwrap_or_default();
        let mut copy = Dictionary::new();
        for key in CATALOGUE_KEYS {
            if let Some(entry) = original.get::<source::Object>(key) {
                copy.set(key, self.inlined(&entry, 2)?);
            }
        }
        list_hidden_layers(&mut copy);
        Some(copy)
    }

    /// A copy in which so many levels of dictionaries hold their values, so that it can be merged.
    fn inlined(&mut self, object: &source::Object, levels: usize) -> Option<Object> {
        let (source::Object::Dict(dict), 1..) = (object, levels) else {
            return self.direct(object, 0);
        };
        let mut copy = Dictionary::new();
        for (key, entry) in dict.entries() {
            let value = match dict.get::<source::Object>(&*key) {
                None | Some(source::Object::Stream(_)) => self.object(&entry, 0)?,
                Some(value) => self.inlined(&value, levels - 1)?,
            };
            copy.set(&*key, value);
        }
        Some(copy.into())
    }

    fn object(&mut self, object: &MaybeRef<source::Object>, depth: usize) -> Option<Object> {
        let original = match object {
            MaybeRef::NotRef(object) => return self.direct(object, depth),
            MaybeRef::Ref(reference) => ObjectIdentifier::from(*reference),
        };
        if let Some(&id) = self.ids.get(&original) {
            return Some(id.into());
        }
        let id = self.new_id();
        self.ids.insert(original, id);
        self.pending.push((id, original));
        Some(id.into())
    }

    fn direct(&mut self, object: &source::Object, depth: usize) -> Option<Object> {
        if depth > limits::NESTING {
            return None;
        }
        Some(match object {
            source::Object::Null(_) => Object::Null,
            source::Object::Boolean(holds) => Object::Boolean(*holds),
            source::Object::Number(it) if it.as_i64() as f64 == it.as_f64() => it.as_i64().into(),
            source::Object::Number(it) => {
                Object::Real(Some(it.as_f64()).filter(|it| it.is_finite())?)
            }
            source::Object::String(text) => Object::string_literal(text.as_bytes()),
            source::Object::Name(name) => Object::Name(name.to_vec()),
            source::Object::Dict(dict) => self.dictionary(dict, depth)?.into(),
            source::Object::Array(items) => {
                let items = items.raw_iter().map(|it| self.object(&it, depth + 1));
                Object::Array(items.collect::<Option<_>>()?)
            }
            source::Object::Stream(stream) => {
                let entries = self.dictionary(stream.dict(), depth)?;
                let data = stream.raw_data();
                self.room = self.room.checked_sub(data.len())?;
                Stream::new(entries, data.into_owned()).into()
            }
        })
    }

    fn dictionary(&mut self, dict: &source::Dict, depth: usize) -> Option<Dictionary> {
        let entry =
            |(key, value): (source::Name, _)| Some((key.to_vec(), self.object(&value, depth + 1)?));
        dict.entries().map(entry).collect()
    }
}

/// A file may hide every layer that it does not list as shown. That must not hide another file's.
fn list_hidden_layers(catalogue: &mut Dictionary) -> Option<()> {
    let layers = catalogue
        .get_mut(b"OCProperties")
        .ok()?
        .as_dict_mut()
        .ok()?;
    let mut hidden = layers.get(b"OCGs").ok()?.as_array().ok()?.clone();
    let settings = layers.get_mut(b"D").ok()?.as_dict_mut().ok()?;
    if settings.remove(b"BaseState")?.as_name().ok()? == b"OFF" {
        let shown = settings.get(b"ON").and_then(Object::as_array).into_iter();
        let shown: FxHashSet<_> = shown.flatten().map(|it| it.as_reference().ok()).collect();
        hidden.retain(|it| !shown.contains(&it.as_reference().ok()));
        settings.set("OFF", hidden);
    }
    Some(())
}

/// Joins lists and dictionaries. Of any other two values, the first stays.
fn merge(into: &mut Dictionary, more: Dictionary) {
    for (key, value) in more {
        match (into.get_mut(&key), value) {
            (Ok(Object::Array(known)), Object::Array(more)) => known.extend(more),
            (Ok(Object::Dictionary(known)), Object::Dictionary(more)) => merge(known, more),
            (Ok(_), _) => {}
            (Err(_), value) => into.set(key, value),
        }
    }
}
