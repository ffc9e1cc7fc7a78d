//! A drawing as it prints. The PDF, DWG and DXF readers make scenes, and `recognise` reads them.
//!
//! Everything is in the sheet's own units with y upwards, and already in its final place.

use std::sync::Arc;

use hayro_interpret::hayro_syntax::PdfData;
use kurbo::{Affine, BezPath, Point};

use super::callout::LengthUnit;
use super::picture::View;
use crate::base::source::{Diagnostic, Source, Span};

/// Every sheet of one file.
#[derive(Debug, Default)]
pub(crate) struct Scenes {
    pub(crate) file: String,
    /// The text that each [`EntityOrigin::span`] points into, if the file is text.
    pub(crate) source: Option<Arc<Source>>,
    /// The file itself, if it is a PDF.
    pub(crate) pdf: Option<PdfData>,
    /// The unit of bare lengths, where the format has a setting for it.
    pub(crate) unit: Option<LengthUnit>,
    pub(crate) scenes: Vec<Scene>,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// One page, model space or a layout.
#[derive(Debug, Default)]
pub(crate) struct Scene {
    /// All that is drawn. Recognition looks at its strokes and solids, but not at its lettering.
    pub(crate) view: View,
    /// The text that is no part of a dimension or a frame below.
    pub(crate) runs: Vec<TextRun>,
    pub(crate) dimensions: Vec<DimensionEntity>,
    pub(crate) frames: Vec<FrameEntity>,
    pub(crate) omitted: Vec<Omitted>,
    /// The share of a page that pictures of pixels cover.
    pub(crate) raster_share: f64,
}

/// Where in its file something comes from.
#[derive(Debug, Clone, Default)]
pub(crate) struct EntityOrigin {
    pub(crate) span: Span,
    /// A name that survives saving the file again, such as an entity's handle.
    pub(crate) label: Option<String>,
}

/// Letters on one baseline: a glyph of a PDF, or a line of a DXF text.
#[derive(Debug, Clone, Default)]
pub(crate) struct TextRun {
    /// As it would be typed, with a stack as `upper/lower`.
    pub(crate) text: String,
    /// From a frame in which the baseline starts at the origin and capitals are 1 high.
    pub(crate) place: Affine,
    /// The run's length in that frame.
    pub(crate) width: f64,
    /// Whether that length is a guess, because the font is not in the file.
    pub(crate) is_estimated: bool,
    /// Whether it is unseen text that lies over the same letters drawn as lines.
    pub(crate) is_overlay: bool,
    /// The glyph's shape in that frame. A font may not show the letter that it claims.
    pub(crate) outline: Option<Arc<BezPath>>,
    /// Whether its font may well be one of symbols.
    pub(crate) is_doubtful: bool,
    /// What the file knows of the text that this is a line of. The lines of one text share it.
    pub(crate) entity: Option<Arc<TextEntity>>,
}

/// A text that the file keeps as one thing.
#[derive(Debug, Default)]
pub(crate) struct TextEntity {
    pub(crate) provenance: EntityOrigin,
    /// The tag, if it is a block's attribute.
    pub(crate) tag: String,
    /// The name of the innermost block that it stands in, or of the class that draws it.
    pub(crate) block: String,
    /// The same for all the texts of one copy of that block.
    pub(crate) insert: Option<usize>,
    /// Whether it is an attribute that does not show. It may still give a title or a material.
    pub(crate) is_invisible: bool,
}

/// A dimension that the file keeps as one thing.
#[derive(Debug, Clone)]
pub(crate) struct DimensionEntity {
    pub(crate) provenance: EntityOrigin,
    /// What it says, as it would be typed, with the measurement put in.
    pub(crate) lines: Vec<String>,
    /// Whether its number is typed text rather than the measurement.
    pub(crate) is_typed: bool,
    /// Whether its style draws a box round it.
    pub(crate) is_basic: bool,
    pub(crate) measurand: DimensionMeasure,
    /// The measurement before it is rounded, in `unit` or in degrees.
    pub(crate) measured: Option<f64>,
    /// The unit that it shows lengths in.
    pub(crate) unit: LengthUnit,
    /// From a frame with the middle of the text at its origin and capitals 1 high.
    pub(crate) place: Affine,
}

/// What a dimension measures, and where.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum DimensionMeasure {
    /// Each extension line runs from a foot on the part to the tip of an arrow.
    Distance {
        feet: [Point; 2],
        tips: [Point; 2],
    },
    Diameter {
        ends: [Point; 2],
    },
    Radius {
        centre: Point,
        rim: Point,
    },
    Angle,
    /// An ordinate, the length of an arc, or a length whose points are not given.
    OtherLength,
}

/// A geometric tolerance frame or a datum's letter that the file keeps as one thing.
#[derive(Debug, Clone)]
pub(crate) struct FrameEntity {
    pub(crate) provenance: EntityOrigin,
    /// The filled compartments of each row. A row that has no symbol of its own starts with `""`.
    pub(crate) rows: Vec<Vec<String>>,
    /// From a frame with the middle of the first row's left wall at its origin and capitals 1 high.
    pub(crate) place: Affine,
    /// The length of each row in that frame, which is a guess. Rows are 2 high.
    pub(crate) widths: Vec<f64>,
}

/// Something in the file that is no part of the scene.
#[derive(Debug, Clone)]
pub(crate) struct Omitted {
    pub(crate) provenance: EntityOrigin,
    pub(crate) text: String,
    pub(crate) at: Option<Point>,
    pub(crate) why: SceneOmission,
}

/// Why something is no part of the scene.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum SceneOmission {
    /// It does not print, or is struck out. The cause reads as "layer `X` is frozen or off".
    NotPrinted { cause: String, cure: &'static str },
    /// It prints, and may be a callout.
    Unreadable { reason: String },
}
