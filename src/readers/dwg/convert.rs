//! From a DWG file to the text of a DXF file.

use std::f64::consts::TAU;
use std::io::{self, Cursor, Write};

use acadrust::entities::{BoundaryEdge, Hatch};
use acadrust::objects::ObjectType;
use acadrust::{
    CadDocument, DwgReadOptions, DwgReader, DxfError, DxfVersion, DxfWriter, EntityType,
    ReadDiagnostic, ReadOutcome, ReadStage,
};

use super::refusals::{damaged, too_large, undecodable, unreadable};
use super::{Conversion, checksums};
use crate::base::limits;
use crate::base::source::Diagnostic;

pub(super) fn convert(bytes: &[u8]) -> Result<Conversion, Diagnostic> {
    checksums::verify(&mut reader(bytes, DwgReadOptions::default()))?;
    let read = |options| reader(bytes, options).read_with_stats();
    // The file is whole, so what a strict read refuses is a gap in the decoder.
    let outcome = read(DwgReadOptions::default()).or_else(|_| read(DwgReadOptions::failsafe()));
    let ReadOutcome {
        mut document,
        stats,
        ..
    } = outcome.map_err(|error| unreadable(&error))?;
    let is_fatal = |problem: &&ReadDiagnostic| {
        !matches!(problem.stage, ReadStage::RecordStream | ReadStage::Section)
    };
    if let Some(problem) = stats.diagnostics.iter().find(is_fatal) {
        return Err(undecodable(&problem.message));
    }
    if !stats.record_stream_read || !stats.stream_completed {
        return Err(damaged());
    }
    let failures = stats
        .diagnostics
        .iter()
        .filter(|_| stats.skipped_source_records > 0);
    let lost = failures.filter(|failure| may_be_entity(&document, failure));
    let lost_entities = lost.map(|failure| failure.record_handle).collect();
    prepare(&mut document);
    let mut dxf = BoundedText(Vec::new());
    // From 2007 on the text is UTF-8, in which no letter is lost.
    let writer = DxfWriter::new(&document).with_version(DxfVersion::AC1032);
    match writer.write_to_writer(&mut dxf) {
        Err(DxfError::Io(_)) => return Err(too_large("holds too much to be read")),
        written => written.map_err(|error| undecodable(&error.to_string()))?,
    }
    Ok(Conversion {
        dxf: dxf.0,
        skipped: stats.skipped_source_records,
        lost_entities,
    })
}

fn reader(bytes: &[u8], options: DwgReadOptions) -> DwgReader<Cursor<&[u8]>> {
    let options = options
        .with_max_decompressed_bytes(limits::DWG_UNPACKED_BYTES)
        .with_mesh_limits(0, 0);
    DwgReader::from_stream_with_options(Cursor::new(bytes), options)
}

/// Whether a record that failed may be drawn: it is not known to be an object such as a dictionary.
fn may_be_entity(document: &CadDocument, failure: &ReadDiagnostic) -> bool {
    let kind = failure
        .record_type
        .as_ref()
        .and_then(|kind| kind.parse::<i16>().ok());
    let class = document
        .classes
        .iter()
        .find(|class| Some(class.class_number) == kind);
    failure.code != "auxiliary-object-preserved" && class.is_none_or(|class| class.is_an_entity)
}

/// Works round what the writer would refuse or get wrong.
fn prepare(document: &mut CadDocument) {
    document
        .objects
        .retain(|_, object| !matches!(object, ObjectType::Unknown { .. }));
    for entity in document.entities_mut() {
        match entity {
            EntityType::Unknown(unknown) => {
                // The DXF reader takes this for a damaged picture, and lists the entity as unread.
                let graphics = unknown.common.graphic_data.get_or_insert_default();
                graphics.resize(graphics.len().max(1), 0);
            }
            EntityType::Hatch(hatch) => unmirror_arcs(hatch),
            _ => {}
        }
    }
}

/// Both formats store a clockwise arc's angles mirrored, and the writer mirrors them once more.
fn unmirror_arcs(hatch: &mut Hatch) {
    for edge in hatch.paths.iter_mut().flat_map(|path| &mut path.edges) {
        if let BoundaryEdge::CircularArc(arc) = edge
            && !arc.counter_clockwise
        {
            arc.start_angle = TAU - arc.start_angle;
            arc.end_angle = TAU - arc.end_angle;
        }
    }
}

/// Refuses to grow past the size of the largest DXF file.
struct BoundedText(Vec<u8>);

impl Write for BoundedText {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if (self.0.len() + bytes.len()) as u64 > limits::FILE_BYTES {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
