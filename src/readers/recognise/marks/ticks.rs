//! Roughness marks: the value beside each tick, and what the tick stands on.

use std::f64::consts::FRAC_PI_6;

use kurbo::{Point, Rect};

use super::survey::Survey;
use super::tables::{TableKind, Tables};
use super::tick_shape::Tick;
use crate::readers::callout::{self, Callout, Expected};
use crate::readers::recognise::attach::{Contact, Indication};
use crate::readers::recognise::ink::{Axes, Corner, RectIndex, Segment, is_parallel};
use crate::readers::recognise::mark::{Aside, MarkLabel, Sense};
use crate::readers::recognise::text::vocabulary::NoteTopic;
use crate::readers::recognise::text::{Phrase, spelling};

/// A value without the brackets after it, in which a tick is drawn.
fn without_remainder(text: &str) -> &str {
    let inside = text.trim_end_matches([')', '）', ' ', '√', '✓']);
    inside.strip_suffix(['(', '（']).map_or(text, str::trim_end)
}

/// What a text can be to a tick.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Inscription {
    Parameter,
    Number,
}

impl Inscription {
    fn of(text: &str) -> Option<Self> {
        let text = without_remainder(text);
        let first = text.trim_start_matches(['U', 'L', ' ']);
        let names_parameter = first
            .strip_prefix('R')
            .is_some_and(|it| it.starts_with(char::is_alphabetic));
        if names_parameter && text.contains(char::is_numeric) && spelling::long_words(text) < 3 {
            return Some(Self::Parameter);
        }
        let grade = text.strip_prefix('N').unwrap_or(text);
        grade
            .split('/')
            .all(|it| spelling::value(it).is_some())
            .then_some(Self::Number)
    }
}

pub(super) fn read(survey: &mut Survey, corners: &[Corner], tables: &Tables) {
    let ticks = Tick::all(survey.linework, corners);
    let values = values(survey, &ticks);
    let bare: Vec<Tick> = ticks
        .iter()
        .zip(&values)
        .filter(|it| it.1.is_empty())
        .map(|it| *it.0)
        .collect();
    for (tick, values) in ticks.iter().zip(&values) {
        for &at in values {
            survey.claim(at);
        }
        if values.is_empty() {
            without_value(survey, tick);
        }
    }
    let mut general = Vec::new();
    for (tick, values) in ticks.iter().zip(values).filter(|it| !it.1.is_empty()) {
        let indication = indication(survey, tick);
        let is_in_title_block = tables.kind(values[0]) == Some(TableKind::TitleBlock);
        let is_named = !spelling::is_number(&survey.phrases[values[0]].text);
        if is_in_title_block || is_general(survey, tick, is_named, &indication, &bare, tables) {
            general.push((tick, values));
            continue;
        }
        let first = survey.marks.len();
        for at in values {
            let value = with_second_limit(survey, at);
            add(survey, &value, false);
        }
        survey.guest(first, indication);
    }
    // The marks that are used on the views may be listed in brackets, usually after the general one.
    let index = RectIndex::new(
        general
            .iter()
            .map(|it| Rect::from_origin_size(it.0.axes.origin, (0.0, 0.0))),
        &survey.linework.effort,
    );
    for (tick, values) in &general {
        let before = tick.axes.box_on_sheet(Rect::new(-14.0, -0.8, -1.0, 0.8));
        let follows_another = || index.touching(before).next().is_some();
        let is_listed = is_in_brackets(survey, tick).unwrap_or_else(follows_another);
        for &at in values {
            let value = with_second_limit(survey, at);
            if is_listed {
                survey.add(&MarkLabel::of(&value), Sense::SetAside(Aside::Note));
            } else {
                add(survey, &value, true);
            }
        }
    }
    in_named_blocks(survey);
}

/// Whether the nearest bracket before a tick is an opening one. None if its row has no bracket there.
fn is_in_brackets(survey: &Survey, tick: &Tick) -> Option<bool> {
    let before = Rect::new(-30.0, 0.0, 0.0, 2.5);
    let brackets = survey
        .phrases
        .near(tick.axes, before)
        .filter_map(|(_, it)| {
            let is_opening = match it.text.trim_start_matches([',', ';', ' ']) {
                "(" | "（" => true,
                ")" | "）" => false,
                _ => return None,
            };
            let place = tick.axes.to_local(it.centre());
            before.contains(place).then_some((place.x, is_opening))
        });
    let (_, is_opening) = brackets.max_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(is_opening)
}

