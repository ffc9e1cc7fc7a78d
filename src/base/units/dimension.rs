//! Physical dimensions.

use std::fmt;

/// Exponents are stored in sixths, so that halves and thirds are exact.
const SIXTHS: i16 = 6;

/// The powers of length, force, time, temperature and angle.
///
/// Force is a base in place of mass because mechanical engineers think in newtons.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Dimension([i16; 5]);

/// The dimensions that have a name in the language.
const NAMED: [(&str, Dimension); 19] = [
    ("number", Dimension::NUMBER),
    ("length", Dimension::LENGTH),
    ("force", Dimension::FORCE),
    ("time", Dimension::TIME),
    ("temperature_difference", Dimension::TEMPERATURE),
    ("angle", Dimension::ANGLE),
    ("stress", Dimension::STRESS),
    ("pressure", Dimension::STRESS),
    ("speed", Dimension::SPEED),
    ("area", Dimension::of(2, 0, 0)),
    ("volume", Dimension::of(3, 0, 0)),
    ("torque", Dimension::TORQUE),
    ("energy", Dimension::TORQUE),
    ("power", Dimension::POWER),
    ("mass", Dimension::MASS),
    ("density", Dimension::of(-4, 1, 2)),
    ("frequency", Dimension::FREQUENCY),
    ("angular_speed", Dimension::ANGULAR_SPEED),
    ("acceleration", Dimension::of(1, 0, -2)),
];

impl Dimension {
    pub(crate) const NUMBER: Self = Self([0; 5]);
    pub(crate) const LENGTH: Self = Self::of(1, 0, 0);
    pub(crate) const FORCE: Self = Self::of(0, 1, 0);
    pub(crate) const TIME: Self = Self::of(0, 0, 1);
    pub(crate) const TEMPERATURE: Self = Self([0, 0, 0, SIXTHS, 0]);
    pub(crate) const ANGLE: Self = Self([0, 0, 0, 0, SIXTHS]);
    pub(crate) const STRESS: Self = Self::of(-2, 1, 0);
    pub(crate) const SPEED: Self = Self::of(1, 0, -1);
    pub(crate) const TORQUE: Self = Self::of(1, 1, 0);
    pub(crate) const POWER: Self = Self::of(1, 1, -1);
    pub(crate) const MASS: Self = Self::of(-1, 1, 2);
    pub(crate) const FREQUENCY: Self = Self::of(0, 0, -1);
    pub(crate) const ANGULAR_SPEED: Self = Self([0, 0, -SIXTHS, 0, SIXTHS]);

    pub(super) const fn of(length: i16, force: i16, time: i16) -> Self {
        Self([length * SIXTHS, force * SIXTHS, time * SIXTHS, 0, 0])
    }

    /// The dimension of a product, unless an exponent overflows.
    pub(crate) fn times(self, other: Self) -> Option<Self> {
        self.map(|base, power| power.checked_add(other.0[base]))
    }

    /// The dimension of a quotient, unless an exponent overflows.
    pub(crate) fn over(self, other: Self) -> Option<Self> {
        self.map(|base, power| power.checked_sub(other.0[base]))
    }

    /// The dimension of a power, if all its exponents come out in halves and thirds.
    pub(crate) fn pow(self, exponent: f64) -> Option<Self> {
        self.map(|_, power| {
            let exact = f64::from(power) * exponent;
            let whole = (exact - exact.round()).abs() < 1e-9 && exact.abs() < f64::from(i16::MAX);
            whole.then(|| exact.round() as i16)
        })
    }

    fn map(self, change: impl Fn(usize, i16) -> Option<i16>) -> Option<Self> {
        let mut powers = self.0;
        for (base, power) in powers.iter_mut().enumerate() {
            *power = change(base, *power)?;
        }
        Some(Self(powers))
    }

