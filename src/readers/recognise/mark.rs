//! One thing on a sheet, and what it was taken for.

use kurbo::{Point, Rect};

use crate::readers::callout::{Callout, Roughness};
use crate::readers::scene::EntityOrigin;

#[derive(Debug, Clone)]
pub(super) struct Mark {
    pub(super) label: MarkLabel,
    pub(super) sense: Sense,
    /// Marks of one sheet with the same number lie on the same surface.
    pub(super) surface: Option<usize>,
}

/// What a mark says, and where.
#[derive(Debug, Clone, Default)]
pub(super) struct MarkLabel {
    /// As it prints.
    pub(super) text: String,
    pub(super) provenance: EntityOrigin,
    pub(super) at: Option<Point>,
    /// The box around it, where that is known.
    pub(super) bounds: Option<Rect>,
}

#[derive(Debug, Clone)]
pub(super) enum Sense {
    Callout(Callout),
    /// A size whose number is typed, and what its geometry measures instead, in metres or radians.
    Override(Callout, f64),
    Unread(String),
    SetAside(Aside),
    /// Words with no number among them.
    Words,
    Datum,
    TitleBlock,
    /// There is something on the sheet that only a drawing has.
    Drafting,
    Title,
    Material,
    Scale,
    /// In the spelling of `callout::general_tolerance`.
    GeneralTolerance(String),
    /// The title block gives tolerances by size, in a table that is not read.
    ToleranceTable,
    GeneralRoughness(Roughness),
    /// The size of the part, for a length of 1 on the sheet, in the unit that it was read in.
    DrawnScale(f64),
    Warning {
        message: String,
        help: &'static str,
    },
}

impl Sense {
    /// What the mark tells, if it is read and is no callout.
    pub(super) fn topic(&self) -> Option<&'static str> {
        Some(match self {
            Self::Datum => "datum",
            Self::Title => "title",
            Self::Material => "material",
            Self::Scale => "scale",
            Self::GeneralTolerance(_) => "general tolerance",
            _ => return None,
        })
    }
}

/// Why a text is no callout.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub(super) enum Aside {
    #[strum(serialize = "title block")]
    TitleBlock,
    #[strum(serialize = "parts list")]
    PartsList,
    Table,
    Note,
    #[strum(serialize = "view label")]
    ViewLabel,
    #[strum(serialize = "zone mark")]
    ZoneMark,
    #[strum(serialize = "item number")]
    ItemNumber,
    #[strum(serialize = "label of a hole")]
    HoleLabel,
    #[strum(serialize = "datum target")]
    DatumTarget,
    #[strum(serialize = "origin of ordinates")]
    Origin,
    #[strum(serialize = "deviation with no size, as on an edge symbol")]
    LoneDeviation,
    #[strum(serialize = "roughness symbol with no value")]
    BareTick,
    #[strum(serialize = "not printed")]
    NotPrinted,
}
