//! The unit of a drawing's bare lengths.

use super::database::Database;
use crate::base::source::Diagnostic;
use crate::readers::callout::LengthUnit;
use crate::readers::reading::Hints;

const OVERRIDE: &str = "pass `--units mm` or `--units in` to say which";

/// The drawing's unit, and a warning if it was assumed or is a surprising one for a part.
pub(super) fn unit(database: &Database, hints: &Hints) -> (LengthUnit, Option<Diagnostic>) {
    if let Some(unit) = hints.units {
        return (unit, None);
    }
    let code = |name| Some(database.variable(name)?.number()? as i32);
    let other = |symbol, metres| Some(LengthUnit { symbol, metres });
    let stated = match code("$INSUNITS") {
        Some(1) => return (LengthUnit::INCH, None),
        Some(4) => return (LengthUnit::MILLIMETRE, None),
        Some(2) => other("ft", 0.3048),
        Some(5) => other("cm", 1e-2),
        Some(6) => other("m", 1.0),
        Some(9) => other("mil", 25.4e-6),
        Some(13) => other("µm", 1e-6),
        Some(14) => other("dm", 0.1),
        _ => None,
    };
    if let (None, Some(unit)) = (stated, hints.default_units) {
        return (unit, None);
    }
    let (unit, reason) = match (stated, code("$INSUNITS"), code("$MEASUREMENT")) {
        (Some(unit), ..) => (unit, "states an unusual unit"),
        (None, Some(1..), _) => (
            LengthUnit::MILLIMETRE,
            "states a unit that no part is drawn in",
        ),
        (None, _, Some(0)) => (LengthUnit::INCH, "states no unit and has imperial settings"),
        _ => (LengthUnit::MILLIMETRE, "states no unit"),
    };
    let message = format!(
        "the drawing {reason}, so its lengths were read in `{}`",
        unit.symbol
    );
    let place = database.variable("$INSUNITS").map(|group| group.span);
    let warning = Diagnostic::warning(message).with_help(OVERRIDE);
    (
        unit,
        Some(warning.at(database.source.at(place.unwrap_or_default()))),
    )
}

/// The unit that a factor converts lengths to, if it is not a scale but a change of unit.
pub(super) fn converted(unit: LengthUnit, factor: f64) -> Option<LengthUnit> {
    let converts_to = |to: &LengthUnit| (factor * to.metres / unit.metres - 1.0).abs() < 1e-3;
    let usual = [LengthUnit::MILLIMETRE, LengthUnit::INCH];
    usual.into_iter().find(converts_to)
}
