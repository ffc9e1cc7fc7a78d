//! Specs: features written as TOML tables.

use std::sync::Arc;

use super::binder::{Binder, check_depth};
use super::{FeatureId, Origin, Settlement, Slot, Waiver, known, length_unit};
use crate::base::source::toml::{Document, Entry, Scalar};
use crate::base::source::{Diagnostic, Gather, Source, did_you_mean, enough, nearest};
use crate::base::units::{Measure, Unit, Written};
use crate::language::compile::{KindId, Type, complete_version};

/// The keys of `[drawing]`, beside the inputs of the kind of that name.
const HEADER: [&str; 7] = [
    "title",
    "format",
    "rules",
    "requires",
    "import",
    "units",
    "allowed_failures",
];

fn allowed_failures(entry: &Entry<'_>) -> Result<f64, Diagnostic> {
    let share = match entry.scalar()? {
        Scalar::Number(share) => Ok(share),
        _ => Written::parse(entry.text()?).and_then(|share| share.si(Measure::NUMBER)),
    };
    let share = share.ok().filter(|share| (0.0..1.0).contains(share));
    share.ok_or_else(|| entry.wrong("a share of the parts", "allowed_failures = \"0.1 %\""))
}

/// What a test expects: the entries under `[expect]`, and those under `[assert]`.
pub(crate) struct Expectations<'a> {
    pub(crate) features: Vec<Entry<'a>>,
    pub(crate) assertions: Vec<Entry<'a>>,
}

