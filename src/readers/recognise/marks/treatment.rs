//! Decides whether a text is read as a callout, listed as unread, or set aside.

use std::cell::LazyCell;

use kurbo::{Point, Rect, Size as Extent};

use super::candidates::LooseText;
use super::dimension_lines::{Guide, Scales, Stance};
use super::survey::Survey;
use super::tables::{TableKind, Tables, is_zone_mark};
use crate::readers::callout::{self, Callout, Context, Expected, Role, Shape, Size};
use crate::readers::recognise::ink::{Enclosure, Hand, ring_radius};
use crate::readers::recognise::mark::Aside;
use crate::readers::recognise::text::vocabulary::NoteTopic;
use crate::readers::recognise::text::{Phrase, UNKNOWN, spelling};

const GARBLED: &str = "its font does not say which letters it has; export the drawing with its fonts \
    embedded, or as DXF";

/// What is done with a text.
pub(super) enum Treatment {
    Read(Expected),
    Unread(&'static str),
    SetAside(Aside),
    /// It has no number in it.
    Pass,
}

impl LooseText<'_> {
    /// Its line with arrows. A span that is not to scale makes it a size, but does not say of what.
    pub(super) fn guide(&self, scales: &Scales) -> Option<Guide> {
        let is_to_scale = |guide: &&Guide| {
            self.number_and_span(guide)
                .is_some_and(|(number, span)| scales.confirm(number, span))
        };
        if let Some(guide) = self.guides.iter().find(is_to_scale) {
            return Some(guide.clone());
        }
        let mut guide = self
            .guides
            .first()
            .filter(|it| !it.heads.is_empty())?
            .clone();
        let rivals = self
            .guides
            .iter()
            .filter(|it| it.span.is_some() && it.line == guide.line);
        if rivals.count() > 1 {
            guide.heads.clear();
        }
        Some(guide)
    }

    pub(super) fn treatment(
        &self,
        survey: &Survey,
        tables: &Tables,
        guide: Option<&Guide>,
    ) -> Treatment {
        let text = self.text.as_str();
        let looks_like_callout = LazyCell::new(|| callout::looks_like_callout(text));
        if !text.contains(|c: char| c.is_ascii_digit()) && (guide.is_none() || !*looks_like_callout)
        {
            let is_garbled = guide.is_some() && text.contains(UNKNOWN);
            return if is_garbled {
                Treatment::Unread(GARBLED)
            } else {
                Treatment::Pass
            };
        }
        let is_dimension = guide.is_some_and(|it| it.span.is_some());
        let is_by_title_block = guide.is_none()
            && tables.is_by_title_block(self.phrase.centre(), 0.8 * self.phrase.axes.height);
        match tables.kind(self.at) {
            _ if is_dimension => {}
            _ if is_zone_mark(survey.linework, self.phrase) => {
                return Treatment::SetAside(Aside::ZoneMark);
            }
            Some(TableKind::TitleBlock) => return Treatment::SetAside(Aside::TitleBlock),
            Some(TableKind::PartsList) => return Treatment::SetAside(Aside::PartsList),
            Some(TableKind::Holes) if *looks_like_callout && !spelling::is_deviation(text) => {
                return Treatment::Read(Expected::Anything);
            }
            Some(TableKind::Holes) => return Treatment::SetAside(Aside::Table),
            Some(TableKind::Other) if guide.is_none() => return self.in_table(*looks_like_callout),
            _ if is_by_title_block && !text.contains(spelling::DIAMETERS) => {
                return Treatment::SetAside(Aside::TitleBlock);
            }
            _ => {}
        }
        let is_in_ring = || {
            ring_radius(
                survey.linework,
                self.phrase.axes,
                self.phrase.bounds.center(),
                0.6..=2.6,
            )
            .is_some()
        };
        if text.len() <= 5
            && !text.contains(['.', ','])
            && !is_dimension
            && !*looks_like_callout
            && is_in_ring()
        {
            return Treatment::SetAside(Aside::ItemNumber);
        }
        if is_view_label(text) {
            return Treatment::SetAside(Aside::ViewLabel);
        }
        if spelling::is_deviation(text) && !spelling::is_number(text) {
            return self.lone_deviation(survey, guide);
        }
        if self.has_stray_deviation(survey) {
            return Treatment::Unread("a deviation stands by it that cannot be joined to it");
        }
        if spelling::value(text).is_some() && (is_dimension || !text.ends_with('.')) {
            return self.bare_number(survey, guide);
        }
        let words = spelling::long_words(text);
        match guide {
            Some(_) if is_dimension && (words == 0 || *looks_like_callout) => {
                Treatment::Read(Expected::Size)
            }
            _ if *looks_like_callout => Treatment::Read(Expected::Anything),
            // A leader may name a standard, as in `GB1096-79`.
            Some(_) if words == 0 && !spelling::is_designation(text) => {
                Treatment::Read(Expected::Size)
            }
            None if words == 0 && (self.starts_like_size() || text.contains(UNKNOWN)) => {
                Treatment::Read(Expected::Size)
            }
            _ => Treatment::SetAside(Aside::Note),
        }
    }

