//! DWG drawings, from 2000 to 2018.
//!
//! `acadrust` decodes the file and writes it as DXF in memory. The DXF reader does the rest.

#[cfg(feature = "dwg")]
mod checksums;
#[cfg(feature = "dwg")]
mod convert;
mod refusals;
#[cfg(test)]
#[cfg(feature = "dwg")]
mod tests;

use self::refusals::{EXPORT_DXF, too_large};
use super::dxf;
use super::reading::Hints;
use super::scene::{EntityOrigin, Omitted, Scene, SceneOmission, Scenes};
use crate::base::limits;
use crate::base::source::Diagnostic;

/// What a file of each version starts with: 2000, 2004, 2007, 2010, 2013 and 2018.
const VERSIONS: [&str; 6] = ["AC1015", "AC1018", "AC1021", "AC1024", "AC1027", "AC1032"];

/// A drawing as the text of a DXF file.
struct Conversion {
    dxf: Vec<u8>,
    /// How many objects could not be decoded.
    skipped: usize,
    /// The handles of those that may be drawn on a sheet.
    lost_entities: Vec<Option<u64>>,
}

/// Model space and each layout, as they print.
pub(crate) fn scenes(name: &str, bytes: Vec<u8>, hints: &Hints) -> Result<Scenes, Diagnostic> {
    // The DXF text is not the user's file, so nothing may point into it.
    let in_file = |diagnostic: Diagnostic| diagnostic.in_file(name);
    check_start(&bytes).map_err(in_file)?;
    let conversion = to_dxf(&bytes).map_err(in_file)?;
    drop(bytes);
    let mut scenes = dxf::scenes(name, conversion.dxf, hints).map_err(in_file)?;
    scenes.source = None;
    if conversion.skipped > 0 {
        scenes.warnings.push(skipped(conversion.skipped));
    }
    scenes.warnings = scenes.warnings.into_iter().map(in_file).collect();
    if !conversion.lost_entities.is_empty() && scenes.scenes.is_empty() {
        scenes.scenes.push(Scene::default());
    }
    if let Some(first) = scenes.scenes.first_mut() {
        first
            .omitted
            .extend(conversion.lost_entities.into_iter().map(lost));
    }
    Ok(scenes)
}

fn check_start(bytes: &[u8]) -> Result<(), Diagnostic> {
    let start = bytes.get(..6).and_then(|start| str::from_utf8(start).ok());
    let is_version = |start: &&str| matches!(start.as_bytes(), [b'A', b'C', b'0'..=b'9', ..]);
    let Some(version) = start.filter(is_version) else {
        let error = Diagnostic::error("this is not a DWG file: it does not start with a version");
        return Err(error.with_help("copy or export the drawing again"));
    };
    if !VERSIONS.contains(&version) {
        let message =
            format!("the file's version is `{version}`, and only DWG 2000 to 2018 is read");
        return Err(
            Diagnostic::error(message).with_help("save it as DWG 2018, or export it as DXF")
        );
    }
    if bytes.len() as u64 > limits::DWG_BYTES {
        let megabytes = limits::DWG_BYTES >> 20;
        return Err(too_large(&format!("is larger than {megabytes} MiB")));
    }
    Ok(())
}

#[cfg(feature = "dwg")]
fn to_dxf(bytes: &[u8]) -> Result<Conversion, Diagnostic> {
    let converted = super::contain::contain(|| convert::convert(bytes));
    converted.unwrap_or_else(|| Err(refusals::undecodable("the decoder failed")))
}

#[cfg(not(feature = "dwg"))]
fn to_dxf(_: &[u8]) -> Result<Conversion, Diagnostic> {
    let help = format!("{EXPORT_DXF}, or build drawcheck with its default feature `dwg`");
    Err(Diagnostic::error("this build of drawcheck cannot read DWG").with_help(help))
}

fn skipped(count: usize) -> Diagnostic {
    let message =
        format!("the file was read without {count} of its objects, which cannot be decoded");
    Diagnostic::warning(message).with_help(format!("to be sure of the reading, {EXPORT_DXF}"))
}

fn lost(handle: Option<u64>) -> Omitted {
    let label = handle.map(|handle| format!("{handle:X}"));
    Omitted {
        text: label
            .as_ref()
            .map_or("entity".into(), |it| format!("entity {it}")),
        provenance: EntityOrigin {
            label,
            ..EntityOrigin::default()
        },
        at: None,
        why: SceneOmission::Unreadable {
            reason: format!("it cannot be decoded; {EXPORT_DXF}"),
        },
    }
}
