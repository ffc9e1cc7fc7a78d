//! The files that are open in the editor, and the libraries that they compile to.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gen_lsp_types::{self as lsp, Uri};
use tempfile::TempDir;

use super::protocol;
use crate::api::files::rulesets::{self, StoredRuleset};
use crate::api::files::{self, Disk};
use crate::authoring::editor::{Place, closed};
use crate::base::source::{Diagnostic, Gather, Source};
use crate::language::compile::{Library, RulesetFiles, compile_partly};

pub(super) struct EditorWorkspace {
    /// The rulesets from `--rules`.
    given: Vec<PathBuf>,
    open: BTreeMap<Uri, OpenDocument>,
    compiled: BTreeMap<RulesetRoot, (Library, Vec<Diagnostic>)>,
    /// The files that the editor shows diagnostics in.
    with_diagnostics: BTreeSet<Uri>,
    /// Holds copies of bundled files, for the editor to show.
    copies_folder: Option<TempDir>,
    /// The name of the bundled file that each is a copy of.
    copies: BTreeMap<Uri, String>,
}

struct OpenDocument {
    /// The name of its source in a library.
    name: String,
    root: RulesetRoot,
    text: String,
}

/// The ruleset that a file belongs to.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum RulesetRoot {
    Folder(PathBuf),
    /// A file that is a ruleset by itself, and may never have been saved.
    Lone(PathBuf),
    Bundled,
}

impl EditorWorkspace {
    pub(super) fn new(given: &[PathBuf]) -> Self {
        Self {
            given: given
                .iter()
                .filter_map(|path| std::path::absolute(path).ok())
                .collect(),
            open: BTreeMap::new(),
            compiled: BTreeMap::new(),
            with_diagnostics: BTreeSet::new(),
            copies_folder: None,
            copies: BTreeMap::new(),
        }
    }

    /// Takes a file's text as the editor has it, or none once it is closed.
    pub(super) fn set(&mut self, uri: Uri, text: Option<String>) {
        self.invalidate();
        let Some(text) = text else {
            self.open.remove(&uri);
            return;
        };
        let saved = uri.to_file_path().ok().filter(|_| uri.scheme() == "file");
        let path = saved.clone().unwrap_or_else(|| "untitled.rules".into());
        let mut above = saved.iter().flat_map(|path| path.ancestors());
        let folder = above
            .find(|folder| rulesets::has_manifest(&Disk, folder))
            .map(Path::to_owned);
        let (name, root) = match (self.copies.get(&uri), folder) {
            (Some(name), _) => (name.clone(), RulesetRoot::Bundled),
            (None, Some(folder)) => (files::name(&path), RulesetRoot::Folder(folder)),
            (None, None) => (files::name(&path), RulesetRoot::Lone(path)),
        };
        self.open.insert(uri, OpenDocument { name, root, text });
    }

    /// Drops what was compiled, so that the files are read again when they are next needed.
    pub(super) fn invalidate(&mut self) {
        self.compiled.clear();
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
        let (library, _) = self.compiled.get(&document.root)?;
        let (ruleset, source) = library.rulesets.iter().find_map(|(id, ruleset)| {
            let mut texts = ruleset.texts.iter();
            Some((id, texts.find(|text| document.is_named(text.name()))?))
        })?;
        let offset = protocol::offset(source, at.position);
        ask(&Place::new(library, ruleset, source, offset), source)
    }

    /// The diagnostics of each file that has or had some.
    pub(super) fn diagnostics(&mut self) -> Vec<lsp::PublishDiagnosticsParams> {
        self.compile();
        // An empty list clears what the editor shows.
        let shown = self.with_diagnostics.iter().chain(self.open.keys());
        let mut pending: BTreeMap<_, _> = shown.map(|uri| (uri.clone(), Vec::new())).collect();
        for (uri, document) in &self.open {
            let compiled = self.compiled.get(&document.root);
            for diagnostic in compiled.into_iter().flat_map(|(_, all)| all) {
                let (uri, diagnostic) = self.locate(diagnostic, uri);
                let known = pending.entry(uri).or_default();
                if !known.contains(&diagnostic) {
                    known.push(diagnostic);
                }
            }
        }
        let with_diagnostics = pending.iter().filter(|(_, all)| !all.is_empty());
        self.with_diagnostics = with_diagnostics.map(|(uri, _)| uri.clone()).collect();
        let params = |(uri, diagnostics)| lsp::PublishDiagnosticsParams {
            uri,
            version: None,
            diagnostics,
        };
        pending.into_iter().map(params).collect()
    }