/// Hands a spec's expectations to `then`.
pub(crate) fn with_expectations<T>(
    source: &Arc<Source>,
    then: impl FnOnce(Expectations<'_>) -> T,
) -> Result<T, Vec<Diagnostic>> {
    let document = Document::parse(source)?;
    let tables = document.root().entries().map_err(|error| vec![error])?;
    let under = |key| {
        tables
            .iter()
            .find(|table| table.key == key)
            .map_or(Ok(Vec::new()), Entry::entries)
            .map_err(|error| vec![error])
    };
    Ok(then(Expectations {
        features: under("expect")?,
        assertions: under("assert")?,
    }))
}

impl Binder<'_> {
    pub(super) fn spec(&mut self, source: &Arc<Source>) {
        let Some(document) = Document::parse(source).gather(&mut self.errors) else {
            return;
        };
        let tables = document
            .root()
            .entries()
            .gather(&mut self.errors)
            .unwrap_or_default();
        let mut features = Vec::new();
        for table in &tables {
            if enough(&self.errors) {
                return;
            }
            let result = match table.key {
                "expect" | "assert" => Ok(()),
                known::DRAWING => self.header_table(table),
                "waiver" => {
                    let waivers = table
                        .items()
                        .into_iter()
                        .filter_map(|waiver| Waiver::read(&waiver).gather(&mut self.errors));
                    self.drawing.waivers.extend(waivers);
                    Ok(())
                }
                // These were needed before the imports, and are read already.
                _ if Settlement::is_list(table) => Ok(()),
                _ => self.kind_table(table).map(|more| features.extend(more)),
            };
            result.gather(&mut self.errors);
        }
        features.sort_by_key(|(_, entry)| entry.key_location().span());
        for (kind, entry) in features {
            self.declare(kind, entry.key, &entry)
                .and_then(|feature| self.inputs(feature, &entry, 0))
                .gather(&mut self.errors);
        }
    }

    fn header_table(&mut self, table: &Entry<'_>) -> Result<(), Diagnostic> {
        for entry in table.entries()? {
            if !enough(&self.errors) {
                self.header(&entry).gather(&mut self.errors);
            }
        }
        Ok(())
    }

    /// The features under `[kind]`.
    fn kind_table<'e>(&self, table: &Entry<'e>) -> Result<Vec<(KindId, Entry<'e>)>, Diagnostic> {
        let name = table.key;
        if HEADER.contains(&name) {
            let error = Diagnostic::error(format!("`{name}` stands outside any table"))
                .at(table.key_location());
            return Err(error.with_help("write `[drawing]` on the line above it"));
        }
        let kind = self.kind_named(name).map_err(|error| {
            let error = error.at(table.key_location());
            match nearest(name, ["waiver", "mark", "expect", "assert"]) {
                Some(near) => error.with_help(format!("did you mean `{near}`?")),
                None => error,
            }
        })?;
        match table.entries() {
            Ok(entries) if entries.iter().all(Entry::is_table) && !entries.is_empty() => {
                Ok(entries.into_iter().map(|entry| (kind, entry)).collect())
            }
            _ => Err(Diagnostic::error(format!("this `{name}` has no name"))
                .at(table.key_location())
                .with_help(format!(
                    "give each feature a table of its own, as in `[{name}.first]`"
                ))),
        }
    }

    fn header(&mut self, entry: &Entry<'_>) -> Result<(), Diagnostic> {
        match entry.key {
            "rules" | "import" => {}
            "format" => entry.check_format()?,
            "title" => self.drawing.title = Some(entry.text()?.to_owned()),
            "units" => self.units = length_unit(entry)?,
            "requires" => {
                for ruleset in entry.entries()? {
                    self.require(&ruleset)?;
                }
            }
            "allowed_failures" => self.drawing.allowed_failures = allowed_failures(entry)?,
            _ => self.drawing_input(entry)?,
        }
        Ok(())
    }

    /// A key under `[drawing]` that is an input of the drawing as a whole.
    fn drawing_input(&mut self, entry: &Entry<'_>) -> Result<(), Diagnostic> {
        let Some(sheet) = self.sheet() else {
            return Err(entry.unknown(&HEADER));
        };
        if self.input_named(sheet.kind, entry.key).is_ok() {
            return self.input(sheet, entry, 0);
        }
        let inputs = self.library.inputs(sheet.kind);
        let inputs = inputs.map(|(_, input)| input.name.as_str());
        let keys: Vec<&str> = HEADER.into_iter().chain(inputs).collect();
        Err(entry.unknown(&keys))
    }

    /// Checks that a ruleset is loaded, in a version that the spec accepts.
    fn require(&self, entry: &Entry<'_>) -> Result<(), Diagnostic> {
        let library = self.library;
        let name = entry.key;
        let wanted = semver::VersionReq::parse(entry.text()?).map_err(|_| {
            entry.wrong(
                "a version such as `1.2`, `=1.2.0` or `>=1.2`",
                &format!("{name} = \"1.2\""),
            )
        })?;
        let Some(ruleset) = library.ruleset_named(name).map(|id| &library.rulesets[id]) else {
            let known = did_you_mean(
                name,
                library.listed().map(|(_, ruleset)| ruleset.name.as_str()),
            );
            let error = Diagnostic::error(format!(
                "this spec requires the ruleset `{name}`, which is not loaded"
            ));
            return Err(error
                .at(entry.key_location())
                .with_help(format!("{known} (`--rules` loads more rulesets)")));
        };
        if semver::Version::parse(&complete_version(&ruleset.version))
            .is_ok_and(|version| wanted.matches(&version))
        {
            return Ok(());
        }
        let error = Diagnostic::error(format!(
            "this spec requires `{name}` {}, and version {} is loaded",
            entry.text()?,
            ruleset.version
        ));
        Err(error.at(entry.location()).with_help(
            "load that version with `--rules`, or review the spec and change what it requires",
        ))
    }

    /// A new feature, or one from an imported file that the table adds to.
    fn declare(
        &mut self,
        kind: KindId,
        name: &str,
        table: &Entry<'_>,
    ) -> Result<FeatureId, Diagnostic> {
        if table.entries()?.iter().any(|entry| entry.key == "size") {
            self.detach(name);
        }
        let features = &mut self.drawing.features;
        match features.names.get(name) {
            None => Ok(features.add(kind, name, table.key_location(), Origin::Spec)),
            Some(&earlier) if earlier.kind == kind => Ok(earlier),
            Some(&earlier) => Err(Diagnostic::error(format!(
                "there are two features called `{name}`"
            ))
            .at(table.key_location())
            .with_related(
                features.location(earlier),
                format!(
                    "this `{}` has the name already",
                    self.library.kinds[earlier.kind].name
                ),
            )
            .with_help("rename one of them")),
        }
    }

    /// `depth` counts the features that this one is written inside.
    fn inputs(
        &mut self,
        feature: FeatureId,
        table: &Entry<'_>,
        depth: usize,
    ) -> Result<(), Diagnostic> {
        for entry in table.entries()? {
            if !enough(&self.errors) {
                self.input(feature, &entry, depth).gather(&mut self.errors);
            }
        }
        Ok(())
    }

    pub(super) fn input(
        &mut self,
        feature: FeatureId,
        entry: &Entry<'_>,
        depth: usize,
    ) -> Result<(), Diagnostic> {
        let input = self
            .input_named(feature.kind, entry.key)
            .map_err(|error| error.at(entry.key_location()))?;
        let slot = feature.slot(input);
        self.claim(slot, entry.location())?;
        self.drawing.features.in_specs.push(slot);
        if !matches!(self.library.defs[input].ty, Type::List(_)) {
            return self.value(slot, entry, depth);
        }
        let items = entry.items();
        self.start_list(slot, items.len(), &entry.location())?;
        for (index, item) in items.iter().enumerate() {
            let slot = Slot {
                item: Some(index),
                ..slot
            };
            self.claim(slot, item.location())?;
            self.value(slot, item, depth)?;
        }
        Ok(())
    }

    /// One value, or a feature that is written in the place of its name.
    fn value(&mut self, slot: Slot, entry: &Entry<'_>, depth: usize) -> Result<(), Diagnostic> {
        match *self.library.defs[slot.input].ty.element() {
            Type::Feature(kind) if entry.is_table() && !self.library.is_callout(kind) => {
                check_depth(depth).map_err(|error| error.at(entry.key_location()))?;
                let name = self.drawing.features.slot_name(self.library, slot);
                let inner = self.declare(kind, &name, entry)?;
                self.store(slot, inner.row.into());
                self.inputs(inner, entry, depth + 1)
            }
            _ => self.give(slot, entry.scalar()?, &Unit::NONE, &entry.location()),
        }
    }
}
