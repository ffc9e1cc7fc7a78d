//! What has been read so far, and its way into a [`Reading`].

use rustc_hash::{FxHashMap, FxHashSet};

use super::exchange::{ExchangeFile, InstanceId, PmiError};
use super::presentation::Presentation;
use crate::base::source::Diagnostic;
use crate::readers::callout::{Callout, LengthUnit};
use crate::readers::reading::{PlacedCallout, Reading, SetAside, Unread};

/// A callout, and the instance that it was read from.
struct PmiCallout {
    id: InstanceId,
    callout: Callout,
    feature: Option<usize>,
    unit: LengthUnit,
}

pub(super) struct PmiCollector<'a> {
    file: &'a ExchangeFile,
    items: Vec<PmiCallout>,
    unread: Vec<(InstanceId, String)>,
    unread_texts: Vec<Unread>,
    set_aside: Vec<SetAside>,
    names: FxHashMap<InstanceId, String>,
    pub(super) warnings: Vec<Diagnostic>,
}

impl<'a> PmiCollector<'a> {
    pub(super) fn new(file: &'a ExchangeFile) -> Self {
        Self {
            file,
            items: Vec::new(),
            unread: Vec::new(),
            unread_texts: Vec::new(),
            set_aside: Vec::new(),
            names: FxHashMap::default(),
            warnings: Vec::new(),
        }
    }

    pub(super) fn add(
        &mut self,
        id: InstanceId,
        callout: Callout,
        feature: Option<usize>,
        unit: LengthUnit,
    ) {
        self.items.push(PmiCallout {
            id,
            callout,
            feature,
            unit,
        });
    }

    pub(super) fn set_aside(&mut self, id: InstanceId, text: String, reason: &str) {
        self.set_aside.push(SetAside {
            text,
            reason: reason.to_owned(),
            location: self.file.location(id),
        });
    }

    /// Lists a text as unread. One instance may hold several, of which others are read.
    pub(super) fn unread_text(&mut self, id: InstanceId, text: &str, reason: String) {
        self.unread_texts.push(Unread {
            text: text.to_owned(),
            reason,
            location: self.file.location(id),
        });
    }

    /// The names that the CAD system shows for the callouts read so far.
    pub(super) fn shown_names(
        &self,
        presentation: &Presentation,
    ) -> Result<FxHashSet<String>, Diagnostic> {
        let names = self.items.iter().map(|item| presentation.name_of(item.id));
        names.filter_map(Result::transpose).collect()
    }

    pub(super) fn unread(&mut self, id: InstanceId, reason: &str) {
        self.unread.push((id, reason.to_owned()));
    }

    /// Gives what was read, or lists the instance as unread. Only a damaged file is an error.
    pub(super) fn or_unread<T>(
        &mut self,
        id: InstanceId,
        read: Result<T, PmiError>,
    ) -> Result<Option<T>, Diagnostic> {
        match read {
            Ok(value) => return Ok(Some(value)),
            Err(PmiError::Unread(reason)) => self.unread.push((id, reason)),
            Err(PmiError::File(error)) => return Err(error),
        }
        Ok(None)
    }

    /// Records the name that an instance gives itself.
    pub(super) fn name(&mut self, id: InstanceId, name: &str) {
        if !name.is_empty() {
            self.names.insert(id, name.to_owned());
        }
    }

    /// Gives one warning, at the first of `ids`, that says how many there are.
    pub(super) fn warn(&mut self, ids: &[InstanceId], what: &str, help: &str) {
        if let Some(&first) = ids.first() {
            let warning = Diagnostic::warning(format!("{what}: {}", ids.len()));
            self.warnings
                .push(warning.at(self.file.location(first)).with_help(help));
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.items.is_empty() && self.unread.is_empty() && self.unread_texts.is_empty()
    }

    pub(super) fn ids(&self) -> impl Iterator<Item = InstanceId> {
        let read = self.items.iter().map(|item| item.id);
        read.chain(self.unread.iter().map(|(id, _)| *id))
    }

    pub(super) fn into_reading(self, presentation: &Presentation) -> Result<Reading, Diagnostic> {
        let name_of = |id: InstanceId| match self.names.get(&id) {
            Some(name) => Ok(Some(name.clone())),
            None => Ok::<_, Diagnostic>(presentation.name_of(id)?.filter(|name| !name.is_empty())),
        };
        let mut reading = Reading {
            unread: self.unread_texts,
            set_aside: self.set_aside,
            warnings: self.warnings,
            ..Reading::default()
        };
        for PmiCallout {
            id,
            callout,
            feature,
            unit,
        } in self.items
        {
            // A name made from an instance's number changes with the next export.
            let name = name_of(id)?.filter(|name| !name.contains('#'));
            let is_lower_row = matches!(&callout, Callout::Frame(frame) if frame.lower_row);
            let suffix = if is_lower_row { " lower" } else { "" };
            let text = callout.spelled_in(unit);
            reading.items.push(PlacedCallout {
                label: name.map(|name| name + suffix),
                feature,
                unit: Some(unit),
                ..PlacedCallout::new(callout, text, self.file.location(id))
            });
        }
        drop_shared_labels(&mut reading.items);
        for (id, reason) in self.unread {
            let location = self.file.location(id);
            let text = name_of(id)?.unwrap_or_else(|| location.text().to_owned());
            reading.unread.push(Unread {
                text,
                reason,
                location,
            });
        }
        reading.items.sort_by_key(|item| item.location.span());
        reading.unread.sort_by_key(|unread| unread.location.span());
        Ok(reading)
    }
}

/// A name that several items share could be told apart only by their order in the file.
fn drop_shared_labels(items: &mut [PlacedCallout]) {
    let mut uses = FxHashMap::<String, usize>::default();
    for label in items.iter().filter_map(|item| item.label.clone()) {
        *uses.entry(label).or_default() += 1;
    }
    for item in items {
        item.label.take_if(|label| uses.get(label) != Some(&1));
    }
}
