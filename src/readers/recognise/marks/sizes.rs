//! Accounts for all the text that is left: a callout, unread, or set aside with a reason.

use rustc_hash::FxHashSet;

use super::candidates::{LooseText, candidates};
use super::dimension_lines::{Guide, Scales};
use super::statements::with_signs;
use super::survey::Survey;
use super::tables::{TableKind, Tables};
use super::treatment::{Treatment, is_bare, is_boxed, is_untoleranced};
use crate::readers::callout::{self, Callout, Context, Expected, Role};
use crate::readers::recognise::attach::{Contact, Host};
use crate::readers::recognise::mark::{Aside, MarkLabel, Sense};
use crate::readers::recognise::text::{Phrase, UNKNOWN, spelling};

/// So many whole numbers on leaders are the items of an assembly.
const ITEMS: usize = 4;

pub(super) fn read(survey: &mut Survey, tables: &Tables) {
    let candidates = candidates(survey, tables);
    let likeliest = |it: &LooseText| it.number_and_span(it.guides.first()?);
    let scales = Scales::new(candidates.iter().filter_map(likeliest));
    if let Some(ratio) = scales.commonest() {
        survey.add(&MarkLabel::default(), Sense::DrawnScale(ratio));
    }
    let hole_labels = hole_labels(survey, tables);
    let is_on_leader = |it: &&LooseText| it.is_item_on_leader(it.guide(&scales).as_ref());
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
            Treatment::Pass
                if tables.kind(candidate.at).is_none() && spelling::long_words(&label.text) > 0 =>
            {
                survey.add(&label, Sense::Words)
            }
            Treatment::Pass => {}
        }
    }
    for label in sentences {
        add_sentence(survey, &label);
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
    candidate: &LooseText,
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