/// The phrases that belong to each tick. A tick takes one bare number, or any named parameters.
fn values(survey: &Survey, ticks: &[Tick]) -> Vec<Vec<usize>> {
    let mut offers = Vec::new();
    for (own, tick) in ticks.iter().enumerate() {
        for (at, phrase) in survey
            .phrases
            .near(tick.axes, Rect::new(-4.0, 0.0, 7.0, 7.0))
        {
            let inscription = Inscription::of(&phrase.text).filter(|_| !survey.is_claimed(at));
            let is_level = is_parallel(phrase.axes.along, tick.axes.along);
            match inscription.zip(tick.distance_to(phrase)) {
                Some((kind @ Inscription::Parameter, distance @ ..2.0)) => {
                    offers.push((kind, distance, own, at))
                }
                Some((kind, distance @ ..0.9)) if is_level || distance < 0.3 => {
                    offers.push((kind, distance, own, at))
                }
                _ => {}
            }
        }
    }
    offers.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let mut values = vec![Vec::new(); ticks.len()];
    let mut is_taken = vec![false; survey.phrases.len()];
    for (kind, _, tick, at) in offers {
        if !is_taken[at] && (kind == Inscription::Parameter || values[tick].is_empty()) {
            is_taken[at] = true;
            values[tick].push(at);
        }
    }
    values
}

/// The greatest roughness may stand over the least.
fn with_second_limit(survey: &mut Survey, at: usize) -> Phrase {
    let mut value = survey.phrases[at].clone();
    let window = value.bounds.inflate(0.0, 0.9);
    let is_limit = |(other, it): &(usize, &Phrase)| {
        let place = value.box_of(it);
        let is_alike = it.axes.reads_like(value.axes) && (place.height() - 1.0).abs() < 0.1;
        let is_aligned = place.x0.abs() < 0.3 || (place.center().x - window.center().x).abs() < 0.3;
        !survey.is_claimed(*other) && is_alike && is_aligned && place.y0 > 1.0 && place.y0 < 1.9
    };
    let greater = |(_, it): &(usize, &Phrase)| {
        let limits = spelling::value(&it.text).zip(spelling::value(&value.text));
        limits.is_some_and(|(upper, lower)| upper > lower)
    };
    let found = survey
        .phrases
        .near(value.axes, window)
        .filter(is_limit)
        .find(greater);
    if let Some((other, upper)) = found {
        survey.claim(other);
        value.text = format!("{}/{}", upper.text, value.text);
    }
    value
}

fn add(survey: &mut Survey, value: &Phrase, is_general: bool) {
    let mut label = MarkLabel::saying(without_remainder(&value.text), value);
    let is_general = is_general || label.text.len() < value.text.len();
    let tag = value.entity.as_ref().map_or("", |it| it.tag.as_str());
    let parameter = ["Ra", "Rz"]
        .into_iter()
        .find(|it| it.eq_ignore_ascii_case(tag));
    if let Some(parameter) = parameter.filter(|_| spelling::is_number(&label.text)) {
        label.text = format!("{parameter} {}", label.text);
    }
    let context = survey.context(Expected::Roughness);
    if let Some(roughness) = callout::general_roughness(&label.text, &context) {
        return survey.add(&label, Sense::GeneralRoughness(roughness));
    }
    for callout in survey.parse(&label, &context) {
        let sense = match callout {
            Callout::Roughness(roughness) if is_general => Sense::GeneralRoughness(roughness),
            Callout::Roughness(_) => Sense::Callout(callout),
            _ => Sense::Unread("it stands on a roughness symbol, but is no roughness".into()),
        };
        survey.add(&label, sense);
    }
}

/// A closed tick is surely a roughness mark. What is written on it may be a letter, or outlines.
fn without_value(survey: &mut Survey, tick: &Tick) {
    let half_width = FRAC_PI_6.tan();
    let [left, right] = [-half_width, half_width].map(|x| tick.axes.to_sheet((x, 1.0)));
    if !survey.linework.joins(left, right) || tick.axes.height < 0.5 * survey.linework.letter {
        return;
    }
    let window = Rect::new(-2.0, 1.05, tick.top.x.abs() + 4.0, tick.top.y + 1.2);
    let mut near = survey.phrases.near(tick.axes, window);
    let written = near.find(|(at, it)| {
        !survey.is_claimed(*at)
            && it.text.chars().count() < 3
            && tick.distance_to(it).is_some_and(|it| it < 0.5)
    });
    let label = MarkLabel {
        text: format!("√{}", written.map_or("", |(_, it)| &it.text)),
        at: Some(tick.axes.origin),
        ..MarkLabel::default()
    };
    let sense = if written.is_some() {
        Sense::Unread("the roughness is given by a letter; write its value on the symbol".into())
    } else if survey
        .linework
        .polylines_inside(tick.axes, window)
        .iter()
        .filter(|it| it.len() > 3)
        .count()
        > 1
    {
        Sense::Unread(super::outlines::REASON.into())
    } else {
        Sense::SetAside(Aside::BareTick)
    };
    survey.add(&label, sense);
}

