//! The settings of one dimension: its own overrides, then its style, then the header.

use super::database::Database;
use super::font;
use super::record::{Group, Record};

/// A dimension variable: its code in a style and in an override, and its name in the header.
#[derive(Clone, Copy)]
pub(super) struct Setting(i16, &'static str);

pub(super) const PATTERN: Setting = Setting(3, "$DIMPOST");
pub(super) const ALTERNATE_PATTERN: Setting = Setting(4, "$DIMAPOST");
pub(super) const SCALE: Setting = Setting(40, "$DIMSCALE");
pub(super) const ARROW_SIZE: Setting = Setting(41, "$DIMASZ");
pub(super) const ROUNDING: Setting = Setting(45, "$DIMRND");
pub(super) const PLUS: Setting = Setting(47, "$DIMTP");
/// The lower deviation with its sign reversed.
pub(super) const MINUS: Setting = Setting(48, "$DIMTM");
pub(super) const SHOW_TOLERANCE: Setting = Setting(71, "$DIMTOL");
pub(super) const SHOW_LIMITS: Setting = Setting(72, "$DIMLIM");
pub(super) const TEXT_HEIGHT: Setting = Setting(140, "$DIMTXT");
pub(super) const ALTERNATE_FACTOR: Setting = Setting(143, "$DIMALTF");
pub(super) const LENGTH_FACTOR: Setting = Setting(144, "$DIMLFAC");
/// Negative for a basic dimension, whose text is boxed.
pub(super) const GAP: Setting = Setting(147, "$DIMGAP");
pub(super) const ALTERNATE_ROUNDING: Setting = Setting(148, "$DIMALTRND");
pub(super) const SHOW_ALTERNATE: Setting = Setting(170, "$DIMALT");
pub(super) const ALTERNATE_DECIMALS: Setting = Setting(171, "$DIMALTD");
pub(super) const ANGLE_DECIMALS: Setting = Setting(179, "$DIMADEC");
pub(super) const DECIMALS: Setting = Setting(271, "$DIMDEC");
pub(super) const TOLERANCE_DECIMALS: Setting = Setting(272, "$DIMTDEC");
pub(super) const ALTERNATE_FORMAT: Setting = Setting(273, "$DIMALTU");
pub(super) const ALTERNATE_TOLERANCE_DECIMALS: Setting = Setting(274, "$DIMALTTD");
pub(super) const ANGLE_FORMAT: Setting = Setting(275, "$DIMAUNIT");
pub(super) const LENGTH_FORMAT: Setting = Setting(277, "$DIMLUNIT");
const TEXT_STYLE: Setting = Setting(340, "$DIMTXSTY");
const LEADER_ARROW: Setting = Setting(341, "$DIMLDRBLK");

pub(super) struct DimStyle<'a> {
    database: &'a Database<'a>,
    overrides: Vec<(i16, Group<'a>)>,
    style: Option<Record<'a>>,
}

impl<'a> DimStyle<'a> {
    pub(super) fn of(database: &'a Database<'a>, entity: Record<'a>) -> Self {
        let own = entity.parts(1001).filter(|data| data.kind() == "ACAD");
        let mut list = own
            .flat_map(Record::groups)
            .skip_while(|group| group.value.trim() != "DSTYLE")
            .skip(2)
            .take_while(|group| group.code != 1002);
        let overrides = std::iter::from_fn(|| Some((list.next()?.number()? as i16, list.next()?)));
        // LibreCAD keeps its settings in the header, whatever style it writes beside them.
        let styled =
            !database.signature.starts_with("dxfrw") || database.block_of(entity).is_some();
        Self {
            database,
            overrides: overrides.collect(),
            style: database
                .entry("DIMSTYLE", entity.name(3))
                .filter(|_| styled),
        }
    }

    fn get(&self, Setting(code, name): Setting) -> Option<Group<'a>> {
        let own = self.overrides.iter().rfind(|(own, _)| *own == code);
        match (own, self.style) {
            (Some((_, value)), _) => Some(*value),
            // A style leaves out what has its default value; the header has another style's.
            (None, Some(style)) => style.get(code),
            (None, None) => self.database.variable(name),
        }
    }

    pub(super) fn number(&self, setting: Setting) -> Option<f64> {
        self.get(setting)?.number()
    }

    pub(super) fn integer(&self, setting: Setting) -> Option<i32> {
        self.number(setting).map(|number| number as i32)
    }

    pub(super) fn is_on(&self, setting: Setting) -> bool {
        self.integer(setting).is_some_and(|value| value != 0)
    }

    pub(super) fn text(&self, setting: Setting) -> &'a str {
        self.get(setting).map_or("", |group| group.value)
    }

    /// The font of the dimension's text.
    pub(super) fn font(&self) -> &'a str {
        let style = self.entry(TEXT_STYLE, "STYLE");
        style.map_or("", font::of_style)
    }

    /// The block that a leader has for an arrowhead, unless it has the usual one.
    pub(super) fn leader_arrow(&self) -> Option<Record<'a>> {
        self.entry(LEADER_ARROW, "BLOCK_RECORD")
    }

    /// A style refers to a table's entry by its handle, and the header by its name.
    fn entry(&self, setting: Setting, table: &str) -> Option<Record<'a>> {
        let group = self.get(setting)?;
        match group.code {
            1..=9 => self.database.entry(table, group.value.trim_ascii()),
            _ => self.database.by_handle(group.value),
        }
    }

    /// The height of text or the length of an arrow, in drawing units.
    pub(super) fn size(&self, setting: Setting) -> f64 {
        let positive = |setting| self.number(setting).filter(|value| *value > 0.0);
        let usual = || self.database.variable(setting.1)?.number();
        positive(setting).or_else(usual).unwrap_or(2.5) * positive(SCALE).unwrap_or(1.0)
    }

    /// The first setting of the style that should be a number and is not.
    pub(super) fn damaged(&self) -> Option<Group<'a>> {
        self.style?.damaged()
    }
}
