//! The canonical spelling of a callout, in millimetres and µm. It reads back as the same callout.

use std::fmt::{self, Display, Formatter};

use super::value::MILLISECONDS_IN_A_DEGREE;
use super::{
    Callout, Characteristic, Class, Datum, Frame, Modifier, Role, Roughness, Shape, Size, Thread,
};

impl Display for Callout {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Size(size) => size.fmt(f),
            Self::Frame(frame) => frame.fmt(f),
            Self::Roughness(roughness) => roughness.fmt(f),
            Self::Thread(thread) => thread.fmt(f),
        }
    }
}

impl Display for Size {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let number = |si: f64| match self.shape {
            Shape::Angle => degrees(si),
            _ => millimetres(si).to_string(),
        };
        let signed = |si: f64| match si {
            0.0 => number(0.0),
            ..0.0 => format!("-{}", number(-si)),
            _ => format!("+{}", number(si)),
        };
        // The angle of a chamfer or a countersink leads the note, and is part of the size.
        let note = self.note.as_deref().unwrap_or_default();
        let (slope, note) = match note.starts_with('×') {
            true => note.split_once(' ').unwrap_or((note, "")),
            false => ("", note),
        };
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

        if let Some(count) = self.count {
            write!(f, "{count}X ")?;
        }
        write!(f, "{open}{sign}{}", number(self.nominal))?;
        let deviations = match (self.upper, self.lower) {
            (None, None) => None,
            (Some(upper), Some(lower)) if upper > 0.0 && upper == -lower => {
                Some(format!("±{}", number(upper)))
            }
            (upper, lower) => Some(format!(
                "{}/{}",
                signed(upper.unwrap_or(0.0)),
                signed(lower.unwrap_or(0.0))
            )),
        };
        match (&self.class, deviations) {
            (Some(class), Some(deviations)) => write!(f, " {class} ({deviations})")?,
            (Some(class), None) => write!(f, " {class}")?,
            (None, Some(deviations)) => write!(f, " {deviations}")?,
            (None, None) => {}
        }
        let apart = self.upper.is_some() || self.class.is_some();
        let space = if apart && !slope.is_empty() { " " } else { "" };
        write!(f, "{space}{slope}{close}")?;
        if self.independent {
            f.write_str(" Ⓘ")?;
        }
        if !note.is_empty() {
            write!(f, " {note}")?;
        }
        Ok(())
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
        let zone = if self.diametral { "Ø" } else { "" };
        write!(
            f,
            "{} | {zone}{}",
            self.characteristic.symbol(),
            millimetres(self.tolerance)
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
        write_modifiers(f, &self.modifiers)
    }
}

impl Display for Roughness {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let parameter: &str = self.parameter.into();
        match (
            self.grade,
            self.max.map(micrometres),
            self.min.map(micrometres),
        ) {
            (Some(grade), ..) => write!(f, "√N{grade}"),
            (_, Some(max), Some(min)) if min > max => {
                write!(f, "U {parameter} {max}; L {parameter} {min}")
            }
            (_, Some(max), Some(min)) => write!(f, "{parameter} {min}..{max}"),
            (_, Some(max), None) => write!(f, "{parameter} {max}"),
            (_, None, Some(min)) => write!(f, "{parameter} {min} min"),
            (_, None, None) => f.write_str(parameter),
        }?;
        self.process
            .iter()
            .try_for_each(|process| write!(f, " {process}"))
    }
}

impl Display for Thread {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(count) = self.count {
            write!(f, "{count}X ")?;
        }
        f.write_str(&self.designation)
    }
}

fn write_modifiers(f: &mut Formatter<'_>, modifiers: &[Modifier]) -> fmt::Result {
    modifiers
        .iter()
        .try_for_each(|modifier| write!(f, " {}", modifier.symbol()))
}

fn millimetres(metres: f64) -> f64 {
    (metres * 1e12).round() / 1e9
}

fn micrometres(metres: f64) -> f64 {
    (metres * 1e12).round() / 1e6
}

/// Decimal degrees where they end, and otherwise minutes and seconds.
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