    /// Writes the dimension as a product of `bases`, one for each exponent.
    pub(super) fn spell(self, bases: [&str; 5]) -> String {
        let side = |sign: i16| -> Vec<String> {
            [1, 0, 2, 3, 4]
                .into_iter()
                .filter(|&base| self.0[base].signum() == sign)
                .map(|base| raise(bases[base], self.0[base].unsigned_abs()))
                .collect()
        };
        let above = side(1);
        let below = side(-1);
        let above = if above.is_empty() {
            "1".into()
        } else {
            above.join("*")
        };
        std::iter::once(above)
            .chain(below)
            .collect::<Vec<_>>()
            .join("/")
    }
}

fn raise(base: &str, sixths: u16) -> String {
    match sixths {
        6 => base.into(),
        _ if sixths.is_multiple_of(3) => format!("{base}^{}", f64::from(sixths) / 6.0),
        _ if sixths.is_multiple_of(2) => format!("{base}^({}/3)", sixths / 2),
        _ => format!("{base}^({sixths}/6)"),
    }
}

impl fmt::Display for Dimension {
    /// Writes the dimension as a ruleset would: `stress`, `stress/length`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((name, _)) = NAMED.iter().find(|(_, named)| named == self) {
            return f.write_str(name);
        }
        let bases = ["length", "force", "time", "temperature_difference", "angle"];
        match self.over(Self::STRESS) {
            Some(rest) if self.0[1] == SIXTHS && self.0[0] < -SIXTHS => {
                match rest.spell(bases).strip_prefix('1') {
                    Some(divisors) => write!(f, "stress{divisors}"),
                    None => write!(f, "stress*{}", rest.spell(bases)),
                }
            }
            _ => f.write_str(&self.spell(bases)),
        }
    }
}

/// What a quantity measures.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Measure {
    /// An amount, which can be added and scaled.
    Amount(Dimension),
    /// A reading of a thermometer. Only the difference of two is an amount.
    Temperature,
}

impl Measure {
    /// Whether newtons are among its units, as they are for a stress, a torque or a power.
    pub(crate) fn involves_force(self) -> bool {
        matches!(self, Self::Amount(Dimension([_, force, ..])) if force != 0)
    }
    pub(crate) const NUMBER: Self = Self::Amount(Dimension::NUMBER);
    pub(crate) const LENGTH: Self = Self::Amount(Dimension::LENGTH);
    pub(crate) const ANGLE: Self = Self::Amount(Dimension::ANGLE);
    pub(crate) const FREQUENCY: Self = Self::Amount(Dimension::FREQUENCY);
    pub(crate) const ANGULAR_SPEED: Self = Self::Amount(Dimension::ANGULAR_SPEED);
    pub(crate) const TEMPERATURE_DIFFERENCE: Self = Self::Amount(Dimension::TEMPERATURE);

    /// Every measure that has a name in the language.
    pub(crate) fn named() -> impl Iterator<Item = (&'static str, Self)> {
        let amounts = NAMED
            .into_iter()
            .map(|(name, dimension)| (name, Self::Amount(dimension)));
        amounts.chain([("temperature", Self::Temperature)])
    }

    /// The measure of a difference between two such quantities.
    pub(crate) fn difference(self) -> Self {
        match self {
            Self::Temperature => Self::TEMPERATURE_DIFFERENCE,
            amount @ Self::Amount(_) => amount,
        }
    }

    /// The name with its article, for a sentence: `a length`, `an angle`.
    pub(crate) fn described(self) -> String {
        let name = self.to_string();
        match name.as_str() {
            "temperature_difference" => "a temperature difference".into(),
            "angular_speed" => "an angular speed".into(),
            _ if name.contains(['*', '/', '^']) => format!("a quantity of {name}"),
            _ if name.starts_with(['a', 'e']) => format!("an {name}"),
            _ => format!("a {name}"),
        }
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Amount(dimension) => dimension.fmt(f),
            Self::Temperature => f.write_str("temperature"),
        }
    }
}
