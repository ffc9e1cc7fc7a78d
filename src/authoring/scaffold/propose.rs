//! The features that two sizes in one callout might make, for the rulesets to choose among.

use super::inputs::{is_required, refers_to};
use super::text::{SpecText, quoted};
use crate::engine::analysis::{Engine, Settings};
use crate::engine::drawing::{BoundDrawing, known};
use crate::language::compile::{DefId, KindId, Library, Type};
use crate::report::{Evaluated, Value, query};

/// The name of the value by which a kind says that it suits a pair of surfaces.
pub(in crate::authoring) const PROPOSED: &str = "proposed";

pub(super) struct ProposedFeature {
    pub(super) kind: KindId,
    pub(super) name: String,
    /// The callout, as the drawing has it.
    pub(super) callout: String,
    /// Each of the two inputs, with the name of its surface.
    pub(super) surfaces: [(DefId, String); 2],
}

/// Each pair of surfaces that share a callout, both ways round, in each kind that can be proposed.
pub(super) fn candidates(library: &Library, drawing: &BoundDrawing) -> Vec<ProposedFeature> {
    let Some(&surface) = library.spec_kinds.get(known::SURFACE) else {
        return Vec::new();
    };
    let kinds = library.spec_kinds.values();
    let kinds: Vec<_> = kinds
        .filter_map(|&kind| Some((kind, sides(library, kind, surface)?)))
        .collect();
    let mut candidates = Vec::new();
    for [a, b] in drawing.characteristics.array_windows() {
        let [here, there] = [a, b].map(|it| {
            (
                it.item.location.file(),
                it.item.location.span(),
                &it.item.text,
            )
        });
        let Some(pair) = a
            .feature
            .zip(b.feature)
            .filter(|(a, b)| here == there && a != b && a.kind == surface && b.kind == surface)
        else {
            continue;
        };
        let [first, second] = [pair.0, pair.1].map(|it| drawing.features.name(it).into_owned());
        for &(kind, [one, other]) in &kinds {
            for (x, y) in [(&first, &second), (&second, &first)] {
                candidates.push(ProposedFeature {
                    kind,
                    name: format!("candidate {}", candidates.len()),
                    callout: a.item.text.clone(),
                    surfaces: [(one, x.clone()), (other, y.clone())],
                });
            }
        }
    }
    candidates
}

/// The inputs for a kind's two surfaces, if it has a value called `proposed`.
fn sides(library: &Library, kind: KindId, surface: KindId) -> Option<[DefId; 2]> {
    library
        .member(kind, PROPOSED)
        .filter(|&id| library.defs[id].ty == Type::Bool)?;
    let inputs = library.inputs(kind).filter(|(_, def)| {
        is_required(def) && refers_to(library, def) == Some(surface) && def.ty == *def.ty.element()
    });
    inputs.map(|(id, _)| id).collect::<Vec<_>>().try_into().ok()
}

impl ProposedFeature {
    pub(super) fn write(&self, library: &Library, text: &mut SpecText) {
        let doc = format!("Proposed for the callout {}.", self.callout);
        text.table(&doc, &library.kinds[self.kind].name, &self.name);
        for (input, surface) in &self.surfaces {
            text.entry(&library.defs[*input].name, &quoted(surface));
        }
    }

    /// Whether its kind wants it, in a drawing that holds it.
    pub(super) fn is_wanted(&self, engine: &Engine, drawing: &BoundDrawing) -> bool {
        let feature = drawing.features.named(&self.name);
        query::expression(engine, feature, PROPOSED).is_ok_and(|formula| {
            let answer = query::evaluate(engine, drawing, feature, &formula, &Settings::default());
            answer.is_ok_and(|answer| matches!(answer.outcome, Evaluated::Value(Value::Bool(true))))
        })
    }
}
