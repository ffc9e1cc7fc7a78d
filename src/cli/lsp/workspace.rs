//! The files that are open in the editor, and the libraries that they compile to.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gen_lsp_types::{self as lsp, Uri};
use tempfile::TempDir;

use super::protocol;
use crate::api::files::{self, rulesets};
use crate::authoring::editor::{Place, closed};
use crate::base::source::{Diagnostic, Gather, Source};
use crate::language::compile::{Library, RulesetFiles, compile_partly};

pub(super) struct Workspace {
    /// The rulesets from `--rules`.
    given: Vec<PathBuf>,
    open: BTreeMap<Uri, Document>,
    compiled: BTreeMap<Home, (Library, Vec<Diagnostic>)>,
    /// The files that the editor shows errors in, and whether those are up to date.
    marked: BTreeSet<Uri>,
    is_told: bool,
    /// Copies of bundled files for the editor to show, and each one's own name.
    shelf: Option<TempDir>,
    copies: BTreeMap<Uri, String>,
}

struct Document {
    /// The name of its source in a library.
    name: String,
    home: Home,
    text: String,
}

/// The ruleset that a file belongs to.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Home {
    Folder(PathBuf),
    /// A file that is a ruleset by itself, and may never have been saved.
    Lone(PathBuf),
    Bundled,
}

impl Workspace {
    pub(super) fn new(given: &[PathBuf]) -> Self {
        Self {
            given: given
                .iter()
                .filter_map(|path| std::path::absolute(path).ok())
                .collect(),
            open: BTreeMap::new(),
            compiled: BTreeMap::new(),
            marked: BTreeSet::new(),
            is_told: true,
            shelf: None,
            copies: BTreeMap::new(),
        }
    }

    /// Takes a file's text as the editor has it, or none once it is closed.
    pub(super) fn set(&mut self, uri: Uri, text: Option<String>) {
        self.forget();
        let Some(text) = text else {
            self.open.remove(&uri);
            return;
        };
        let saved = uri.to_file_path().ok().filter(|_| uri.scheme() == "file");
        let path = saved.clone().unwrap_or_else(|| "untitled.rules".into());
        let mut above = saved.iter().flat_map(|path| path.ancestors());
        let folder = above
            .find(|folder| rulesets::has_manifest(folder))
            .map(Path::to_owned);
        let (name, home) = match (self.copies.get(&uri), folder) {
            (Some(name), _) => (name.clone(), Home::Bundled),
            (None, Some(folder)) => (files::name(&path), Home::Folder(folder)),
            (None, None) => (files::name(&path), Home::Lone(path)),
        };
        self.open.insert(uri, Document { name, home, text });
    }

    /// Has everything read and compiled again, when it is next needed.
    pub(super) fn forget(&mut self) {
        self.compiled.clear();
        self.is_told = false;
    }

    pub(super) fn text(&self, uri: &Uri) -> Option<&str> {
        Some(&self.open.get(uri)?.text)
    }