    /// Whether a text that was put together from letters opens with a decimal number.
    fn starts_like_size(&self) -> bool {
        let first = self.text.split([' ', '/']).next().unwrap_or_default();
        let is_decimal = first.trim_end_matches('.').contains(['.', ',']);
        self.phrase.entity.is_none() && is_decimal && spelling::is_plain_size(first)
    }

    /// A table of holes has callouts. Other tables have limits of gears, or general tolerances.
    fn in_table(&self, looks_like_callout: bool) -> Treatment {
        if !looks_like_callout {
            return Treatment::SetAside(Aside::Table);
        }
        let first = callout::try_parse(&self.text, &Context::default())
            .and_then(|it| it.into_iter().next());
        match first {
            _ if self.text.contains(spelling::DIAMETERS) => Treatment::Read(Expected::Anything),
            Some(Callout::Thread(_)) => Treatment::Read(Expected::Anything),
            Some(Callout::Size(size)) if !is_bare(&size) && size.shape == Shape::Linear => {
                Treatment::Unread("it stands in a table, which does not say what it measures")
            }
            _ => Treatment::SetAside(Aside::Table),
        }
    }

    fn lone_deviation(&self, survey: &Survey, guide: Option<&Guide>) -> Treatment {
        let around = self.phrase.bounds.inflate(3.0, 2.6);
        let is_size = |(at, it): (usize, &Phrase)| {
            at != self.at
                && it.has_digit()
                && !spelling::is_deviation(&it.text)
                && spelling::long_words(&it.text) == 0
        };
        let reach = self.phrase.axes.box_on_sheet(around.inflate(3.0, 0.0));
        let is_by_size = survey.phrases.near(self.phrase.axes, around).any(is_size)
            || survey
                .scene
                .dimensions
                .iter()
                .any(|it| reach.contains(it.place * Point::ORIGIN));
        if is_by_size || guide.is_some_and(|it| it.span.is_some()) {
            Treatment::Unread("this deviation cannot be joined to a size")
        } else {
            Treatment::SetAside(Aside::LoneDeviation)
        }
    }

    /// Half a tolerance would be a misreading.
    fn has_stray_deviation(&self, survey: &Survey) -> bool {
        let own = self.phrase.bounds;
        let has_one_deviation = self.text.contains(['+', '-', '−']) && !self.text.contains('/');
        let reach = if has_one_deviation { 2.2 } else { 0.9 };
        let around = Rect::new(own.center().x, own.y0 - reach, own.x1 + 0.8, own.y1 + reach);
        let is_stray = |(at, it): (usize, &Phrase)| {
            let is_smaller = it.axes.height < 0.85 * self.phrase.axes.height
                && spelling::value(&it.text).is_some_and(|it| it < 1.0);
            let is_deviation =
                spelling::is_deviation(&it.text) && it.text.starts_with(spelling::SIGNS);
            at != self.at
                && !it.shares_entity(self.phrase)
                && !survey.is_claimed(at)
                && it.axes.reads_like(self.phrase.axes)
                && (is_deviation || is_smaller)
        };
        survey.phrases.near(self.phrase.axes, around).any(is_stray) && self.number().is_some()
    }

