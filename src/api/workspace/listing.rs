//! What the folder holds.

use std::cell::RefCell;
use std::path::Path;

use serde::Serialize;

use super::{Workspace, page_path};
use crate::api::files::{self, Files, rulesets};
use crate::base::limits;

#[derive(Debug, Serialize)]
pub(crate) struct FolderListing {
    folder: String,
    drawings: Vec<String>,
    /// Whether there are more drawings than are listed.
    is_cut_short: bool,
    /// The folders of rulesets, and lone `.rules` files.
    rulesets: Vec<String>,
    bundled: Vec<String>,
    upload_limit: usize,
}

impl Workspace {
    pub(crate) fn listing(&self) -> FolderListing {
        let root = Path::new("");
        let found_rulesets = RefCell::new(Vec::new());
        let enter = |folder: &Path| {
            let is_ruleset = rulesets::has_manifest(&self.folder, folder);
            found_rulesets
                .borrow_mut()
                .extend(is_ruleset.then(|| page_path(folder)));
            !is_ruleset
        };
        let mut drawings = Vec::new();
        for found in files::walk(&self.folder, root, enter).flatten() {
            let path = found.path;
            let is_inside = || self.on_disk(&path).is_ok() && self.folder.is_file(&path);
            if rulesets::is_rules_file(&path) && is_inside() {
                found_rulesets.borrow_mut().push(page_path(&path));
            } else if files::format_of(&path).is_some()
                && is_inside()
                && !files::is_project(&self.folder, &path)
            {
                drawings.push(page_path(&path));
            }
            if drawings.len() > limits::LISTED_DRAWINGS {
                break;
            }
        }
        let is_cut_short = drawings.len() > limits::LISTED_DRAWINGS;
        drawings.truncate(limits::LISTED_DRAWINGS);
        let bundled = rulesets::bundled().into_iter();
        FolderListing {
            folder: files::name(self.folder.root()),
            drawings,
            is_cut_short,
            rulesets: found_rulesets.into_inner(),
            bundled: bundled.map(|it| it.files.name.clone()).collect(),
            upload_limit: limits::UPLOAD_BYTES,
        }
    }
}
