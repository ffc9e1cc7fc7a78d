//! What a callout says, whichever file it came from. Lengths are in metres, angles in radians.
//!
//! A callout holds only what is written. What a class or a grade stands for is in the rulesets.

use super::LengthUnit;

/// One characteristic of a drawing.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Callout {
    Size(Size),
    Frame(Frame),
    Roughness(Roughness),
    Thread(Thread),
}

/// A dimension: `Ø30 H8`, `50 ±0.1`, `45° ±30'`.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Size {
    pub(crate) shape: Shape,
    pub(crate) role: Role,
    pub(crate) nominal: f64,
    /// The upper and lower deviations from `nominal`, where they are written out.
    pub(crate) upper: Option<f64>,
    pub(crate) lower: Option<f64>,
    pub(crate) class: Option<Class>,
    /// How many features the callout stands for, where it says so.
    pub(crate) count: Option<u32>,
    /// Whether it bears the independency sign Ⓘ.
    pub(crate) independent: bool,
    /// Words that follow the size, such as `THRU`.
    pub(crate) note: Option<String>,
    /// How `nominal` is written, where it is one number in the drawing's own unit.
    pub(crate) notation: Option<Notation>,
}

/// How a length is written. A title block may give `2.50` another tolerance than `2.500`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Notation {
    /// The number of decimals. A fraction has none to count.
    pub(crate) decimals: Option<usize>,
    pub(crate) unit: LengthUnit,
}

/// What a dimension measures.
#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, Hash, strum::IntoStaticStr, strum::VariantNames,
)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Shape {
    #[default]
    Linear,
    Diameter,
    Radius,
    SphericalDiameter,
    SphericalRadius,
    Square,
    Depth,
    Counterbore,
    Countersink,
    Chamfer,
    /// The only shape whose numbers are angles.
    Angle,
}

/// What a dimension demands.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, strum::IntoStaticStr, strum::VariantNames)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Role {
    /// It has a tolerance, its own or the general one.
    #[default]
    Toleranced,
    /// Theoretically exact; a frame gives the tolerance.
    Basic,
    /// For information only.
    Reference,
    /// `nominal` is the largest size allowed.
    Max,
    /// `nominal` is the smallest size allowed.
    Min,
}

/// A tolerance class, such as `H8` or `js7`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Class {
    /// In Latin letters: capitals for a hole, small letters for a shaft.
    pub(crate) letters: String,
    /// The grade's number. IT01, the grade below IT0, is −1.
    pub(crate) grade: i8,
}

/// One row of a geometric tolerance frame.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Frame {
    pub(crate) characteristic: Characteristic,
    pub(crate) tolerance: f64,
    /// Whether the zone is a cylinder or a sphere: `Ø0.1`.
    pub(crate) diametral: bool,
    /// The modifiers on the tolerance itself.
    pub(crate) modifiers: Vec<Modifier>,
    /// The datum compartments, in order.
    pub(crate) datums: Vec<Datum>,
    /// Whether this is a lower row of a composite frame.
    pub(crate) lower_row: bool,
    /// Whether the tolerance holds for each unit of length or area: `0.1/25`.
    pub(crate) per_unit: bool,
}

/// The fourteen geometric characteristics of ISO 1101, and one more of GOST 2.308.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr, strum::VariantNames)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Characteristic {
    Straightness,
    Flatness,
    Roundness,
    Cylindricity,
    LineProfile,
    SurfaceProfile,
    Parallelism,
    Perpendicularity,
    Angularity,
    Position,
    Concentricity,
    Symmetry,
    CircularRunout,
    TotalRunout,
    /// The form of a cylinder in a section along its axis.
    LongitudinalProfile,
}

/// A circled letter in a frame.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr, strum::VariantNames)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Modifier {
    MaximumMaterial,
    LeastMaterial,
    RegardlessOfSize,
    Projected,
    FreeState,
    TangentPlane,
    Unequal,
    Statistical,
    Reciprocity,
}

/// One datum compartment of a frame.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Datum {
    /// One letter, or several for a common datum such as `A-B`.
    pub(crate) letters: Vec<String>,
    pub(crate) modifiers: Vec<Modifier>,
    /// Signs that say what is used of the datum, such as `[x,y]` or `[PL]`.
    pub(crate) refinements: Vec<String>,
}

impl Datum {
    /// The letter of a compartment that uses the whole of one datum.
    pub(crate) fn single(&self) -> Option<&str> {
        match self.letters.as_slice() {
            [letter] if self.refinements.is_empty() => Some(letter),
            _ => None,
        }
    }
}

/// A roughness requirement: `Ra 1.6`, `Rz 6.3..25`, `N7`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Roughness {
    pub(crate) parameter: Parameter,
    pub(crate) max: Option<f64>,
    pub(crate) min: Option<f64>,
    /// The number of an N grade, written in place of the limits.
    pub(crate) grade: Option<u8>,
    /// The process written on the symbol.
    pub(crate) process: Option<String>,
}

/// A roughness parameter.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, strum::EnumString, strum::IntoStaticStr, strum::VariantNames,
)]
#[strum(ascii_case_insensitive)]
pub(crate) enum Parameter {
    Ra,
    Rz,
    Rp,
    Rq,
    Rt,
    Rmax,
    Ry,
}

/// A thread: `M10x1.5-6H`, `1/4-20 UNC-2B`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Thread {
    pub(crate) designation: String,
    pub(crate) count: Option<u32>,
}
