//! One thing that a reviewer does to a drawing, as a change to its spec.

use std::sync::Arc;

use serde::Deserialize;
use toml_edit::{Array, Item, Value};

use super::TomlEditor;
use super::form::{LIST_SEPARATOR, UNITS, unit_of};
use crate::base::source::{Diagnostic, Location, PagePoint};
use crate::base::units::{Unit, Written};
use crate::engine::analysis::{Engine, referenced};
use crate::engine::drawing::{BoundDrawing, FeatureId, Origin, Settlement, Slot, known};
use crate::language::compile::{Def, Type};
use crate::report::query;

const WAIVERS: &str = "waiver";

#[derive(Debug, Deserialize)]
#[serde(tag = "action", rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum SpecChange {
    /// Gives an input the text of a form's field. An empty text takes the input away.
    Set {
        feature: String,
        input: String,
        text: String,
    },
    /// Adds a feature that refers to the surfaces of one callout, or to none.
    Add {
        kind: String,
        surfaces: Vec<String>,
    },
    /// Makes an input refer to a new feature.
    Define {
        feature: String,
        input: String,
    },
    /// Removes a feature, and the features of the spec that only it refers to.
    Remove {
        feature: String,
    },
    Waive {
        features: Vec<String>,
        rule: String,
        reason: String,
        by: String,
        until: String,
    },
    Unwaive {
        features: Vec<String>,
        rule: String,
    },
    Settle(MarkChange),
    /// Removes the spec's `[[mark]]` at this position.
    Unsettle {
        index: usize,
    },
}

/// The keys of a `[[mark]]`.
#[derive(Debug, Deserialize)]
pub(crate) struct MarkChange {
    text: String,
    point: Option<PagePoint>,
    reads: Option<String>,
    on: Option<String>,
    reason: Option<String>,
    /// The position of the `[[mark]]` whose place it takes.
    replaces: Option<usize>,
}

/// Binds a text as if it stood in the spec's file.
type BindText<'a> = &'a dyn Fn(&str) -> Result<Arc<BoundDrawing>, Vec<Diagnostic>>;

pub(crate) struct SpecChanger<'a> {
    pub(crate) engine: &'a Engine,
    /// As the spec stands before the change.
    pub(crate) drawing: &'a BoundDrawing,
    pub(crate) spec: TomlEditor,
    pub(crate) bind: BindText<'a>,
}

impl<'a> SpecChanger<'a> {
    /// Gives the name of the feature that it adds, if the change is to add one.
    pub(crate) fn apply(&mut self, change: SpecChange) -> Result<Option<String>, Diagnostic> {
        match change {
            SpecChange::Add { kind, surfaces } => return self.add(&kind, &surfaces).map(Some),
            SpecChange::Set {
                feature,
                input,
                text,
            } => self.set(self.feature(&feature)?, &input, text.trim())?,
            SpecChange::Define { feature, input } => {
                self.define(self.feature(&feature)?, &input)?
            }
            SpecChange::Remove { feature } => self.remove(self.feature(&feature)?),
            SpecChange::Waive {
                features,
                rule,
                reason,
                by,
                until,
            } => {
                self.unwaive(&features, &rule);
                for feature in &features {
                    self.waive([feature, &rule, &reason, &by], &until);
                }
            }
            SpecChange::Unwaive { features, rule } => self.unwaive(&features, &rule),
            SpecChange::Settle(mark) => self.settle(mark),
            SpecChange::Unsettle { index } => self.spec.remove_from(Settlement::TABLE, index),
        }
        Ok(None)
    }

    fn feature(&self, name: &str) -> Result<FeatureId, Diagnostic> {
        let feature = self.drawing.features.named(name);
        feature.ok_or_else(|| query::no_feature(self.drawing, name))
    }

