//! The text that a dimension shows: its own words, with its measurement put in for `<>`.

use super::database::Database;
use super::dimstyle::{self, DimStyle};
use super::fragments::DIAMETERS;
use super::geometry::{self, DimensionKind};
use super::lettering::{self, Lettering};
use super::markup::{self, TextLine};
use super::numbers::{self, Numeral, numerals};
use super::record::Record;
use super::walk::{InsertScope, walk};

const MEASUREMENT: &str = "<>";
/// The decimals of a style that does not give them.
const DEFAULT_DECIMALS: i32 = 4;

// Values of `DIMLUNIT`.
const ENGINEERING: i32 = 3;
const ARCHITECTURAL: i32 = 4;
const FRACTIONAL: i32 = 5;

// Values of `DIMAUNIT`.
const MINUTES: i32 = 1;
const GRADIANS: i32 = 2;
const RADIANS: i32 = 3;

pub(super) struct DimensionText<'a> {
    database: &'a Database<'a>,
    entity: Record<'a>,
    style: DimStyle<'a>,
    pub(super) kind: DimensionKind,
    /// What lengths are multiplied by before they are shown.
    pub(super) factor: f64,
    /// The measurement before it is rounded, in the unit shown or in degrees.
    pub(super) exact: Option<f64>,
}

/// What a dimension says.
pub(super) struct Wording {
    pub(super) lines: Vec<TextLine>,
    /// Whether its number is typed text rather than the measurement.
    pub(super) typed: bool,
}

impl<'a> DimensionText<'a> {
    /// Fails with the reason why the dimension cannot be read.
    pub(super) fn new(
        database: &'a Database<'a>,
        entity: Record<'a>,
        paper: bool,
    ) -> Result<Self, String> {
        let style = DimStyle::of(database, entity);
        if let Some(damaged) = entity.damaged().or_else(|| style.damaged()) {
            let line = database.source.at(damaged.span).line();
            return Err(format!(
                "`{}` on line {line} is not a number",
                damaged.value.trim()
            ));
        }
        let kind = DimensionKind::of(entity)
            .ok_or_else(|| format!("`{}` is not a known type of dimension", entity.name(70)))?;
        // A negative factor holds only in a layout.
        let factor = style.number(dimstyle::LENGTH_FACTOR);
        let factor = factor
            .filter(|f| *f > 0.0 || (*f < 0.0 && paper))
            .map_or(1.0, f64::abs);
        let shown = |value: f64| {
            if kind.is_angle() {
                value.to_degrees()
            } else {
                value * factor
            }
        };
        let exact = geometry::measure(entity)
            .map(shown)
            .filter(|exact| exact.is_finite());
        Ok(Self {
            database,
            entity,
            style,
            kind,
            factor,
            exact,
        })
    }

    pub(super) fn is_basic(&self) -> bool {
        self.style
            .number(dimstyle::GAP)
            .is_some_and(|gap| gap < 0.0)
    }

    /// Whether it is shown in feet and inches, whatever the drawing's unit.
    pub(super) fn is_in_inches(&self) -> bool {
        matches!(
            self.style.integer(dimstyle::LENGTH_FORMAT),
            Some(ENGINEERING | ARCHITECTURAL)
        )
    }

    /// Fails with the reason why there is no telling.
    pub(super) fn wording(&self) -> Result<Wording, String> {
        let typed = |lines| Ok(Wording { lines, typed: true });
        let own = self.own_text();
        let Some((before, after)) = own.split_once(MEASUREMENT) else {
            // A lone space suppresses the text, though some exporters still draw it.
            return typed(if own.trim().is_empty() {
                self.drawn()
            } else {
                self.lines(own)
            });
        };
        let drawn = self.drawn();
        let printed = lettering::plain(&drawn).join(" ");
        let Some(value) = self.exact.and_then(|exact| self.rounded(exact, &printed)) else {
            if drawn.is_empty() {
                return Err("the dimension has no points to measure between".into());
            }
            return typed(drawn);
        };
        let after = after.replace("[]", "");
        let text = format!("{before}{}{after}", self.measurement(value, before));
        let lines = self.lines(&text);
        // Some exporters draw a tolerance without storing it in the style.
        let is_toleranced = |text: &str| text.contains(['±', '+', '-', '−']);
        let lost = is_toleranced(&printed) && !is_toleranced(&lettering::plain(&lines).concat());
        if lost && self.is_decimal() && self.kind != DimensionKind::Ordinate {
            return typed(drawn);
        }
        Ok(Wording {
            lines,
            typed: false,
        })
    }

    /// Whether the style adds a tolerance with more digits than it prints.
    pub(super) fn hides_digits(&self) -> bool {
        let (Some(deviations), Some(decimals)) = (
            self.deviations(),
            self.style.integer(dimstyle::TOLERANCE_DECIMALS),
        ) else {
            return false;
        };
        let rounded = |value| numbers::round_to(value, step(decimals));
        let hidden = |value: &f64| (rounded(*value) - value).abs() > 1e-9;
        self.own_text().contains(MEASUREMENT) && self.is_decimal() && deviations.iter().any(hidden)
    }

