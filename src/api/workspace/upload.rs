//! Takes a file that is dropped on the page into the folder.

use super::{Workspace, numbered_names, page_path};
use crate::api::Error;
use crate::api::files::{self, Files};
use crate::base::limits;
use crate::base::source::Diagnostic;

impl Workspace {
    /// Keeps a drawing that can be read, and gives its path. No file is overwritten.
    pub(crate) fn upload(&self, name: &str, bytes: &[u8]) -> Result<String, Error> {
        let wanted = self.path(name)?;
        if wanted.components().count() != 1 || files::format_of(wanted).is_none() {
            let error = Diagnostic::error("this is no drawing").in_file(name);
            let help = "drop a PDF, DWG, DXF or STEP file, a sheet, or a spec";
            return Err(error.with_help(help).into());
        }
        let rulesets = self.rulesets(&[])?;
        rulesets.read_bytes_with(wanted, bytes.to_vec(), &self.options)?;
        for path in numbered_names(wanted) {
            let is_kept = if self.folder.exists(&path) {
                files::read(&self.folder, &path, limits::FILE_BYTES).is_ok_and(|it| it == bytes)
            } else if let Ok(on_disk) = self.on_disk(&path) {
                files::replace_unchanged(&on_disk, None, bytes)?
            } else {
                false
            };
            if is_kept {
                return Ok(page_path(&path));
            }
        }
        Err(Diagnostic::error("no name is free for this file")
            .in_file(name)
            .into())
    }
}
