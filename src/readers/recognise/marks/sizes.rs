//! Accounts for all the text that is left: a callout, unread, or set aside with a reason.

use kurbo::{Point, Rect, Size as Extent};

use rustc_hash::{FxHashMap, FxHashSet};

use super::dimension_lines::{Guide, Scales, Stance, guides};
use super::statements::{is_count, statements, with_signs};
use super::survey::Survey;
use super::tables::{TableKind, Tables, is_zone_mark};
use crate::readers::callout::{self, Callout, Context, Expected, Role, Shape, Size};
use crate::readers::recognise::attach::{Contact, Host};
use crate::readers::recognise::ink::{Enclosure, ring_radius};
use crate::readers::recognise::mark::{Aside, MarkLabel, Sense};
use crate::readers::recognise::text::vocabulary::Topic;
use crate::readers::recognise::text::{Phrase, UNKNOWN, spelling};

const GARBLED: &str = "its font does not say which letters it has; export the drawing with its fonts \
    embedded, or as DXF";

/// So many whole numbers on leaders are the items of an assembly.
const ITEMS: usize = 4;

/// A text that may be a callout.
struct Candidate<'a> {
    at: usize,
    phrase: &'a Phrase,
    text: String,
    guides: Vec<Guide>,
    /// The size that it states, in the drawing's unit.
    number: Option<f64>,
}

/// What is done with a text.
enum Treatment {
    Read(Expected),
    Unread(&'static str),
    SetAside(Aside),
    /// It has no number in it.
    Pass,
}

pub(super) fn read(survey: &mut Survey, tables: &Tables) {
    let candidates = candidates(survey, tables);
    let likeliest = |it: &Candidate| it.number.zip(it.guides.first()?.span);
    let scales = Scales::new(candidates.iter().filter_map(likeliest));
    if let Some(ratio) = scales.commonest() {
        survey.add(&MarkLabel::default(), Sense::DrawnScale(ratio));
    }
    let hole_labels = hole_labels(survey, tables);
    let is_on_leader = |it: &&Candidate| it.is_item_on_leader(it.guide(&scales).as_ref());
    let is_assembly = candidates.iter().filter(is_on_leader).count() >= ITEMS;
    let mut sentences = Vec::new();
    for candidate in &candidates {
        let guide = candidate.guide(&scales);
        if guide.as_ref().is_some_and(|it| it.span.is_some()) && candidate.text.contains(UNKNOWN) {
            survey.add(&MarkLabel::default(), Sense::Drafting);
        }
        let tips = guide.iter().flat_map(|it| &it.heads).map(|head| head.tip);
        survey.explained_tips.extend(tips);
        let label = MarkLabel::saying(&candidate.text, candidate.phrase);
        match candidate.treatment(survey, tables, guide.as_ref()) {
            _ if hole_labels.contains(label.text.as_str())
                && guide.as_ref().is_none_or(|it| it.span.is_none()) =>
            {
                survey.add(&label, Sense::SetAside(Aside::HoleLabel));
            }
            Treatment::Read(_)
                if guide.is_none()
                    && tables.kind(candidate.at).is_none()
                    && spelling::long_words(&label.text) > 1 =>
            {
                sentences.push(label)
            }
            Treatment::Unread(_) if is_assembly && candidate.is_item_on_leader(guide.as_ref()) => {
                survey.add(&label, Sense::SetAside(Aside::ItemNumber));
            }
            Treatment::Read(expected) => add(survey, candidate, &label, expected, guide),
            Treatment::Unread(reason) => survey.add(&label, Sense::Unread(reason.into())),
            Treatment::SetAside(why) => survey.add(&label, Sense::SetAside(why)),
            Treatment::Pass => {}
        }
    }
    for label in sentences {
        add_sentence(survey, &label);
    }
}

fn candidates<'a>(survey: &Survey<'a>, tables: &Tables) -> Vec<Candidate<'a>> {
    let mut texts: Vec<(usize, String)> = Vec::new();
    for lines in survey.unclaimed().chunk_by(|a, b| a.1.shares_entity(b.1)) {
        let found = statements(lines.iter().map(|(_, it)| it.text.as_str()), false);
        texts.extend(found.into_iter().map(|(line, text)| (lines[line].0, text)));
    }
    join_cells(survey, tables, &mut texts);
    join_counts(survey, &mut texts);
    let candidate = |(at, text): (usize, String)| {
        let phrase = &survey.phrases[at];
        let text = spelling::unnumbered(&text).to_owned();
        let first = callout::parse(&text, &survey.context(Expected::Size))
            .ok()
            .and_then(|it| it.into_iter().next());
        let number = match first {
            Some(Callout::Size(size)) if !matches!(size.shape, Shape::Angle | Shape::Radius) => {
                Some(size.nominal / survey.unit.metres)
            }
            _ => None,
        };
        let may_be_callout = text.contains(|c: char| c.is_numeric() || c == UNKNOWN)
            || survey.scene.dimensions.is_empty();
        let guides = if may_be_callout {
            guides(survey, phrase)
        } else {
            Vec::new()
        };
        Candidate {
            at,
            phrase,
            text,
            guides,
            number,
        }
    };
    let texts = texts.into_iter().filter(|it| !it.1.is_empty());
    texts
        .flat_map(|(at, text)| clauses(survey, text).into_iter().map(move |it| (at, it)))
        .map(candidate)
        .collect()
}

