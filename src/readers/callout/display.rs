//! The canonical spelling of a callout, in millimetres and µm. It reads back as the same callout.

use std::fmt::{self, Display, Formatter};

use super::unit::{MICROINCH, MILLISECONDS_IN_A_DEGREE};
use super::{
    Callout, Characteristic, Class, Datum, Frame, LengthUnit, Modifier, Role, Roughness, Shape,
    Size, Thread,
};

impl Display for Callout {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.write(f, LengthUnit::MILLIMETRE)
    }
}

impl Callout {
    /// The spelling in inches and µin if `unit` is the inch, and otherwise the canonical one.
    pub(crate) fn spelled_in(&self, unit: LengthUnit) -> String {
        fmt::from_fn(|f| self.write(f, unit)).to_string()
    }

    fn write(&self, f: &mut Formatter<'_>, unit: LengthUnit) -> fmt::Result {
        match self {
            Self::Size(size) => size.write(f, unit),
            Self::Frame(frame) => frame.write(f, unit),
            Self::Roughness(roughness) => roughness.write(f, unit),
            Self::Thread(thread) => thread.fmt(f),
        }
    }
}

impl Display for Size {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.write(f, LengthUnit::MILLIMETRE)
    }
}

impl Size {
    fn write(&self, f: &mut Formatter<'_>, unit: LengthUnit) -> fmt::Result {
        let (slope, note) = self.slope_and_note();
        let sign = match self.shape {
            Shape::Chamfer if !slope.is_empty() => "",
            shape => shape.sign(),
        };
        let (open, close) = match self.role {
            Role::Toleranced => ("", ""),
            Role::Basic => ("[", "]"),
            Role::Reference => ("(", ")"),
            Role::Max => ("", " MAX"),
            Role::Min => ("", " MIN"),
        };

        write_count(f, self.count)?;
        write!(f, "{open}{sign}{}", self.number(self.nominal, unit))?;
        match (&self.class, self.deviations(unit)) {
            (Some(class), Some(deviations)) => write!(f, " {class} ({deviations})")?,
            (Some(class), None) => write!(f, " {class}")?,
            (None, Some(deviations)) => write!(f, " {deviations}")?,
            (None, None) => {}
        }
        let has_tolerance = self.upper.is_some() || self.class.is_some();
        if has_tolerance && !slope.is_empty() {
            f.write_str(" ")?;
        }
        write!(f, "{slope}{close}")?;
        if self.independent {
            f.write_str(" Ⓘ")?;
        }
        if !note.is_empty() {
            write!(f, " {note}")?;
        }
        Ok(())
    }

    /// Splits the note into the angle of a chamfer or a countersink, such as `×45°`, and the rest.
    fn slope_and_note(&self) -> (&str, &str) {
        let note = self.note.as_deref().unwrap_or_default();
        if note.starts_with('×') {
            note.split_once(' ').unwrap_or((note, ""))
        } else {
            ("", note)
        }
    }

    fn number(&self, si: f64, unit: LengthUnit) -> String {
        match self.shape {
            Shape::Angle => degrees(si),
            _ => length(si, unit),
        }
    }

    fn deviations(&self, unit: LengthUnit) -> Option<String> {
        let number = |si| self.number(si, unit);
        let signed = |deviation: Option<f64>| match deviation.unwrap_or(0.0) {
            0.0 => number(0.0),
            si @ ..0.0 => format!("-{}", number(-si)),
            si => format!("+{}", number(si)),
        };
        match (self.upper, self.lower) {
            (None, None) => None,
            (Some(upper), Some(lower)) if upper > 0.0 && upper == -lower => {
                Some(format!("±{}", number(upper)))
            }
            (upper, lower) => Some(format!("{}/{}", signed(upper), signed(lower))),
        }
    }
}

impl Display for Class {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.grade {
            -1 => write!(f, "{}01", self.letters),
            grade => write!(f, "{}{grade}", self.letters),
        }
    }
}

impl Display for Frame {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.write(f, LengthUnit::MILLIMETRE)
    }
}

impl Frame {
    fn write(&self, f: &mut Formatter<'_>, unit: LengthUnit) -> fmt::Result {
        let zone = if self.diametral { "Ø" } else { "" };
        write!(
            f,
            "{} | {zone}{}",
            self.characteristic.symbol(),
            length(self.tolerance, unit)
        )?;
        if self.per_unit {
            f.write_str("/unit")?;
        }
        write_modifiers(f, &self.modifiers)?;
        for datum in &self.datums {
            write!(f, " | {datum}")?;
        }
        if self.lower_row {
            f.write_str(" (lower row)")?;
        }
        Ok(())
    }
}

impl Display for Datum {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.letters.join("-"))?;
        write_modifiers(f, &self.modifiers)?;
        f.write_str(&self.refinements.concat())
    }
}