    pub(super) fn input(&self, feature: FeatureId, name: &str) -> Result<&'a Def, Diagnostic> {
        let library = &self.engine.library;
        let mut inputs = library.inputs(feature.kind).map(|(_, input)| input);
        inputs.find(|input| input.name == name).ok_or_else(|| {
            let kind = &library.kinds[feature.kind].name;
            Diagnostic::error(format!("a `{kind}` has no input `{name}`"))
        })
    }

    /// The keys that lead to a feature's table.
    pub(super) fn table_of(&self, feature: FeatureId) -> Vec<String> {
        let kind = self.engine.library.kinds[feature.kind].name.clone();
        if kind == known::DRAWING {
            return vec![kind];
        }
        let name = self.drawing.features.name(feature);
        // A feature that is written inside another is named after its place, as `coupling.shaft`.
        let inner = name.rsplit_once('.').and_then(|(owner, input)| {
            let mut path = self.table_of(self.drawing.features.named(owner)?);
            path.push(input.to_owned());
            let is_there = self.spec.get(&path).is_some_and(Item::is_table_like);
            is_there.then_some(path)
        });
        inner.unwrap_or_else(|| vec![kind, name.into_owned()])
    }

    fn set(&mut self, feature: FeatureId, input: &str, text: &str) -> Result<(), Diagnostic> {
        let table = self.table_of(feature);
        if text.is_empty() {
            self.spec.remove(&table, input);
        } else if table == [known::DRAWING] && input == UNITS {
            self.spec.set(&table, input, text.into());
        } else {
            let value = typed(self.input(feature, input)?, text);
            self.spec.set(&table, input, value);
        }
        Ok(())
    }

    fn remove(&mut self, feature: FeatureId) {
        let features = &self.drawing.features;
        let mut removed = vec![feature];
        let mut next = 0;
        while let Some(&owner) = removed.get(next) {
            next += 1;
            for (_, target) in self.references().filter(|(slot, _)| slot.feature == owner) {
                let mut referrers = self.references().filter(|&(_, it)| it == target);
                let is_orphan = referrers.all(|(slot, _)| removed.contains(&slot.feature));
                if is_orphan
                    && features.origin(target) == Origin::Spec
                    && !removed.contains(&target)
                {
                    removed.push(target);
                }
            }
        }
        let names: Vec<_> = removed.iter().map(|&it| features.name(it)).collect();
        self.remove_waivers(|feature, _| names.iter().any(|name| name == feature));
        for feature in removed {
            if let Some((name, table)) = self.table_of(feature).split_last() {
                self.spec.remove(table, name);
            }
        }
    }

    /// Each reference that a spec writes, with the feature that it leads to.
    fn references(&self) -> impl Iterator<Item = (Slot, FeatureId)> {
        let library = &self.engine.library;
        let features = &self.drawing.features;
        let written = features.in_specs.iter();
        let slots = written.flat_map(move |&slot| features.value_slots(library, slot));
        slots.filter_map(move |slot| Some((slot, referenced(library, features, slot)?)))
    }

    fn waive(&mut self, texts: [&String; 4], until: &str) {
        let keys = ["feature", "rule", "reason", "by"];
        let entries = keys.into_iter().zip(texts.map(|text| text.trim()));
        let entries = entries.filter(|(_, text)| !text.is_empty());
        let date = until
            .parse()
            .map_or_else(|_| until.into(), |date: toml_edit::Datetime| date.into());
        let until = (!until.is_empty()).then_some(("until", date));
        let entries = entries.map(|(key, text)| (key, text.into())).chain(until);
        self.spec.push(WAIVERS, entries);
    }

    fn unwaive(&mut self, features: &[String], rule: &str) {
        self.remove_waivers(|feature, id| id == rule && features.iter().any(|it| it == feature));
    }

    /// `is_meant` is given a waiver's feature and its rule.
    fn remove_waivers(&mut self, is_meant: impl Fn(&str, &str) -> bool) {
        let waivers = self.drawing.waivers.iter();
        let own: Vec<_> = waivers.filter(|it| self.is_own(&it.location)).collect();
        for (index, waiver) in own.iter().enumerate().rev() {
            if is_meant(&waiver.feature, &waiver.rule) {
                self.spec.remove_from(WAIVERS, index);
            }
        }
    }

    /// Whether a place is in the spec itself, and not in one that it imports.
    fn is_own(&self, location: &Location) -> bool {
        location.file() == self.drawing.file
    }

    fn settle(&mut self, mark: MarkChange) {
        if let Some(index) = mark.replaces {
            self.spec.remove_from(Settlement::TABLE, index);
        }
        let mut entries = vec![("text", Value::from(mark.text))];
        if let Some(PagePoint { page, x, y }) = mark.point {
            entries.push(("page", Value::from(page as i64)));
            entries.push(("at", Value::Array(Array::from_iter([x, y]))));
        }
        let said = [
            ("reads", mark.reads),
            ("on", mark.on),
            ("reason", mark.reason),
        ];
        entries.extend(
            said.into_iter()
                .filter_map(|(key, text)| Some((key, text?.into()))),
        );
        self.spec.push(Settlement::TABLE, entries);
    }
}

/// The text of a field as a spec writes it. A bare number is in the unit that the field shows.
fn typed(input: &Def, text: &str) -> Value {
    let unit = unit_of(input);
    let item = |text: &str| -> Value {
        let is_bare = Written::parse(text).is_ok_and(|it| it.unit == Unit::NONE);
        match (input.ty.element(), &unit) {
            (Type::Quantity(_), Some(unit)) if is_bare => format!("{text} {unit}").into(),
            (Type::Quantity(_) | Type::Bool, None) => {
                let plain = text.parse::<Value>().ok();
                let plain = plain.filter(|it| it.is_float() || it.is_integer() || it.is_bool());
                plain.unwrap_or_else(|| text.into())
            }
            _ => text.into(),
        }
    };
    if !matches!(input.ty, Type::List(_)) {
        return item(text);
    }
    let items = text.split(LIST_SEPARATOR).map(str::trim);
    Value::Array(items.filter(|it| !it.is_empty()).map(item).collect())
}
