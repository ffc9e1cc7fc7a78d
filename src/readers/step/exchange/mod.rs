//! The exchange structure of ISO 10303-21, whatever its schema.
//!
//! Nearly all of a file is geometry, which no rule reads. So one pass finds where each instance
//! stands and what it is, and an instance is parsed only when it is asked for.

mod archive;
mod error;
mod index;
mod instance;
mod parser;
mod scanner;
mod string;

use std::cell::Cell;
use std::sync::Arc;

use encoding_rs::WINDOWS_1252;

pub(super) use error::{PmiError, optional, unread};
pub(super) use instance::{Attribute, AttributeValue, Instance, InstanceId};

use crate::base::limits::{FILE_BYTES, STEP_INSTANCE_BYTES, STEP_REREADS, STEP_SPARE_BYTES};
use crate::base::source::{Diagnostic, Doubt, Location, Source, decode_leniently};
use error::EXPORT_AGAIN;
use index::InstanceIndex;

/// An indexed file.
pub(super) struct ExchangeFile {
    source: Arc<Source>,
    index: InstanceIndex,
    /// Bytes that may yet be read. Instances can share references so as to multiply the work.
    allowance: Cell<usize>,
    /// Says that the encoding was guessed.
    pub(super) encoding_warning: Option<Diagnostic>,
}

impl ExchangeFile {
    pub(super) fn open(name: &str, bytes: Vec<u8>) -> Result<Self, Diagnostic> {
        let bytes = archive::unpack(name, bytes, FILE_BYTES)?;
        let (text, encoding_warning) = decode(name, bytes)?;
        let source = Source::new(name, text);
        let allowance = source
            .text()
            .len()
            .saturating_mul(STEP_REREADS)
            .saturating_add(STEP_SPARE_BYTES);
        Ok(Self {
            index: InstanceIndex::of(&source)?,
            allowance: Cell::new(allowance),
            source,
            encoding_warning,
        })
    }

    /// The header's `FILE_SCHEMA` entry, or the start of the file.
    pub(super) fn schema(&self) -> Location {
        self.source.at(self.index.schema)
    }

    /// The instances of every entity whose name is `wanted`, in the order of the file.
    pub(super) fn ids(&self, wanted: impl Fn(&str) -> bool) -> Vec<InstanceId> {
        self.index.select(wanted)
    }

    /// Parses those instances.
    pub(super) fn all(&self, wanted: impl Fn(&str) -> bool) -> Result<Vec<Instance>, Diagnostic> {
        let found = self.ids(wanted).into_iter().map(|id| self.find(id));
        found.filter_map(Result::transpose).collect()
    }

    pub(super) fn get(&self, id: InstanceId) -> Result<Instance, PmiError> {
        self.find(id)?.ok_or_else(|| Self::missing(id))
    }

    /// The instance that an attribute refers to, if it refers to one that is in the file.
    pub(super) fn try_follow(
        &self,
        from: &Instance,
        attribute: Attribute,
    ) -> Result<Option<Instance>, Diagnostic> {
        from.reference(attribute)
            .map_or(Ok(None), |id| self.find(id))
    }

    /// The instance that an attribute refers to.
    pub(super) fn follow(
        &self,
        from: &Instance,
        attribute: Attribute,
    ) -> Result<Instance, PmiError> {
        self.get(from.required(attribute)?)
    }

    pub(super) fn find(&self, id: InstanceId) -> Result<Option<Instance>, Diagnostic> {
        let Some(span) = self.index.span(id) else {
            return Ok(None);
        };
        let text = self.source.slice(span);
        let refuse = |why: String| {
            Diagnostic::error(why)
                .at(self.location(id))
                .with_help(EXPORT_AGAIN)
        };
        if text.len() > STEP_INSTANCE_BYTES {
            return Err(refuse(format!(
                "`{id}` is longer than {} MiB",
                STEP_INSTANCE_BYTES >> 20
            )));
        }
        self.spend(text.len())?;
        let instance = parser::instance(id, text)
            .ok_or_else(|| refuse(format!("`{id}` is not well formed")))?;
        Ok(Some(instance))
    }

    /// Whether an instance is of an entity whose name is `wanted`, without parsing it.
    pub(super) fn is(&self, id: InstanceId, wanted: impl Fn(&str) -> bool) -> bool {
        self.index.first_entity(id).is_some_and(wanted)
    }

    /// The first line of an instance.
    pub(super) fn location(&self, id: InstanceId) -> Location {
        /// Some files are all on one line.
        const SHOWN: usize = 200;
        let span = self.index.span(id).unwrap_or_default();
        let text = self.source.slice(span);
        let text = text.get(..text.floor_char_boundary(SHOWN)).unwrap_or(text);
        let line = text.split(['\r', '\n']).next().unwrap_or(text);
        let location = self.source.at(span.start()..span.start() + line.len());
        location.in_instance(id.0)
    }

    /// Counts work against the file's allowance.
    pub(super) fn spend(&self, bytes: usize) -> Result<(), Diagnostic> {
        let left = self.allowance.get().checked_sub(bytes).ok_or_else(|| {
            Diagnostic::error("the PMI refers to the same instances too many times over")
                .in_file(self.source.name())
                .with_help("export each part to a file of its own")
        })?;
        self.allowance.set(left);
        Ok(())
    }

    fn missing(id: InstanceId) -> PmiError {
        PmiError::Unread(format!(
            "it refers to `{id}`, which is not in the file; export the model again"
        ))
    }
}

/// Edition 3 allows UTF-8. Before it, exporters wrote Latin-1, or their own code page, where the
/// standard asks for escapes.
fn decode(name: &str, bytes: Vec<u8>) -> Result<(String, Option<Diagnostic>), Diagnostic> {
    let (text, doubt) = decode_leniently(bytes, |_| None);
    let warning = doubt
        .filter(|doubt| !matches!(doubt, Doubt::Guessed(page) if *page == WINDOWS_1252))
        .map(|doubt| {
            doubt
                .warning()
                .in_file(name)
                .with_help("if letters look wrong, save the file as UTF-8")
        });
    if text.len() as u64 > FILE_BYTES {
        let error = Diagnostic::error(format!("the file is larger than {} MiB", FILE_BYTES >> 20));
        return Err(error
            .in_file(name)
            .with_help("export each part to a file of its own"));
    }
    Ok((text, warning))
}