    fn own_text(&self) -> &'a str {
        let own = self.entity.get(1).map(|text| text.value);
        own.filter(|own| !own.is_empty()).unwrap_or(MEASUREMENT)
    }

    fn lines(&self, raw: &str) -> Vec<TextLine> {
        markup::formatted(raw, "", self.style.size(dimstyle::TEXT_HEIGHT))
    }

    /// The text in the dimension's block, which is what a CAD system prints.
    fn drawn(&self) -> Vec<TextLine> {
        let mut lines = Vec::new();
        if let Some(block) = self.database.block_of(self.entity) {
            _ = walk(
                self.database,
                &block.entities,
                InsertScope::default(),
                &mut |placed| {
                    let text = Lettering::of(self.database, placed.entity);
                    lines.extend(text.into_iter().flat_map(|text| text.lines));
                    Ok(())
                },
            );
        }
        lines.retain(|line| !line.runs.is_empty());
        lines
    }

    fn is_decimal(&self) -> bool {
        if self.kind.is_angle() {
            return !self.style.is_on(dimstyle::ANGLE_FORMAT);
        }
        !self.is_in_inches() && self.style.integer(dimstyle::LENGTH_FORMAT) != Some(FRACTIONAL)
    }

    /// The measurement as it is shown, or nothing if the `printed` text shows another number.
    fn rounded(&self, exact: f64, printed: &str) -> Option<f64> {
        let rounding = self.style.number(dimstyle::ROUNDING);
        let rounding = rounding.filter(|step| *step > 0.0 && !self.kind.is_angle());
        let coarse = rounding.map_or(exact, |step| numbers::round_to(exact, step));
        let styled = numbers::round_to(coarse, self.step());

        let mut printed = numerals(printed).peekable();
        if !self.is_decimal() || printed.peek().is_none() {
            return Some(styled);
        }
        if let Some([upper, _]) = self.deviations()
            && self.style.is_on(dimstyle::SHOW_LIMITS)
        {
            let shows_limit =
                |numeral: Numeral| numeral.shows(coarse + upper) || numeral.shows(styled + upper);
            return printed.any(shows_limit).then_some(styled);
        }
        // Not every exporter stores the precision that it prints with.
        let candidates = printed.filter(|numeral| numeral.shows(coarse));
        let off = |value: &f64| (value - styled).abs();
        candidates
            .map(|numeral| numeral.value)
            .min_by(|a, b| off(a).total_cmp(&off(b)))
    }

    /// What 1 in the last place shown is worth.
    fn step(&self) -> f64 {
        let decimals = |setting| {
            self.style
                .integer(setting)
                .filter(|decimals| *decimals >= 0)
        };
        let plain = decimals(dimstyle::DECIMALS).unwrap_or(DEFAULT_DECIMALS);
        if self.kind.is_angle() {
            let decimals = decimals(dimstyle::ANGLE_DECIMALS).unwrap_or(plain);
            return match (self.style.integer(dimstyle::ANGLE_FORMAT), decimals) {
                (Some(MINUTES), 1 | 2) => 1.0 / 60.0,
                (Some(MINUTES), 3..) => 1.0 / 3600.0,
                _ => step(decimals) * self.tolerance_unit(),
            };
        }
        match self.style.integer(dimstyle::LENGTH_FORMAT) {
            Some(ARCHITECTURAL | FRACTIONAL) => 0.5f64.powi(plain.min(8)),
            // Limits are printed with the decimals of the tolerance.
            _ if self.style.is_on(dimstyle::SHOW_LIMITS) => {
                step(decimals(dimstyle::TOLERANCE_DECIMALS).unwrap_or(plain))
            }
            _ => step(plain),
        }
    }

    /// The unit of the style's tolerances, in the unit of `exact`.
    fn tolerance_unit(&self) -> f64 {
        match self
            .style
            .integer(dimstyle::ANGLE_FORMAT)
            .filter(|_| self.kind.is_angle())
        {
            Some(GRADIANS) => 0.9,
            Some(RADIANS) => 1f64.to_degrees(),
            _ => 1.0,
        }
    }

    /// The upper and lower deviations, where the style shows them or the limits that they give.
    fn deviations(&self) -> Option<[f64; 2]> {
        let value = |setting| self.style.number(setting).unwrap_or(0.0) * self.tolerance_unit();
        let shown = [dimstyle::SHOW_TOLERANCE, dimstyle::SHOW_LIMITS].map(|s| self.style.is_on(s));
        shown
            .contains(&true)
            .then(|| [value(dimstyle::PLUS), -value(dimstyle::MINUS)])
    }

    /// What stands for `<>` after the text `before`, in the MTEXT format.
    fn measurement(&self, value: f64, before: &str) -> String {
        let is_angle = self.kind.is_angle();
        let degree = if is_angle { "°" } else { "" };
        let pattern = if is_angle {
            ""
        } else {
            self.style.text(dimstyle::PATTERN)
        };
        let (prefix, suffix) = pattern.split_once(MEASUREMENT).unwrap_or(("", pattern));
        let before = lettering::plain(&self.lines(before)).concat();
        // A prefix replaces the usual sign, and a sign that was typed is not repeated.
        let prefix = match (self.kind, prefix) {
            (DimensionKind::Diameter, "")
                if !before.ends_with(DIAMETERS) && !before.ends_with(['M', 'М']) =>
            {
                "Ø"
            }
            (DimensionKind::Radius, "") if !before.ends_with('R') => "R",
            _ => prefix,
        };
        let number = |value: f64| numbers::write(value) + degree;
        let signed = |value: f64| if value > 0.0 { "+" } else { "" }.to_owned() + &number(value);
        let tolerance = match self.deviations() {
            Some([upper, lower]) if upper == -lower && upper >= 0.0 => {
                format!(" ±{}", number(upper))
            }
            Some([upper, lower]) => format!(r"\S{}^{};", signed(upper), signed(lower)),
            None => String::new(),
        };
        format!("{prefix}{}{suffix}{tolerance}", number(value))
    }
}

fn step(decimals: i32) -> f64 {
    0.1f64.powi(decimals.clamp(0, 8))
}