    /// Asks about a position in an open file.
    pub(super) fn at<T>(
        &mut self,
        at: &lsp::TextDocumentPositionParams,
        ask: impl FnOnce(&Place<'_>, &Source) -> Option<T>,
    ) -> Option<T> {
        self.compile();
        let document = self.open.get(&at.text_document.uri)?;
        let (library, _) = self.compiled.get(&document.home)?;
        let (ruleset, source) = library.rulesets.iter().find_map(|(id, ruleset)| {
            Some((
                id,
                ruleset
                    .texts
                    .iter()
                    .find(|text| document.is_named(text.name()))?,
            ))
        })?;
        ask(
            &Place::new(
                library,
                ruleset,
                source,
                protocol::offset(source, at.position),
            ),
            source,
        )
    }

    /// The errors of each file that has or had some, if anything has changed.
    pub(super) fn news(&mut self) -> Vec<lsp::PublishDiagnosticsParams> {
        if std::mem::replace(&mut self.is_told, true) {
            return Vec::new();
        }
        self.compile();
        let shown = self.marked.iter().chain(self.open.keys());
        let mut news: BTreeMap<Uri, Vec<_>> = shown.map(|uri| (uri.clone(), Vec::new())).collect();
        for (uri, document) in &self.open {
            for own in self
                .compiled
                .get(&document.home)
                .into_iter()
                .flat_map(|(_, all)| all)
            {
                let placed = own.location().and_then(|place| {
                    Some((
                        self.uri_of(place.file())?,
                        protocol::range(place.source(), place.span()),
                    ))
                });
                // An edit can break a bundled ruleset, and the editor has no file for that.
                let elsewhere = own.location().filter(|_| placed.is_none());
                let (uri, range) = placed.unwrap_or_else(|| (uri.clone(), lsp::Range::default()));
                let found =
                    protocol::diagnostic(own, range, elsewhere.map(|it| format!("at {it}")));
                let known = news.entry(uri).or_default();
                known.extend(Some(found).filter(|found| !known.contains(found)));
            }
        }
        self.marked = news
            .iter()
            .filter(|(_, all)| !all.is_empty())
            .map(|(uri, _)| uri.clone())
            .collect();
        let published = |(uri, diagnostics)| lsp::PublishDiagnosticsParams {
            uri,
            version: None,
            diagnostics,
        };
        news.into_iter().map(published).collect()
    }

    /// Where the editor can open a source. A bundled one is copied out for it.
    pub(super) fn reveal(&mut self, source: &Source) -> Option<Uri> {
        if let Some(uri) = self.uri_of(source.name()) {
            return Some(uri);
        }
        let shelf = self
            .shelf
            .take()
            .or_else(|| TempDir::with_prefix("drawcheck-").ok())?;
        let path = self
            .shelf
            .insert(shelf)
            .path()
            .join(source.name().replace(['<', '>'], ""));
        std::fs::create_dir_all(files::folder_of(&path)).ok()?;
        files::replace(&path, source.text().as_bytes()).ok()?;
        let uri = Uri::from_file_path(path).ok()?;
        self.copies.insert(uri.clone(), source.name().to_owned());
        Some(uri)
    }

    fn uri_of(&self, name: &str) -> Option<Uri> {
        let open = self
            .open
            .iter()
            .find(|(_, document)| document.is_named(name));
        open.map(|(uri, _)| uri.clone())
            .or_else(|| Uri::from_file_path(name).ok())
    }

    fn compile(&mut self) {
        for document in self.open.values() {
            if !self.compiled.contains_key(&document.home) {
                let (home, mut errors) = (&document.home, Vec::new());
                let (mut library, more) =
                    compile_partly(&self.rulesets(home, str::to_owned, &mut errors));
                errors.extend(more);
                if self
                    .open
                    .values()
                    .any(|it| it.home == *home && closed(&it.text) != it.text)
                {
                    (library, _) = compile_partly(&self.rulesets(home, closed, &mut Vec::new()));
                }
                self.compiled
                    .insert(document.home.clone(), (library, errors));
            }
        }
    }

    /// A ruleset among the others, with unsaved text in the place of what is saved.
    fn rulesets(
        &self,
        home: &Home,
        prepare: fn(&str) -> String,
        errors: &mut Vec<Diagnostic>,
    ) -> Vec<Arc<RulesetFiles>> {
        let own = match home {
            Home::Folder(folder) => rulesets::read_all(std::slice::from_ref(folder)),
            Home::Lone(path) => Ok(vec![Arc::new(RulesetFiles {
                name: path
                    .file_stem()
                    .unwrap_or_default()
                    .to_string_lossy()
                    .into_owned(),
                prefix: files::name(&path.with_file_name("")),
                bundled: false,
                contents: BTreeMap::new(),
            })]),
            Home::Bundled => return rulesets::bundled(),
        };
        let mut own = own.gather(errors).unwrap_or_default();
        for files in own.iter_mut().map(Arc::make_mut) {
            for document in self.open.values().filter(|document| document.home == *home) {
                let path = rulesets::within(Path::new(&files.prefix), Path::new(&document.name));
                files
                    .contents
                    .insert(path, prepare(&document.text).into_bytes().into());
            }
        }
        let given = rulesets::read_all(&self.given)
            .gather(errors)
            .unwrap_or_default();
        rulesets::overlay(rulesets::overlay(rulesets::bundled(), &given), &own)
    }
}

impl Document {
    fn is_named(&self, name: &str) -> bool {
        Path::new(&self.name) == Path::new(name)
    }
}