    /// The file to show a diagnostic in. An edit can break a bundled ruleset, which the editor has
    /// no file for, and the diagnostic then stands at the top of `fallback`.
    fn locate(&self, diagnostic: &Diagnostic, fallback: &Uri) -> (Uri, lsp::Diagnostic) {
        if let Some(place) = diagnostic.location()
            && let Some(uri) = self.uri_of(place.file())
        {
            let range = protocol::range(place.source(), place.span());
            return (uri, protocol::diagnostic(diagnostic, range, None));
        }
        let elsewhere = diagnostic.location().map(|place| format!("at {place}"));
        let diagnostic = protocol::diagnostic(diagnostic, lsp::Range::default(), elsewhere);
        (fallback.clone(), diagnostic)
    }

    /// Where the editor can open a source. A bundled one is copied to a file first.
    pub(super) fn openable_uri(&mut self, source: &Source) -> Option<Uri> {
        if let Some(uri) = self.uri_of(source.name()) {
            return Some(uri);
        }
        if self.copies_folder.is_none() {
            self.copies_folder = TempDir::with_prefix("drawcheck-").ok();
        }
        let folder = self.copies_folder.as_ref()?.path();
        let path = folder.join(source.name().replace(['<', '>'], ""));
        files::create_folder(files::folder_of(&path)).ok()?;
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
            if !self.compiled.contains_key(&document.root) {
                let compiled = self.compile_root(&document.root);
                self.compiled.insert(document.root.clone(), compiled);
            }
        }
    }

    /// The diagnostics are those of the text as it stands. The library is that of the text with
    /// its open brackets closed, so that completion works in a declaration that is half written.
    fn compile_root(&self, root: &RulesetRoot) -> (Library, Vec<Diagnostic>) {
        let mut errors = Vec::new();
        let (mut library, more) = compile_partly(&self.rulesets(root, str::to_owned, &mut errors));
        errors.extend(more);
        if self.open_in(root).any(|it| closed(&it.text) != it.text) {
            (library, _) = compile_partly(&self.rulesets(root, closed, &mut Vec::new()));
        }
        (library, errors)
    }

    fn open_in(&self, root: &RulesetRoot) -> impl Iterator<Item = &OpenDocument> {
        self.open.values().filter(move |it| it.root == *root)
    }

    /// A ruleset among the others, with unsaved text in the place of what is saved.
    fn rulesets(
        &self,
        root: &RulesetRoot,
        prepare: fn(&str) -> String,
        errors: &mut Vec<Diagnostic>,
    ) -> Vec<Arc<RulesetFiles>> {
        let mut read = |paths: &[PathBuf]| {
            let rulesets = rulesets::read_all(&Disk, paths);
            rulesets.gather(errors).unwrap_or_default()
        };
        let mut own = match root {
            RulesetRoot::Folder(folder) => read(std::slice::from_ref(folder)),
            RulesetRoot::Lone(path) => vec![StoredRuleset {
                path: Some(path.clone()),
                files: Arc::new(rulesets::lone_file(path, Vec::new())),
            }],
            RulesetRoot::Bundled => return rulesets::over_bundled(Vec::new(), Vec::new()),
        };
        for ruleset in own.iter_mut().map(|it| Arc::make_mut(&mut it.files)) {
            for document in self.open_in(root) {
                let folder = Path::new(&ruleset.prefix);
                let path = files::path_within(folder, Path::new(&document.name));
                let bytes = prepare(&document.text).into_bytes();
                ruleset.contents.insert(path, bytes.into());
            }
        }
        rulesets::over_bundled(read(&self.given), own)
    }
}

impl OpenDocument {
    fn is_named(&self, name: &str) -> bool {
        Path::new(&self.name) == Path::new(name)
    }
}
