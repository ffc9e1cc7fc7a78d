//! The unit symbols that are known, and their sizes by definition.

use std::f64::consts::PI;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::scale::UnitScale;
use super::{Dimension, Dimension as D};

/// The international inch and pound, and standard gravity, by definition.
const INCH: f64 = 0.0254;
const GRAVITY: f64 = 9.806_65;
const POUND: f64 = 0.453_592_37;
const PSI: f64 = POUND * GRAVITY / (INCH * INCH);

/// Units that take a prefix: their spellings, their power of ten, and their dimension.
const PREFIXED: [(&[&str], i32, Dimension); 11] = [
    (&["m", "м"], 0, D::LENGTH),
    (&["g", "г"], -3, D::MASS),
    (&["s", "с"], 0, D::TIME),
    (&["N", "Н"], 0, D::FORCE),
    (&["Pa", "Па"], 0, D::STRESS),
    (&["Nm", "Нм", "J", "Дж"], 0, D::TORQUE),
    (&["W", "Вт"], 0, D::POWER),
    (&["Hz", "Гц"], 0, D::FREQUENCY),
    (&["K", "К"], 0, D::TEMPERATURE),
    (&["rad", "рад"], 0, D::ANGLE),
    (&["L", "л"], -3, D::of(3, 0, 0)),
];

const PREFIXES: [(&[&str], i32); 12] = [
    (&[""], 0),
    (&["p", "п"], -12),
    (&["n", "н"], -9),
    (&["µ", "μ", "u", "мк"], -6),
    (&["m", "м"], -3),
    (&["c", "с"], -2),
    (&["d", "д"], -1),
    (&["h"], 2),
    (&["k", "к"], 3),
    (&["M", "М"], 6),
    (&["G", "Г"], 9),
    (&["T"], 12),
];

/// Units that take no prefix: their spellings, factor, power of ten, and dimension.
const PLAIN: [(&[&str], f64, i32, Dimension); 24] = [
    (&["in", "inch", "\""], 254.0, -4, D::LENGTH),
    (&["µin", "μin", "uin"], 254.0, -10, D::LENGTH),
    (&["thou", "mil"], 254.0, -7, D::LENGTH),
    (&["ft"], 3048.0, -4, D::LENGTH),
    (&["micron", "microns"], 1.0, -6, D::LENGTH),
    (&["min", "мин"], 60.0, 0, D::TIME),
    (&["h", "ч"], 3600.0, 0, D::TIME),
    (&["°", "º", "deg", "град"], PI / 180.0, 0, D::ANGLE),
    (&["turn"], 2.0 * PI, 0, D::ANGLE),
    (&["arcmin"], PI / 10_800.0, 0, D::ANGLE),
    (&["arcsec"], PI / 648_000.0, 0, D::ANGLE),
    (&["kgf", "кгс"], GRAVITY, 0, D::FORCE),
    (&["lbf"], POUND * GRAVITY, 0, D::FORCE),
    (&["kip"], POUND * GRAVITY, 3, D::FORCE),
    (&["lb"], POUND, 0, D::MASS),
    (&["tonne"], 1.0, 3, D::MASS),
    (&["psi"], PSI, 0, D::STRESS),
    (&["ksi"], PSI, 3, D::STRESS),
    (&["Msi"], PSI, 6, D::STRESS),
    (&["bar", "бар"], 1.0, 5, D::STRESS),
    (&["rpm"], 1.0 / 60.0, 0, D::FREQUENCY),
    (&["%"], 1.0, -2, D::NUMBER),
    (&["ppm"], 1.0, -6, D::NUMBER),
    // Counts, so that a feed in `mm/rev` or `mm/tooth` is a length.
    (&["rev", "tooth", "об", "зуб"], 1.0, 0, D::NUMBER),
];

