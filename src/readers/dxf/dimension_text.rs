//! The text that a dimension shows: its own words, with its measurement put in for `<>`.

use super::database::Database;
use kurbo::{Affine, Rect, Vec2};

use super::dimstyle::{self, DimStyle, Setting};
use super::geometry::{self, DimensionKind, Geometry};
use super::lettering::{self, Lettering};
use super::markup::{self, TextLine};
use super::plane::{self, Plane};
use super::record::Record;
use super::walk::{InsertScope, Walker};
use crate::readers::numeral::{self, Numeral, numerals};

pub(super) const DIAMETERS: [char; 7] = ['Ø', 'ø', '⌀', '∅', 'φ', 'Φ', 'Ф'];

/// The settings for one of the two units that a dimension may show.
struct UnitSettings {
    /// What stands for the measurement in a text.
    placeholder: &'static str,
    pattern: Setting,
    rounding: Setting,
    decimals: Setting,
    tolerance_decimals: Setting,
    format: Setting,
}

const PRIMARY: UnitSettings = UnitSettings {
    placeholder: "<>",
    pattern: dimstyle::PATTERN,
    rounding: dimstyle::ROUNDING,
    decimals: dimstyle::DECIMALS,
    tolerance_decimals: dimstyle::TOLERANCE_DECIMALS,
    format: dimstyle::LENGTH_FORMAT,
};

const ALTERNATE: UnitSettings = UnitSettings {
    placeholder: "[]",
    pattern: dimstyle::ALTERNATE_PATTERN,
    rounding: dimstyle::ALTERNATE_ROUNDING,
    decimals: dimstyle::ALTERNATE_DECIMALS,
    tolerance_decimals: dimstyle::ALTERNATE_TOLERANCE_DECIMALS,
    format: dimstyle::ALTERNATE_FORMAT,
};

/// The decimals of a style that does not give them.
const DEFAULT_DECIMALS: i32 = 4;

// Values of `DIMLUNIT`.
const ENGINEERING: i32 = 3;
const ARCHITECTURAL: i32 = 4;
const FRACTIONAL: i32 = 5;
// `DIMALTU` has these two as well.
const ARCHITECTURAL_UNSTACKED: i32 = 6;
const FRACTIONAL_UNSTACKED: i32 = 7;

// Values of `DIMAUNIT`.
const MINUTES: i32 = 1;
const GRADIANS: i32 = 2;
const RADIANS: i32 = 3;