/// The parts of a text between semicolons, if it cannot be read as a whole.
fn clauses(survey: &Survey, text: String) -> Vec<String> {
    if !text.contains(';') || callout::parse(&text, &survey.context(Expected::Anything)).is_ok() {
        return vec![text];
    }
    let clauses: Vec<String> = text.split(';').map(|it| it.trim().to_owned()).collect();
    // Two deviations may be parted by a semicolon too.
    if clauses
        .iter()
        .skip(1)
        .any(|it| it.starts_with(spelling::SIGNS) || spelling::is_number(it))
    {
        return vec![text];
    }
    clauses
}

/// Makes one text of the lines in each cell of a table of holes.
fn join_cells(survey: &Survey, tables: &Tables, texts: &mut [(usize, String)]) {
    let mut cells: FxHashMap<[i64; 2], Vec<(Point, usize)>> = FxHashMap::default();
    for (own, (at, _)) in texts.iter().enumerate() {
        if let Some(cell) = tables
            .cell(*at)
            .filter(|_| tables.kind(*at) == Some(TableKind::Holes))
        {
            let centre = cell.on_sheet().center().to_vec2() / survey.linework.touch;
            let start = cell
                .axes
                .to_local(cell.axes.to_sheet((cell.rect.x0, cell.rect.y1)));
            let key = [centre.x, centre.y].map(|it| it.round() as i64);
            cells.entry(key).or_default().push((start, own));
        }
    }
    for mut lines in cells.into_values() {
        // Each is placed by where the cell's upper left corner is from it.
        lines.sort_by_key(|(corner, _)| [corner.y.round() as i64, -corner.x.round() as i64]);
        let words: Vec<String> = lines
            .iter()
            .map(|&(_, own)| std::mem::take(&mut texts[own].1))
            .collect();
        texts[lines[0].1].1 = words.join(" ");
    }
}

/// The names of the holes in a table, such as `A1` or `M6`, which stand by those holes too.
fn hole_labels<'a>(survey: &Survey<'a>, tables: &Tables) -> FxHashSet<&'a str> {
    let is_label = |text: &str| {
        let number = text.strip_prefix(|c: char| c.is_ascii_uppercase());
        number.is_some_and(|it| it.parse::<u16>().is_ok())
    };
    let in_table = |(at, _): &(usize, &Phrase)| {
        matches!(tables.kind(*at), Some(TableKind::Holes | TableKind::Other))
    };
    let texts = survey
        .unclaimed()
        .into_iter()
        .filter(in_table)
        .map(|(_, it)| it.text.as_str());
    let labels: FxHashSet<&str> = texts.filter(|it| is_label(it)).collect();
    let plain = labels.iter().filter(|it| !callout::looks_like_callout(it));
    if plain.count() >= 3 {
        labels
    } else {
        FxHashSet::default()
    }
}