    fn bare_number(&self, survey: &Survey, guide: Option<&Guide>) -> Treatment {
        let is_whole = !self.text.contains(['.', ',']);
        let may_be_item = is_whole && self.text.len() <= 3;
        let stands = |stance| self.guides.iter().any(|it| it.stance == stance);
        let is_dimension = guide.is_some_and(|it| it.span.is_some());
        let is_in_margin = !survey.linework.bounds.contains(self.phrase.centre());
        // A file that keeps its dimensions whole has no sizes among its loose whole numbers.
        let is_loose_text = self.phrase.entity.is_some()
            && (guide.is_none() || !survey.scene.dimensions.is_empty());
        if spelling::value(&self.text) == Some(0.0) && stands(Stance::InLine) {
            return Treatment::SetAside(Aside::Origin);
        }
        match guide {
            Some(_) if is_dimension => Treatment::Read(Expected::Size),
            None if may_be_item && is_in_margin => Treatment::SetAside(Aside::ZoneMark),
            _ if may_be_item && is_loose_text => Treatment::SetAside(Aside::ItemNumber),
            _ if !may_be_item && is_in_frame(survey, self.phrase) => {
                Treatment::Unread("it stands in a frame whose symbol cannot be made out")
            }
            Some(_) if !may_be_item && !is_loose_text => Treatment::Read(Expected::Size),
            _ if self.phrase.entity.is_some() || is_in_margin => Treatment::SetAside(Aside::Note),
            None if stands(Stance::InLine) || is_boxed(survey, self.phrase) => {
                Treatment::Read(Expected::Size)
            }
            None if may_be_item && self.is_on_shelf() => Treatment::SetAside(Aside::ItemNumber),
            _ => Treatment::Unread("this number has no dimension line with two arrows"),
        }
    }

    pub(super) fn is_item_on_leader(&self, guide: Option<&Guide>) -> bool {
        let is_leader = |it: &Guide| it.span.is_none() && it.stance == Stance::Over;
        self.text.parse::<u8>().is_ok() && guide.is_some_and(is_leader)
    }

    /// An item number stands on a line little longer than itself.
    fn is_on_shelf(&self) -> bool {
        let longest = (self.phrase.bounds.width() + 4.0) * self.phrase.axes.height;
        self.guides
            .iter()
            .any(|it| it.stance == Stance::Over && it.line.length() < longest)
    }
}

/// `A-A (2:1)` or `SCALE 1 : 5`.
fn is_view_label(text: &str) -> bool {
    let is_ratio = text.split_once(':').is_some_and(|(before, after)| {
        before.trim_end().ends_with(char::is_numeric)
            && after.trim_start().starts_with(char::is_numeric)
    });
    (is_ratio || NoteTopic::View.starts(text)) && !callout::looks_like_callout(text)
}

pub(super) fn is_boxed(survey: &Survey, phrase: &Phrase) -> bool {
    let reach = Extent::new(phrase.bounds.width() / 2.0 + 1.3, 1.4);
    let cell = Enclosure::around(survey.linework, phrase.axes, phrase.bounds.center(), reach);
    // Dimension lines and extension lines make boxes too, but run on past the corners.
    cell.is_some_and(|Enclosure { axes, rect }| {
        let overruns = |x: f64| {
            survey
                .linework
                .reach(axes.to_sheet((x, rect.y1)), axes.up(), 0.0)
                > 0.2 * axes.height
        };
        let top = survey
            .linework
            .reach(axes.to_sheet((rect.x0, rect.y1)), axes.along, 0.0);
        !(overruns(rect.x0) && overruns(rect.x1)) && top < (rect.width() + 0.2) * axes.height
    })
}

/// Whether a text is in a low box that has a drawn symbol, or another compartment, to its left.
fn is_in_frame(survey: &Survey, phrase: &Phrase) -> bool {
    let reach = Extent::new(phrase.bounds.width() / 2.0 + 4.0, 1.6);
    let cell = Enclosure::around(survey.linework, phrase.axes, phrase.bounds.center(), reach);
    cell.is_some_and(|cell| {
        let mut before = cell
            .beside(survey.linework, Hand::Left, 0.5, 5.0)
            .unwrap_or(cell)
            .rect;
        before.x0 = before.x0.min(cell.rect.x0);
        before.x1 = phrase.bounds.x0;
        !survey
            .linework
            .polylines_inside(cell.axes, before.inset(-0.03))
            .is_empty()
    })
}

/// Whether a size has no tolerance of its own.
pub(super) fn is_bare(size: &Size) -> bool {
    size.role == Role::Toleranced && is_untoleranced(size)
}

pub(super) fn is_untoleranced(size: &Size) -> bool {
    size.upper.is_none() && size.lower.is_none() && size.class.is_none()
}
