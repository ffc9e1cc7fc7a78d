//! The units that callouts are written in, and their conversion to SI.

const PICOMETRES: f64 = 1e12;
pub(super) const MILLISECONDS_IN_A_DEGREE: f64 = 3_600_000.0;

pub(super) const MICROMETRE: f64 = 1e-6;
pub(crate) const MICROINCH: f64 = 2.54e-8;

/// The unit that a drawing's bare lengths are in.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct LengthUnit {
    pub(crate) symbol: &'static str,
    pub(crate) metres: f64,
}

impl LengthUnit {
    pub(crate) const MILLIMETRE: Self = Self {
        symbol: "mm",
        metres: 1e-3,
    };
    pub(crate) const INCH: Self = Self {
        symbol: "in",
        metres: 0.0254,
    };
}

impl std::str::FromStr for LengthUnit {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Ok(match text.trim().to_lowercase().as_str() {
            "mm" | "мм" => Self::MILLIMETRE,
            "in" | "inch" | "inches" => Self::INCH,
            "cm" => Self {
                symbol: "cm",
                metres: 1e-2,
            },
            "m" => Self {
                symbol: "m",
                metres: 1.0,
            },
            _ => return Err("write `mm`, `in`, `cm` or `m`"),
        })
    }
}

/// Rounds a length to whole picometres, which gives the float nearest to the decimal written.
pub(crate) fn tidy_length(metres: f64) -> f64 {
    // Adding zero turns −0 into 0.
    (metres * PICOMETRES).round() / PICOMETRES + 0.0
}

/// Rounds an angle to whole milliseconds of arc.
pub(crate) fn tidy_angle(radians: f64) -> f64 {
    let milliseconds = (radians.to_degrees() * MILLISECONDS_IN_A_DEGREE).round();
    (milliseconds / MILLISECONDS_IN_A_DEGREE).to_radians() + 0.0
}

/// The unit of one number in a callout.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum NumberUnit {
    /// A length of this many metres.
    Length(f64),
    Degree,
}

impl NumberUnit {
    pub(super) const INCH: Self = Self::Length(LengthUnit::INCH.metres);
    pub(super) const MILLIMETRE: Self = Self::Length(LengthUnit::MILLIMETRE.metres);

    pub(super) fn to_si(self, amount: f64) -> f64 {
        match self {
            Self::Length(metres) => amount * metres,
            Self::Degree => amount.to_radians(),
        }
    }

    /// Removes floating-point error from a value in SI.
    pub(super) fn tidy(self, si: f64) -> f64 {
        match self {
            Self::Length(_) => tidy_length(si),
            Self::Degree => tidy_angle(si),
        }
    }
}