/// Moves a count that stands as a text of its own to the callout just over or under it.
fn join_counts(survey: &Survey, texts: &mut [(usize, String)]) {
    for own in 0..texts.len() {
        if !is_count(&texts[own].1) {
            continue;
        }
        let count = &survey.phrases[texts[own].0];
        let window = count.bounds.inflate(0.0, 1.4);
        let neighbours = survey
            .phrases
            .near(count.axes, window)
            .filter_map(|(at, it)| {
                let other = texts
                    .binary_search_by_key(&at, |it| it.0)
                    .ok()
                    .filter(|other| *other != own)?;
                let is_callout =
                    it.axes.reads_like(count.axes) && callout::looks_like_callout(&texts[other].1);
                is_callout.then(|| (other, count.box_of(it).center().y - 0.5))
            });
        if let Some((other, rise)) = neighbours.min_by(|a, b| a.1.abs().total_cmp(&b.1.abs())) {
            let count = std::mem::take(&mut texts[own].1);
            let callout = &mut texts[other].1;
            *callout = if rise > 0.0 {
                format!("{callout} {count}")
            } else {
                format!("{count} {callout}")
            };
        }
    }
}

impl Candidate<'_> {
    /// Its line with arrows. A span that is not to scale makes it a size, but does not say of what.
    fn guide(&self, scales: &Scales) -> Option<Guide> {
        let is_to_scale = |guide: &&Guide| {
            self.number
                .zip(guide.span)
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

    fn treatment(&self, survey: &Survey, tables: &Tables, guide: Option<&Guide>) -> Treatment {
        let text = self.text.as_str();
        let looks_like_callout = callout::looks_like_callout(text);
        if !text.contains(|c: char| c.is_ascii_digit()) && (!looks_like_callout || guide.is_none())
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
            _ if is_zone_mark(survey, self.phrase) => return Treatment::SetAside(Aside::ZoneMark),
            Some(TableKind::TitleBlock) => return Treatment::SetAside(Aside::TitleBlock),
            Some(TableKind::PartsList) => return Treatment::SetAside(Aside::PartsList),
            Some(TableKind::Holes) if looks_like_callout && !spelling::is_deviation(text) => {
                return Treatment::Read(Expected::Anything);
            }
            Some(TableKind::Holes) => return Treatment::SetAside(Aside::Table),
            Some(TableKind::Other) if guide.is_none() => return self.in_table(looks_like_callout),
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
            && !looks_like_callout
            && !is_dimension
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
            Some(_) if is_dimension && (looks_like_callout || words == 0) => {
                Treatment::Read(Expected::Size)
            }
            _ if looks_like_callout => Treatment::Read(Expected::Anything),
            Some(_) if words == 0 => Treatment::Read(Expected::Size),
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
        let first = callout::parse(&self.text, &Context::default())
            .ok()
            .and_then(|it| it.into_iter().next());
        match first {
            _ if !looks_like_callout => Treatment::SetAside(Aside::Table),
            _ if self.text.contains(spelling::DIAMETERS) => Treatment::Read(Expected::Anything),
            Some(Callout::Thread(_)) => Treatment::Read(Expected::Anything),
            Some(Callout::Size(size)) if !is_bare(&size) && size.shape == Shape::Linear => {
                Treatment::Unread("it stands in a table, which does not say what it measures")
            }
            _ => Treatment::SetAside(Aside::Table),
        }
    }

    fn lone_deviation(&self, survey: &Survey, guide: Option<&Guide>) -> Treatment {
        let around = self.phrase.bounds.inflate(3.0, 1.5);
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
        self.number.is_some() && survey.phrases.near(self.phrase.axes, around).any(is_stray)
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
        match () {
            () if spelling::value(&self.text) == Some(0.0) && stands(Stance::InLine) => {
                Treatment::SetAside(Aside::Origin)
            }
            () if is_dimension => Treatment::Read(Expected::Size),
            () if may_be_item && is_in_margin && guide.is_none() => {
                Treatment::SetAside(Aside::ZoneMark)
            }
            () if may_be_item && is_loose_text => Treatment::SetAside(Aside::ItemNumber),
            () if guide.is_some() && !may_be_item && !is_loose_text => {
                Treatment::Read(Expected::Size)
            }
            () if self.phrase.entity.is_some() || is_in_margin => Treatment::SetAside(Aside::Note),
            () if guide.is_none() && (stands(Stance::InLine) || is_boxed(survey, self.phrase)) => {
                Treatment::Read(Expected::Size)
            }
            () if may_be_item && guide.is_none() && self.is_on_shelf() => {
                Treatment::SetAside(Aside::ItemNumber)
            }
            () => Treatment::Unread("this number has no dimension line with two arrows"),
        }
    }

    fn is_item_on_leader(&self, guide: Option<&Guide>) -> bool {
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
    (is_ratio || Topic::View.starts(text)) && !callout::looks_like_callout(text)
}

fn is_boxed(survey: &Survey, phrase: &Phrase) -> bool {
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

/// Whether a size has no tolerance of its own.
pub(super) fn is_bare(size: &Size) -> bool {
    size.role == Role::Toleranced && is_untoleranced(size)
}

fn is_untoleranced(size: &Size) -> bool {
    size.upper.is_none() && size.lower.is_none() && size.class.is_none()
}

/// Reads a size, and supplies the signs that a stack of deviations lacks.
pub(super) fn parse(survey: &mut Survey, label: &MarkLabel, context: &Context) -> Vec<Callout> {
    if let Some(signed) = with_signs(&label.text)
        && let Ok(callouts) = callout::parse(&signed, context)
    {
        let message = format!(
            "the deviations of `{}` have no signs, and were read as `{signed}`",
            label.text
        );
        survey.warn(label, message, "write the sign of each deviation");
        return callouts;
    }
    survey.parse(label, context)
}

fn add(
    survey: &mut Survey,
    candidate: &Candidate,
    label: &MarkLabel,
    expected: Expected,
    guide: Option<Guide>,
) {
    let first = survey.marks.len();
    let phrase = candidate.phrase;
    for mut callout in parse(survey, label, &survey.context(expected)) {
        if let Callout::Size(size) = &mut callout
            && is_bare(size)
            && is_boxed(survey, phrase)
        {
            size.role = Role::Basic;
        }
        survey.add(label, Sense::Callout(callout));
    }
    let host = Host {
        text: label.text.clone(),
        is_diameter: false,
        ends: guide
            .iter()
            .flat_map(|it| &it.heads)
            .map(Contact::from)
            .collect(),
        line: guide.map(|it| it.line),
        text_place: (phrase.axes, phrase.bounds),
    };
    survey.host(first, host);
}

/// A sentence with no leader is a note if it has no tolerance, or only repeats a size of the drawing.
fn add_sentence(survey: &mut Survey, label: &MarkLabel) {
    let context = survey.context(Expected::Anything);
    let from_size = label
        .text
        .find(spelling::DIAMETERS)
        .filter(|at| *at > 0)
        .map(|at| &label.text[at..]);
    let cited = from_size
        .and_then(|it| callout::parse(it, &context).ok())
        .unwrap_or_default();
    let has_tolerance = |callout: &Callout| {
        !matches!(callout, Callout::Thread(_))
            && !matches!(callout, Callout::Size(size) if is_untoleranced(size))
    };
    let is_prose = spelling::long_words(&label.text) > 3
        && callout::parse(&label.text, &context).is_ok_and(|it| !it.iter().any(has_tolerance));
    let is_drawn = |callout: &Callout| {
        survey
            .marks
            .iter()
            .any(|it| matches!(&it.sense, Sense::Callout(other) if other == callout))
    };
    if is_prose || (callout::parse(&label.text, &context).is_err() && cited.iter().any(is_drawn)) {
        return survey.add(label, Sense::SetAside(Aside::Note));
    }
    for callout in survey.parse(label, &context) {
        survey.add(label, Sense::Callout(callout));
    }
}
