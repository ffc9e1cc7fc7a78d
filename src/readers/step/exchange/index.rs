//! The one pass over a whole file: where each instance stands, and of which entities it is.

use std::sync::Arc;

use indexmap::IndexMap;
use memchr::memmem;
use rustc_hash::FxBuildHasher;

use super::InstanceId;
use super::scanner::{CLOSING, StatementScanner};
use crate::base::source::{Diagnostic, Source, Span};

const OPENING: &str = "ISO-10303-21";

#[derive(Default)]
pub(super) struct InstanceIndex {
    /// Sorted by id.
    entries: Vec<IndexedInstance>,
    /// A complex instance is listed under each of its entities.
    entities: IndexMap<String, Vec<InstanceId>, FxBuildHasher>,
    pub(super) schema: Span,
}

struct IndexedInstance {
    id: InstanceId,
    span: Span,
    first_entity: usize,
}

impl InstanceIndex {
    pub(super) fn of(source: &Arc<Source>) -> Result<Self, Diagnostic> {
        let mut scanner = StatementScanner::new(source);
        if scanner.skip_blanks().is_err() || scanner.word() != OPENING {
            return Err(Diagnostic::error(format!(
                "the file does not begin with `{OPENING}`, as a STEP file does"
            ))
            .in_file(source.name())
            .with_help("export the model as STEP AP242, in the plain text form `.stp`"));
        }
        scanner.skip_statement(0, None)?;

        let mut index = Self::default();
        index.scan_sections(&mut scanner)?;
        if let Some(offset) = memmem::find(scanner.rest(), b"ISO-10303-21;") {
            let why = "a second STEP file follows the end of the first";
            return Err(scanner.damaged(scanner.at + offset, why));
        }

        index.entries.sort_by_key(|entry| entry.id);
        if let Some([_, again]) = index.entries.array_windows().find(|[a, b]| a.id == b.id) {
            let why = format!("`{}` is defined twice", again.id);
            return Err(scanner.damaged(again.span.start(), &why));
        }
        Ok(index)
    }

    /// Adds every instance up to the file's closing statement.
    fn scan_sections(&mut self, scanner: &mut StatementScanner) -> Result<(), Diagnostic> {
        let mut in_data = false;
        loop {
            let first = scanner.skip_blanks()?;
            let start = scanner.at;
            if in_data && first == b'#' {
                self.add(scanner)?;
                continue;
            }
            let keyword = scanner.word().to_owned();
            scanner.skip_statement(start, None)?;
            match keyword.as_str() {
                CLOSING => return Ok(()),
                "DATA" => in_data = true,
                "ENDSEC" => in_data = false,
                _ if in_data => {
                    let why = "an instance does not begin with its number";
                    return Err(scanner.damaged(start, why));
                }
                "FILE_SCHEMA" => self.schema = (start..scanner.at).into(),
                // Edition 3 lists `#1=<other.stp>` before the data.
                _ if first == b'#' && !scanner.since(start).contains(&b'<') => {
                    let why = "an instance stands outside the `DATA` section";
                    return Err(scanner.damaged(start, why));
                }
                _ => {}
            }
        }
    }

    fn add(&mut self, scanner: &mut StatementScanner) -> Result<(), Diagnostic> {
        let start = scanner.at;
        scanner.at += 1;
        let number = scanner.word().parse();
        let has_equals = scanner.skip_blanks()? == b'=';
        let Some(number) = number.ok().filter(|_| has_equals) else {
            return Err(
                scanner.damaged(start, "an instance does not begin with its number and `=`")
            );
        };
        scanner.at += 1;
        let id = InstanceId(number);

        let mut first_entity = None;
        let mut note = |name: &str| {
            let entity = self.entities.get_index_of(name);
            let entity =
                entity.unwrap_or_else(|| self.entities.insert_full(name.to_owned(), Vec::new()).0);
            if let Some((_, ids)) = self.entities.get_index_mut(entity) {
                ids.push(id);
            }
            first_entity.get_or_insert(entity);
        };
        if scanner.skip_blanks()? == b'(' {
            scanner.skip_statement(start, Some(&mut note))?;
        } else {
            note(scanner.word());
            if scanner.skip_blanks()? != b'(' {
                return Err(scanner.damaged(start, &format!("`{id}` is not well formed")));
            }
            scanner.skip_statement(start, None)?;
        }
        let first_entity =
            first_entity.ok_or_else(|| scanner.damaged(start, &format!("`{id}` is empty")))?;
        self.entries.push(IndexedInstance {
            id,
            span: (start..scanner.at).into(),
            first_entity,
        });
        Ok(())
    }

    fn entry(&self, id: InstanceId) -> Option<&IndexedInstance> {
        let position = self.entries.binary_search_by_key(&id, |entry| entry.id);
        self.entries.get(position.ok()?)
    }

    pub(super) fn span(&self, id: InstanceId) -> Option<Span> {
        self.entry(id).map(|entry| entry.span)
    }

    pub(super) fn first_entity(&self, id: InstanceId) -> Option<&str> {
        let (name, _) = self.entities.get_index(self.entry(id)?.first_entity)?;
        Some(name)
    }

    pub(super) fn select(&self, wanted: impl Fn(&str) -> bool) -> Vec<InstanceId> {
        let lists = self.entities.iter().filter(|(name, _)| wanted(name));
        let mut ids: Vec<InstanceId> = lists.flat_map(|(_, ids)| ids).copied().collect();
        ids.sort_by_cached_key(|&id| self.span(id));
        ids.dedup();
        ids
    }
}
