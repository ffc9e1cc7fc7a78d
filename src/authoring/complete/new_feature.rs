//! The features that a reviewer can add to a drawing, and how each is started.

use serde::Serialize;
use toml_edit::{Array, Value};

use super::SpecChanger;
use crate::authoring::scaffold::inputs::{is_automatic, is_required, refers_to};
use crate::base::source::Diagnostic;
use crate::engine::analysis::Settings;
use crate::engine::drawing::{FeatureId, known};
use crate::language::compile::{Def, KindId, Library, Type};
use crate::report::{Evaluated, query};

/// A kind that has rules, and that no reader makes features of.
#[derive(Debug, Serialize)]
pub(crate) struct AddableKind {
    name: String,
    doc: String,
    takes_surface: bool,
}

impl AddableKind {
    pub(crate) fn all(library: &Library) -> Vec<Self> {
        let of_readers = [
            known::DRAWING,
            known::SURFACE,
            known::ANGLE,
            known::FRAME,
            known::THREAD,
        ];
        let kinds = library.spec_kinds.iter();
        kinds
            .filter(|(name, _)| !of_readers.contains(&name.as_str()))
            .filter(|&(_, &id)| !library.kinds[id].rules.is_empty())
            .map(|(name, &id)| Self {
                name: name.clone(),
                doc: library.kinds[id].doc.replace('\n', " "),
                takes_surface: !surface_inputs(library, id).is_empty(),
            })
            .collect()
    }
}

fn surface_inputs(library: &Library, kind: KindId) -> Vec<&Def> {
    let surface = library.spec_kinds.get(known::SURFACE).copied();
    let inputs = library.inputs(kind).map(|(_, input)| input);
    let names_surface = |input: &&Def| surface.is_some() && refers_to(library, input) == surface;
    inputs.filter(names_surface).collect()
}

impl SpecChanger<'_> {
    /// Adds a feature, with a new surface for each that it requires beyond `surfaces`.
    pub(super) fn add(&mut self, kind: &str, surfaces: &[String]) -> Result<String, Diagnostic> {
        let library = &self.engine.library;
        let id = library.spec_kinds.get(kind);
        let id = *id.ok_or_else(|| Diagnostic::error(format!("there is no kind `{kind}`")))?;
        let name = match surfaces.first() {
            Some(surface) => self.free_name(&format!("{kind}_{surface}")),
            None => self.free_name(kind),
        };
        let table = [kind.to_owned(), name.clone()];
        let mut inputs = surface_inputs(library, id);
        let turn = (0..inputs.len()).find(|&turn| {
            let turned = inputs[turn..].iter().chain(&inputs[..turn]);
            self.accepts(&table, &turned.copied().zip(surfaces).collect::<Vec<_>>())
        });
        inputs.rotate_left(turn.unwrap_or(0));

        self.spec.table(&table);
        for (input, surface) in inputs.iter().zip(surfaces) {
            self.spec
                .set(&table, &input.name, reference(input, surface));
        }
        for input in inputs.into_iter().skip(surfaces.len()) {
            if is_required(input) && !matches!(input.ty, Type::List(_)) {
                self.refer_to_new(&table, input, known::SURFACE);
            }
        }
        Ok(name)
    }

    /// Whether these surfaces are valid for these inputs, as a shaft's class is not for a hole.
    fn accepts(&self, table: &[String; 2], pairs: &[(&Def, &String)]) -> bool {
        let mut spec = self.spec.clone();
        for (input, surface) in pairs {
            spec.set(table, &input.name, reference(input, surface));
        }
        let Ok(trial) = (self.bind)(&spec.to_string()) else {
            return false;
        };
        let feature = trial.features.named(&table[1]);
        let is_valid = |input: &Def| {
            let formula = query::expression(self.engine, feature, &input.name).ok()?;
            let answer =
                query::evaluate(self.engine, &trial, feature, &formula, &Settings::default());
            Some(!matches!(answer.ok()?.outcome, Evaluated::OutOfRange(_)))
        };
        pairs.iter().all(|(input, _)| is_valid(input) == Some(true))
    }

    pub(super) fn define(&mut self, feature: FeatureId, input: &str) -> Result<(), Diagnostic> {
        let library = &self.engine.library;
        let input = self.input(feature, input)?;
        let kind = refers_to(library, input).filter(|_| !is_automatic(library, input));
        let refusal = || Diagnostic::error(format!("`{}` names no feature", input.name));
        let kind = &library.kinds[kind.ok_or_else(refusal)?].name;
        self.refer_to_new(&self.table_of(feature), input, kind);
        Ok(())
    }

    fn refer_to_new(&mut self, table: &[String], input: &Def, kind: &str) {
        let name = self.free_name(&input.name);
        self.spec.set(table, &input.name, reference(input, &name));
        self.spec.table(&[kind.to_owned(), name]);
    }

    fn free_name(&self, stem: &str) -> String {
        let numbered = (2..).map(|number| format!("{stem}_{number}"));
        let mut names = std::iter::once(stem.to_owned()).chain(numbered);
        let free = names.find(|name| self.drawing.features.named(name).is_none());
        free.unwrap_or_default()
    }
}

fn reference(input: &Def, name: &str) -> Value {
    match input.ty {
        Type::List(_) => Value::Array(Array::from_iter([name])),
        _ => name.into(),
    }
}