/// Thermometer scales: their spellings, the size of a degree, and their zero in kelvin.
const THERMOMETERS: [(&[&str], f64, f64); 2] = [
    (&["°C", "℃", "°С", "ºC", "degC"], 1.0, 273.15),
    (&["°F", "℉", "ºF", "degF"], 5.0 / 9.0, 459.67 * 5.0 / 9.0),
];

/// The symbols that a hint offers for a mistyped one.
pub(crate) const COMMON: [&str; 22] = [
    "mm", "µm", "m", "nm", "in", "MPa", "GPa", "Pa", "ksi", "psi", "N", "kN", "s", "min", "h",
    "deg", "rad", "°C", "K", "kg", "rpm", "rev",
];

/// Every spelling of every unit, with each prefix that it takes. Of two meanings, the first holds.
static SYMBOLS: LazyLock<FxHashMap<String, (UnitScale, Dimension)>> = LazyLock::new(|| {
    let mut symbols = FxHashMap::default();
    let mut add = |prefix: &str, spellings: &[&str], factor, power, dimension| {
        for spelling in spellings {
            let size = (UnitScale { factor, power }, dimension);
            symbols.entry([prefix, spelling].concat()).or_insert(size);
        }
    };
    for (spellings, factor, power, dimension) in PLAIN {
        add("", spellings, factor, power, dimension);
    }
    for (spellings, factor, _) in THERMOMETERS {
        add("", spellings, factor, 0, D::TEMPERATURE);
    }
    for (prefixes, shift) in PREFIXES {
        for prefix in prefixes {
            for (spellings, power, dimension) in PREFIXED {
                add(prefix, spellings, 1.0, power + shift, dimension);
            }
        }
    }
    symbols
});

/// The size and dimension of one symbol. A thermometer's symbol counts as one degree.
pub(super) fn symbol(text: &str) -> Option<(UnitScale, Dimension)> {
    SYMBOLS.get(text).copied()
}

/// The zero of a thermometer's scale, in kelvin.
pub(super) fn thermometer_zero(text: &str) -> Option<f64> {
    THERMOMETERS
        .iter()
        .find(|unit| unit.0.contains(&text))
        .map(|unit| unit.2)
}

/// The units that a dimension is shown in, each with the SI size from which it takes over.
pub(super) fn customary(dimension: Dimension) -> &'static [(f64, &'static str)] {
    const BY_DIMENSION: [(Dimension, &[(f64, &str)]); 18] = [
        (D::LENGTH, &[(0.0, "µm"), (1e-3, "mm")]),
        (D::STRESS, &[(0.0, "MPa"), (1e10, "GPa")]),
        (D::FORCE, &[(0.0, "N"), (1e4, "kN")]),
        (D::TIME, &[(0.0, "s")]),
        (D::TEMPERATURE, &[(0.0, "K")]),
        (D::ANGLE, &[(0.0, "°")]),
        (D::SPEED, &[(0.0, "m/min")]),
        (D::TORQUE, &[(0.0, "N*m")]),
        (D::POWER, &[(0.0, "W"), (1e4, "kW")]),
        (D::MASS, &[(0.0, "kg")]),
        (D::FREQUENCY, &[(0.0, "Hz")]),
        (D::of(2, 0, 0), &[(0.0, "µm^2"), (1e-9, "mm^2")]),
        (D::of(3, 0, 0), &[(0.0, "mm^3")]),
        (D::of(4, 0, 0), &[(0.0, "mm^4")]),
        (D::of(-4, 1, 2), &[(0.0, "kg/m^3")]),
        (D::of(-3, 1, 0), &[(0.0, "MPa/µm")]),
        (D::of(-1, 1, 0), &[(0.0, "N/mm")]),
        (D::of(2, -1, 0), &[(0.0, "1/GPa")]),
    ];
    if dimension.pow(2.0) == Some(D::of(-3, 2, 0)) {
        return &[(0.0, "MPa*m^0.5")];
    }
    BY_DIMENSION
        .iter()
        .find(|entry| entry.0 == dimension)
        .map_or(&[], |entry| entry.1)
}