pub(super) struct DimensionText<'a> {
    database: &'a Database<'a>,
    entity: Record<'a>,
    style: DimStyle<'a>,
    settings: &'static UnitSettings,
    /// What converts lengths to the alternate unit, if the text shows only that.
    pub(super) alternate_factor: Option<f64>,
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
        let alternate_factor = style
            .number(dimstyle::ALTERNATE_FACTOR)
            .filter(|_| !kind.is_angle() && shows_only_alternate(&style, entity));
        let shown = |value: f64| {
            if kind.is_angle() {
                value.to_degrees()
            } else {
                value * factor * alternate_factor.unwrap_or(1.0)
            }
        };
        let exact = geometry::measure(entity)
            .map(shown)
            .filter(|exact| exact.is_finite());
        Ok(Self {
            database,
            entity,
            style,
            settings: alternate_factor.map_or(&PRIMARY, |_| &ALTERNATE),
            alternate_factor,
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
        matches!(self.length_format(), Some(ENGINEERING | ARCHITECTURAL))
    }

    fn length_format(&self) -> Option<i32> {
        self.style
            .integer(self.settings.format)
            .map(|format| match format {
                ARCHITECTURAL_UNSTACKED if self.alternate_factor.is_some() => ARCHITECTURAL,
                FRACTIONAL_UNSTACKED if self.alternate_factor.is_some() => FRACTIONAL,
                format => format,
            })
    }

    /// Fails with the reason why there is no telling.
    pub(super) fn wording(&self) -> Result<Wording, String> {
        let typed = |lines| Ok(Wording { lines, typed: true });
        let own = self.own_text();
        let Some((before, after)) = own.split_once(self.settings.placeholder) else {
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
        let text = format!("{before}{}{after}", self.measurement(value, before));
        let lines = self.lines(&text);
        // Some exporters draw a tolerance without storing it in the style.
        let is_toleranced = |text: &str| text.contains(['±', '+', '-', '−']);
        let lost = is_toleranced(&printed) && !is_toleranced(&lettering::plain(&lines).concat());
        if lost && self.is_decimal() && self.kind != DimensionKind::Ordinate {
            return typed(drawn);
        }
        // A measurement that is struck out leaves only what was typed beside it.
        let marked = format!("{before}{}{after}", PRIMARY.placeholder);
        let is_struck = |line: &TextLine| line.struck().contains(PRIMARY.placeholder);
        let typed = self.lines(&marked).iter().any(is_struck);
        Ok(Wording { lines, typed })
    }

    /// Whether the style adds a tolerance with more digits than it prints.
    pub(super) fn hides_digits(&self) -> bool {
        let (Some(deviations), Some(decimals)) = (
            self.deviations(),
            self.style.integer(self.settings.tolerance_decimals),
        ) else {
            return false;
        };
        let rounded = |value| numeral::round_to(value, step(decimals));
        let hidden = |value: &f64| (rounded(*value) - value).abs() > 1e-9;
        let is_measured = self.own_text().contains(self.settings.placeholder);
        is_measured && self.is_decimal() && deviations.iter().any(hidden)
    }

    fn own_text(&self) -> &'a str {
        let own = self.entity.get(1).map(|text| text.value);
        own.filter(|own| !own.is_empty())
            .unwrap_or(PRIMARY.placeholder)
    }

    fn lines(&self, raw: &str) -> Vec<TextLine> {
        // The alternate measurement only repeats the size beside it.
        let raw = raw.replace(ALTERNATE.placeholder, "");
        markup::formatted(
            &raw,
            self.style.font(),
            self.style.size(dimstyle::TEXT_HEIGHT),
        )
    }

    /// The texts in the dimension's block, which is what a CAD system prints.
    fn drawn_texts(&self) -> Vec<Lettering> {
        let block = self.database.block_of(self.entity);
        let entities = block.map_or(&[][..], |block| &block.entities);
        let mut texts = Vec::new();
        Walker::new(self.database).walk(entities, InsertScope::default(), |placed| {
            if let Some(mut text) = Lettering::of(self.database, placed.entity) {
                text.place = placed.scope.to_sheet * text.place;
                texts.push(text);
            }
        });
        texts
    }

    fn drawn(&self) -> Vec<TextLine> {
        let lines = self.drawn_texts().into_iter().flat_map(|text| text.lines);
        lines.filter(|line| !line.runs.is_empty()).collect()
    }

    /// From a frame with the middle of the text at its origin and capitals 1 high, to the
    /// coordinates of the entity's block.
    pub(super) fn place(&self) -> Affine {
        self.drawn_place().unwrap_or_else(|| self.styled_place())
    }

    fn drawn_place(&self) -> Option<Affine> {
        let mut texts = self.drawn_texts();
        texts.retain(|text| !text.plain().is_empty());
        let first = texts.first()?.place;
        let in_first =
            |text: &Lettering| (first.inverse() * text.place).transform_rect_bbox(text.bounds());
        let bounds: Rect = texts
            .iter()
            .map(in_first)
            .reduce(|all, one| all.union(one))?;
        let shift = self.entity.point(12).unwrap_or_default().to_vec2();
        let place = first.pre_translate(bounds.center().to_vec2());
        Some(place.then_translate(shift)).filter(Affine::is_finite)
    }

    fn styled_place(&self) -> Affine {
        let direction = match Geometry::of(self.entity) {
            Some(Geometry::Linear { along, .. }) if along.is_finite() => along,
            Some(Geometry::Diameter { ends: [a, b] }) => b - a,
            _ => Vec2::ZERO,
        };
        // Text reads from the bottom or from the right.
        let reads_backwards = direction.x < -1e-9 || (direction.x < 1e-9 && direction.y < 0.0);
        let angle = if reads_backwards {
            -direction
        } else {
            direction
        }
        .angle();
        let on_line = || Plane::of(self.entity).point(self.entity, 10);
        let middle = self.entity.point(11).or_else(on_line).unwrap_or_default();
        let height = self.style.size(dimstyle::TEXT_HEIGHT);
        plane::to_world(self.entity) * lettering::frame(middle, angle, height)
    }

    fn is_decimal(&self) -> bool {
        if self.kind.is_angle() {
            return !self.style.is_on(dimstyle::ANGLE_FORMAT);
        }
        !self.is_in_inches() && self.length_format() != Some(FRACTIONAL)
    }

    /// The measurement as it is shown, or nothing if the `printed` text shows another number.
    fn rounded(&self, exact: f64, printed: &str) -> Option<f64> {
        let rounding = self.style.number(self.settings.rounding);
        let rounding = rounding.filter(|step| *step > 0.0 && !self.kind.is_angle());
        let coarse = rounding.map_or(exact, |step| numeral::round_to(exact, step));
        let styled = numeral::round_to(coarse, self.step());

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
        let plain = decimals(self.settings.decimals).unwrap_or(DEFAULT_DECIMALS);
        if self.kind.is_angle() {
            let decimals = decimals(dimstyle::ANGLE_DECIMALS).unwrap_or(plain);
            return match (self.style.integer(dimstyle::ANGLE_FORMAT), decimals) {
                (Some(MINUTES), 1 | 2) => 1.0 / 60.0,
                (Some(MINUTES), 3..) => 1.0 / 3600.0,
                _ => step(decimals) * self.tolerance_unit(),
            };
        }
        match self.length_format() {
            Some(ARCHITECTURAL | FRACTIONAL) => 0.5f64.powi(plain.min(8)),
            // Limits are printed with the decimals of the tolerance.
            _ if self.style.is_on(dimstyle::SHOW_LIMITS) => {
                step(decimals(self.settings.tolerance_decimals).unwrap_or(plain))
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
            _ => self.alternate_factor.unwrap_or(1.0),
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
            self.style.text(self.settings.pattern)
        };
        let (prefix, suffix) = pattern
            .split_once(self.settings.placeholder)
            .unwrap_or(("", pattern));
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
        let number = |value: f64| numeral::write(value) + degree;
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

/// Whether the text has the alternate measurement, and no other size.
fn shows_only_alternate(style: &DimStyle, entity: Record) -> bool {
    let own = entity.name(1);
    let Some((before, _)) = own.split_once(ALTERNATE.placeholder) else {
        return false;
    };
    let before = lettering::plain(&markup::formatted(before, "", 1.0)).concat();
    // In `2X []` the number is a count.
    let after_count = before.rsplit(['x', 'X', '×']).next().unwrap_or_default();
    let has_size = after_count.contains(char::is_numeric);
    style.is_on(dimstyle::SHOW_ALTERNATE) && !own.contains(PRIMARY.placeholder) && !has_size
}

fn step(decimals: i32) -> f64 {
    0.1f64.powi(decimals.clamp(0, 8))
}