impl Display for Roughness {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.write(f, LengthUnit::MILLIMETRE)
    }
}

impl Roughness {
    fn write(&self, f: &mut Formatter<'_>, unit: LengthUnit) -> fmt::Result {
        let parameter: &str = self.parameter.into();
        let height = |metres| height(metres, unit);
        match (self.grade, self.max, self.min) {
            (Some(grade), ..) => write!(f, "√N{grade}"),
            (_, Some(max), Some(min)) if min > max => {
                write!(
                    f,
                    "U {parameter} {}; L {parameter} {}",
                    height(max),
                    height(min)
                )
            }
            (_, Some(max), Some(min)) => write!(f, "{parameter} {}..{}", height(min), height(max)),
            (_, Some(max), None) => write!(f, "{parameter} {}", height(max)),
            (_, None, Some(min)) => write!(f, "{parameter} {} min", height(min)),
            (_, None, None) => f.write_str(parameter),
        }?;
        if let Some(process) = &self.process {
            write!(f, " {process}")?;
        }
        Ok(())
    }
}

impl Display for Thread {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_count(f, self.count)?;
        f.write_str(&self.designation)
    }
}

fn write_modifiers(f: &mut Formatter<'_>, modifiers: &[Modifier]) -> fmt::Result {
    for modifier in modifiers {
        write!(f, " {}", modifier.symbol())?;
    }
    Ok(())
}

fn write_count(f: &mut Formatter<'_>, count: Option<u32>) -> fmt::Result {
    count.map_or(Ok(()), |count| write!(f, "{count}X "))
}

/// A length in inches with their sign, or in bare millimetres.
fn length(metres: f64, unit: LengthUnit) -> String {
    if unit == LengthUnit::INCH && metres != 0.0 {
        format!("{}\"", (metres / unit.metres * 1e9).round() / 1e9)
    } else {
        ((metres * 1e12).round() / 1e9).to_string()
    }
}

/// A roughness height in µin with their sign, or in bare µm.
fn height(metres: f64, unit: LengthUnit) -> String {
    if unit == LengthUnit::INCH {
        format!("{} µin", (metres / MICROINCH * 1e3).round() / 1e3)
    } else {
        ((metres * 1e12).round() / 1e6).to_string()
    }
}

/// Decimal degrees if five places are exact, and otherwise minutes and seconds.
fn degrees(radians: f64) -> String {
    let milliseconds = (radians.to_degrees() * MILLISECONDS_IN_A_DEGREE).round();
    if milliseconds % 36.0 == 0.0 {
        return format!("{}°", milliseconds / MILLISECONDS_IN_A_DEGREE);
    }
    let whole = (milliseconds / MILLISECONDS_IN_A_DEGREE).trunc();
    let minutes = (milliseconds % MILLISECONDS_IN_A_DEGREE / 60_000.0).trunc();
    match milliseconds % 60_000.0 / 1000.0 {
        0.0 => format!("{whole}°{minutes}'"),
        seconds => format!("{whole}°{minutes}'{seconds}\""),
    }
}

impl Shape {
    fn sign(self) -> &'static str {
        match self {
            Self::Linear | Self::Angle => "",
            Self::Diameter => "Ø",
            Self::Radius => "R",
            Self::SphericalDiameter => "SØ",
            Self::SphericalRadius => "SR",
            Self::Square => "□",
            Self::Depth => "↧",
            Self::Counterbore => "⌴ Ø",
            Self::Countersink => "⌵ Ø",
            Self::Chamfer => "C",
        }
    }
}

impl Characteristic {
    /// The symbol in a frame's first compartment.
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Straightness => "⏤",
            Self::Flatness => "⏥",
            Self::Roundness => "○",
            Self::Cylindricity => "⌭",
            Self::LineProfile => "⌒",
            Self::SurfaceProfile => "⌓",
            Self::Parallelism => "∥",
            Self::Perpendicularity => "⟂",
            Self::Angularity => "∠",
            Self::Position => "⌖",
            Self::Concentricity => "◎",
            Self::Symmetry => "⌯",
            Self::CircularRunout => "↗",
            Self::TotalRunout => "⌰",
            Self::LongitudinalProfile => "=",
        }
    }
}

impl Modifier {
    fn symbol(self) -> &'static str {
        match self {
            Self::MaximumMaterial => "Ⓜ",
            Self::LeastMaterial => "Ⓛ",
            Self::RegardlessOfSize => "Ⓢ",
            Self::Projected => "Ⓟ",
            Self::FreeState => "Ⓕ",
            Self::TangentPlane => "Ⓣ",
            Self::Unequal => "Ⓤ",
            Self::Statistical => "<ST>",
            Self::Reciprocity => "Ⓡ",
        }
    }
}
