//! The errors for a file that is not read.

#[cfg(feature = "dwg")]
use acadrust::DxfError;

use crate::base::source::Diagnostic;

pub(super) const EXPORT_DXF: &str = "export the drawing from the CAD system as DXF";

pub(super) fn too_large(problem: &str) -> Diagnostic {
    Diagnostic::error(format!("the file {problem}"))
        .with_help("purge the drawing, or export each sheet as a file of its own")
}

#[cfg(feature = "dwg")]
pub(super) fn unreadable(error: &DxfError) -> Diagnostic {
    // The crate has no other way to tell this error from damage.
    if error.to_string().contains("max_decompressed_bytes") {
        let megabytes = crate::base::limits::DWG_UNPACKED_BYTES >> 20;
        return too_large(&format!("unpacks to more than {megabytes} MiB"));
    }
    damaged()
}

#[cfg(feature = "dwg")]
pub(super) fn damaged() -> Diagnostic {
    Diagnostic::error("the file is cut short, damaged or locked by a password")
        .with_help("copy it again, or recover it in the CAD system and save it without a password")
}

#[cfg(feature = "dwg")]
pub(super) fn undecodable(cause: &str) -> Diagnostic {
    Diagnostic::error(format!("the file cannot be decoded: {cause}")).with_help(EXPORT_DXF)
}