fn indication(survey: &Survey, tick: &Tick) -> Indication {
    let Axes {
        origin: tip,
        along,
        height,
    } = tick.axes;
    // A tick may float above the frame whose leader it shares.
    let is_under_tip = |(axes, frame, _): &&(Axes, Rect, Vec<Contact>)| {
        let above = Rect::new(
            frame.x0 - 1.0,
            frame.y1 - 0.2,
            frame.x1 + 1.0,
            frame.y1 + 2.2,
        );
        axes.reads_like(tick.axes) && above.contains(axes.to_local(tip))
    };
    if let Some((axes, frame, leaders)) = survey.frames.iter().find(is_under_tip) {
        let is_on_other_line =
            survey.linework.reach(tip, along, 0.0) > 0.0 && axes.to_local(tip).y > frame.y1 + 0.2;
        if !is_on_other_line {
            return Indication {
                tip: None,
                leaders: leaders.clone(),
                frame: Some((*axes, *frame)),
            };
        }
    }
    let mut heads = Vec::new();
    // It may also stand just off the end of its leader's shelf.
    let mut feet = [0.0, -0.4, 0.4, -0.8, 0.8]
        .into_iter()
        .map(|x| tick.axes.to_sheet((x, 0.0)));
    let shelf = |foot: Point| {
        survey.linework.reach(foot, along, 0.0) + survey.linework.reach(foot, -along, 0.0)
    };
    let foot = feet.find(|&foot| shelf(foot) > 0.2 * height).unwrap_or(tip);
    if shelf(foot) < 14.0 * height {
        let downward = survey
            .linework
            .leaving(tip)
            .map(|it| it.1)
            .filter(|it| it.dot(tick.axes.up()) < -0.1);
        for way in downward {
            heads.extend(survey.pointers.follow(tip, way));
        }
        for way in [along, -along] {
            heads.extend(survey.pointers.follow(foot, way));
        }
    }
    Indication {
        tip: Some(Contact::new(tip, -tick.axes.up())),
        leaders: heads.iter().map(Contact::from).collect(),
        frame: None,
    }
}

/// Whether a tick is for all the surfaces that have none: it stands on no line of a view.
///
/// On a sketch with no title block, that is not enough for a tick with a bare number.
fn is_general(
    survey: &Survey,
    tick: &Tick,
    is_named: bool,
    indication: &Indication,
    bare: &[Tick],
    tables: &Tables,
) -> bool {
    if indication.frame.is_some() || !indication.leaders.is_empty() {
        return false;
    }
    let tip = tick.axes.origin;
    let is_foreign = |it: &&Segment| {
        [it.from, it.to].iter().any(|&end| {
            tick.axes.to_local(end).y < 0.1 && end.distance(tip) > 0.2 * tick.axes.height
        })
    };
    let is_near_line = |distance: f64| {
        survey
            .linework
            .near(tip, distance * tick.axes.height)
            .any(|it| is_foreign(&it))
    };
    if is_near_line(0.3) && !tables.is_by_title_block(tip, tick.axes.height) {
        return false;
    }
    let mut before = survey
        .phrases
        .near(tick.axes, Rect::new(-5.0, 0.0, -0.5, tick.top.y));
    let is_introduced = before.any(|(_, it)| NoteTopic::Elsewhere.is_in(&it.text));
    let after = Rect::new(1.0, -1.0, 14.0, 1.5);
    let has_remainder = bare.iter().any(|it| {
        it.axes.reads_like(tick.axes) && after.contains(tick.axes.to_local(it.axes.origin))
    });
    is_introduced
        || has_remainder
        || tables.is_by_title_block(tip, 2.0 * tick.axes.height)
        || (!is_near_line(1.5) && (is_named || tables.has_title_block()))
}

/// A value in a block or an attribute that is named for roughness needs no tick.
fn in_named_blocks(survey: &mut Survey) {
    let names_roughness = |name: &str| {
        let mut words = name.split(['_', '-', ' ']);
        NoteTopic::RoughnessBlock.is_in(name) && !name.to_uppercase().contains("THROUGH")
            || words.any(|word| {
                ["RA", "RZ", "SUR", "SURF", "ROUGH"]
                    .iter()
                    .any(|it| it.eq_ignore_ascii_case(word))
            })
    };
    for (at, phrase) in survey.unclaimed() {
        let is_named = phrase
            .entity
            .as_ref()
            .is_some_and(|it| names_roughness(&it.block) || names_roughness(&it.tag));
        if is_named && Inscription::of(&phrase.text).is_some() {
            survey.claim(at);
            add(survey, phrase, false);
        }
    }
}
