//! A ruleset's files, already read.

use std::borrow::Cow;
use std::collections::BTreeMap;

use sha2::{Digest, Sha256};

use crate::base::hex;
use crate::base::source::{Diagnostic, Location, did_you_mean};

/// The contents of a ruleset's folder, or one lone `.rules` file.
///
/// This is all that a ruleset can reach.
#[derive(Debug, Clone)]
pub(crate) struct RulesetFiles {
    /// The folder or file's name, which is the ruleset's unless `ruleset.toml` gives another.
    pub(crate) name: String,
    /// What stands before a file's path in a message.
    pub(crate) prefix: String,
    pub(crate) bundled: bool,
    /// By path within the folder, with `/` between its parts.
    pub(crate) contents: BTreeMap<String, Cow<'static, [u8]>>,
}

impl RulesetFiles {
    pub(crate) const MANIFEST: &str = "ruleset.toml";
    const TESTS: &str = "tests/";

    /// A file's name for messages, and its bytes.
    pub(crate) fn get(&self, path: &str) -> Option<(String, Vec<u8>)> {
        Some((
            format!("{}{path}", self.prefix),
            self.contents.get(path)?.to_vec(),
        ))
    }

    /// Like [`Self::get`], for a path that a ruleset has written at `place`.
    pub(crate) fn named_at(
        &self,
        path: &str,
        place: Location,
    ) -> Result<(String, Vec<u8>), Diagnostic> {
        let plain = path.replace('\\', "/");
        let plain = plain.trim_start_matches("./");
        self.get(plain).ok_or_else(|| {
            let leads_out = |part: &str| part == ".." || part.is_empty() || part.ends_with(':');
            let error = if plain.split('/').any(leads_out) {
                Diagnostic::error(format!("`{path}` lies outside the ruleset's folder"))
                    .with_help("copy the file into the folder")
            } else {
                let known = self.contents.keys().map(String::as_str);
                Diagnostic::error(format!("there is no file `{path}` in the ruleset's folder"))
                    .with_help(did_you_mean(plain, known))
            };
            error.at(place)
        })
    }

    /// The paths of its `.rules` files.
    pub(crate) fn rules(&self) -> impl Iterator<Item = &str> {
        self.paths(".rules")
            .filter(|path| !path.starts_with(Self::TESTS))
    }

    /// The paths of its tests.
    pub(crate) fn tests(&self) -> impl Iterator<Item = &str> {
        self.paths(".toml")
            .filter(|path| path.starts_with(Self::TESTS))
    }

    fn paths(&self, ending: &'static str) -> impl Iterator<Item = &str> {
        self.contents
            .keys()
            .map(String::as_str)
            .filter(move |path| path.to_lowercase().ends_with(ending))
    }

    /// A digest of every file that can bear on a verdict, with its path.
    pub(crate) fn sha256(&self) -> String {
        let mut digest = Sha256::new();
        for (path, bytes) in self
            .contents
            .iter()
            .filter(|(path, _)| !path.starts_with(Self::TESTS))
        {
            digest.update(format!("{path}\0{}\0", bytes.len()));
            digest.update(bytes);
        }
        hex::encode(&digest.finalize())
    }
}
