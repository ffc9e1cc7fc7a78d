//! The spec beside a drawing, which holds all that a reviewer adds to it.

use std::path::{Path, PathBuf};
use std::slice;

use super::review::Review;
use super::{TextFile, Workspace, numbered_names, page_path};
use crate::api::files::{self, Files};
use crate::api::{Drawing, Error, Rulesets};
use crate::authoring::complete::{SpecChange, SpecChanger, TomlEditor};
use crate::base::source::{Diagnostic, Source};
use crate::engine::drawing::{FileFormat, SpecHeader, known};

impl Workspace {
    /// The file itself if it is a spec. Otherwise the spec that imports it, or one still to be made.
    pub(crate) fn spec(&self, file: &str) -> Result<TextFile, Error> {
        let drawing = self.path(file)?;
        if files::format_of(drawing) == Some(FileFormat::Spec) {
            return Ok(self.read_text(drawing)?);
        }
        files::identity(&self.folder, drawing)?;
        if let Some(spec) = self.spec_beside(drawing) {
            return Ok(spec);
        }
        let namesake = drawing.with_extension("toml");
        let is_free = |path: &PathBuf| self.on_disk(path).is_ok() && !self.folder.exists(path);
        let path = numbered_names(&namesake).find(is_free).unwrap_or_default();
        let name = drawing.file_name().unwrap_or_default().to_string_lossy();
        let import = toml::Value::from(vec![name.as_ref()]);
        Ok(TextFile {
            path: page_path(&path),
            text: format!("[{}]\nimport = {import}\n", known::DRAWING),
            version: None,
        })
    }

    /// A spec in the drawing's folder that imports it and nothing else. Its namesake is tried first.
    fn spec_beside(&self, drawing: &Path) -> Option<TextFile> {
        let entries = self.folder.entries(files::folder_of(drawing)).ok()?;
        let entries = entries.iter().filter(|it| !files::is_hidden(&it.name));
        let siblings = entries.map(|entry| drawing.with_file_name(&entry.name));
        let specs = siblings.filter(|path| files::format_of(path) == Some(FileFormat::Spec));
        std::iter::once(drawing.with_extension("toml"))
            .chain(specs)
            .filter_map(|path| self.read_text(&path).ok())
            .find(|spec| self.is_about(spec, drawing))
    }

    fn is_about(&self, spec: &TextFile, drawing: &Path) -> bool {
        let name = drawing.file_name().unwrap_or_default().to_string_lossy();
        match SpecHeader::read(&Source::new(&spec.path, &spec.text)) {
            Ok(header) => match &header.imports[..] {
                [only] => self.folder.is_same(&files::resolve(only), drawing),
                _ => false,
            },
            // A spec with a slip in it must be shown with its error, and not be passed over.
            Err(_) => spec.text.contains(name.as_ref()),
        }
    }

    /// Makes a change, and saves the spec if it can still be used. `version` is the one on the page.
    pub(crate) fn change(
        &self,
        file: &str,
        version: Option<&str>,
        change: SpecChange,
        feature: Option<&str>,
    ) -> Result<Review, Error> {
        let mut spec = self.spec_at(file, version)?;
        let rulesets = self.rulesets(&[])?;
        let before = self.read_spec(&rulesets, &spec)?;
        let bind = |text: &str| {
            let text = text.to_owned();
            let trial = self.read_spec(
                &rulesets,
                &TextFile {
                    text,
                    ..spec.clone()
                },
            );
            trial.map(|it| it.bound).map_err(Error::into_diagnostics)
        };
        let mut changer = SpecChanger {
            engine: &before.engine,
            drawing: &before.bound,
            spec: TomlEditor::parse(&spec.path, &spec.text)?,
            bind: &bind,
        };
        let added = changer.apply(change)?;
        spec.text = changer.spec.to_string();
        self.save_spec(&rulesets, file, &spec, added.as_deref().or(feature))
    }

    /// Like [`Self::change`], with the whole new text.
    pub(crate) fn rewrite(
        &self,
        file: &str,
        version: Option<&str>,
        text: String,
        feature: Option<&str>,
    ) -> Result<Review, Error> {
        let spec = TextFile {
            text,
            ..self.spec_at(file, version)?
        };
        self.save_spec(&self.rulesets(&[])?, file, &spec, feature)
    }

    fn spec_at(&self, file: &str, version: Option<&str>) -> Result<TextFile, Error> {
        let spec = self.spec(file)?;
        if spec.version.as_deref() == version {
            Ok(spec)
        } else {
            Err(spec.changed_meanwhile().into())
        }
    }

    fn save_spec(
        &self,
        rulesets: &Rulesets,
        file: &str,
        spec: &TextFile,
        feature: Option<&str>,
    ) -> Result<Review, Error> {
        let report = self.read_spec(rulesets, spec)?.check(&self.settings)?;
        let drawing = self.path(file)?;
        if spec.path != file && !self.is_about(spec, drawing) {
            let error =
                Diagnostic::error(format!("this spec must import `{file}` and no other file"));
            let help = "to change its imports, pick the spec itself from the list";
            return Err(error.in_file(&spec.path).with_help(help).into());
        }
        self.save(slice::from_ref(spec))?;
        let saved = self.read_text(Path::new(&spec.path))?;
        Ok(Review::of(&report, saved, feature)?)
    }

    pub(super) fn read_spec(&self, rulesets: &Rulesets, spec: &TextFile) -> Result<Drawing, Error> {
        let bytes = spec.text.clone().into_bytes();
        rulesets.read_bytes_with(Path::new(&spec.path), bytes, &self.options)
    }
}
