//! Applies `[[mark]]` tables to what a reader found, before any feature is made of it.

use super::binder::Binder;
use super::import::sole_sizes;
use super::naming;
use super::settlement::{MarkOutcome, Settlement};
use crate::base::source::{Diagnostic, Gather, Location, did_you_mean};
use crate::readers::callout::{self, Callout, Context, Expected, LengthUnit};
use crate::readers::{Note, PlacedCallout, Reading, SetAside};

/// A mark that has been taken out of a reading.
struct TakenMark {
    /// What the reader made of it, as in "the unread mark".
    was: &'static str,
    text: String,
    location: Location,
    /// What it was read as, if it was read.
    callouts: Vec<PlacedCallout>,
    is_general_roughness: bool,
}

impl TakenMark {
    fn new(was: &'static str, text: String, location: Location) -> Self {
        Self {
            was,
            text,
            location,
            callouts: Vec::new(),
            is_general_roughness: false,
        }
    }

    /// One mark may be several callouts, as a fit is.
    fn of(callouts: Vec<PlacedCallout>) -> Option<Self> {
        let first = callouts.first()?;
        let mark = Self::new("mark", first.text.clone(), first.location.clone());
        Some(Self { callouts, ..mark })
    }
}

impl Binder<'_> {
    pub(super) fn settle(&mut self, reading: &mut Reading) {
        let mut settlements = std::mem::take(&mut self.settlements);
        let mut ties = Vec::new();
        for settlement in &mut settlements {
            for mark in take(reading, settlement) {
                settlement.is_used = true;
                let first = reading.items.len();
                put_back(reading, mark, settlement).gather(&mut self.errors);
                if let Some(size) = &settlement.on {
                    let tied = reading.items[first..].iter();
                    ties.extend(
                        tied.map(|it| (it.location.point(), it.text.clone(), size.clone())),
                    );
                }
            }
        }
        self.settlements = settlements;

        // The sizes have their final names only now.
        for (point, text, size) in ties {
            let Some(surface) = self.surface_of(reading, &size).gather(&mut self.errors) else {
                continue;
            };
            let is_meant =
                |it: &&mut PlacedCallout| it.location.point() == point && it.text == text;
            for item in reading.items.iter_mut().filter(is_meant) {
                if matches!(item.callout, Callout::Size(_)) {
                    let error = Diagnostic::error("a size cannot lie on another size");
                    let error = error.at(size.location.clone());
                    self.errors.push(error.with_help("remove `on`"));
                }
                item.feature = surface;
            }
        }
    }

    /// Warns of each `[[mark]]` that no imported file has.
    pub(super) fn warn_of_idle_marks(&mut self) {
        let idle = self.settlements.iter().filter(|it| !it.is_used);
        self.drawing.warnings.extend(idle.map(Settlement::warning));
    }

    /// The number by which marks lie on the size of this name. An empty name stands for no size.
    fn surface_of(&self, reading: &mut Reading, name: &Note) -> Result<Option<usize>, Diagnostic> {
        if name.text.is_empty() {
            return Ok(None);
        }
        let items = &mut reading.items;
        let is_taken = |name: &str| self.drawing.features.names.contains_key(name);
        let names = naming::unique_names(items, |_| true, is_taken);
        let sizes = (0..items.len()).filter(|&at| items[at].can_bear_marks());
        let Some(size) = sizes.clone().find(|&at| names[at] == name.text) else {
            let error = Diagnostic::error(format!("the drawing has no size `{}`", name.text));
            let help = did_you_mean(&name.text, sizes.map(|at| names[at].as_str()));
            return Err(error.at(name.location.clone()).with_help(help));
        };
        let own = items[size].feature;
        if own.is_none_or(|own| sole_sizes(items).get(&own) != Some(&size)) {
            let of_datums = reading.datum_features.iter().map(|it| it.1);
            let used = items.iter().filter_map(|it| it.feature).chain(of_datums);
            items[size].feature = Some(used.max().map_or(0, |last| last + 1));
        }
        Ok(items[size].feature)
    }
}

/// Takes out the marks that a table means.
fn take(reading: &mut Reading, settlement: &Settlement) -> Vec<TakenMark> {
    let unread = reading
        .unread
        .extract_if(.., |it| settlement.means(&it.text, &it.location));
    let mut marks: Vec<TakenMark> = unread
        .map(|it| TakenMark::new("unread mark", it.text, it.location))
        .collect();
    // By its text alone, a table might overrule a sound reading of some other mark.
    if settlement.at.is_none() {
        return marks;
    }
    let aside = reading
        .set_aside
        .extract_if(.., |it| settlement.means(&it.text, &it.location));
    marks.extend(aside.map(|it| TakenMark::new("text", it.text, it.location)));

    let is_meant = |it: &mut PlacedCallout| settlement.means(&it.text, &it.location);
    let callouts = reading.items.extract_if(.., is_meant).collect();
    marks.extend(TakenMark::of(callouts));
    let general = Vec::from_iter(reading.general_roughness.take_if(is_meant));
    marks.extend(TakenMark::of(general).map(|mark| TakenMark {
        is_general_roughness: true,
        ..mark
    }));
    marks
}

/// Puts a mark into the reading as the table has it, with a warning that a person decided so.
fn put_back(
    reading: &mut Reading,
    mark: TakenMark,
    settlement: &Settlement,
) -> Result<(), Diagnostic> {
    let message = format!(
        "on the spec's word, the {} `{}` {}",
        mark.was,
        mark.text,
        settlement.in_words()
    );
    let warning = Diagnostic::warning(message).at(mark.location.clone());
    let warning = warning.with_related(settlement.location.clone(), "the spec says so here");
    reading.warnings.push(warning);

    let callouts = match &settlement.outcome {
        MarkOutcome::SetAside(reason) => {
            reading.set_aside.push(SetAside {
                text: mark.text,
                reason: format!("by the spec: {reason}"),
                location: mark.location,
            });
            return Ok(());
        }
        MarkOutcome::Reads(text) => read_as(&mark, text, reading.unit.or(settlement.unit))?,
        MarkOutcome::AsRead if mark.callouts.is_empty() => {
            let error = Diagnostic::error("this mark is no callout, so it lies on nothing");
            let error = error.at(settlement.location.clone());
            return Err(error.with_help("say what it `reads` too"));
        }
        MarkOutcome::AsRead => mark.callouts,
    };
    let is_general = mark.is_general_roughness && settlement.on.is_none();
    match &callouts[..] {
        [only] if is_general && matches!(only.callout, Callout::Roughness(_)) => {
            reading.general_roughness = Some(only.clone());
        }
        _ => reading.items.extend(callouts),
    }
    Ok(())
}

/// The callouts that `text` spells, in the mark's place and on its surface.
fn read_as(
    mark: &TakenMark,
    text: &Note,
    unit: Option<LengthUnit>,
) -> Result<Vec<PlacedCallout>, Diagnostic> {
    let context = Context {
        unit: unit.unwrap_or(LengthUnit::MILLIMETRE),
        expected: Expected::Size,
    };
    let callouts = callout::parse(&text.text, &context).map_err(|unreadable| {
        let error = Diagnostic::error(format!("`{}` cannot be read as a callout", text.text));
        error.at(text.location.clone()).with_help(unreadable.reason)
    })?;
    let feature = mark.callouts.first().and_then(|it| it.feature);
    let placed = |callout| PlacedCallout {
        feature,
        ..PlacedCallout::new(callout, text.text.clone(), mark.location.clone())
    };
    Ok(callouts.into_iter().map(placed).collect())
}
