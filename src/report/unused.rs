//! Names what a drawing gives in vain, and says what would put it to work.

use indexmap::IndexMap;

use super::cures::Cures;
use super::{Report, counted, listed};
use crate::base::limits;
use crate::base::source::Diagnostic;
use crate::engine::analysis::usage::{Obstacle, UnusedInputs, UsageFinder};
use crate::engine::drawing::{FeatureId, Origin, Slot};

/// The most features that are looked into for one input's cures.
const MOST_READERS: usize = 8;

/// One for each feature of which nothing is asked. Past the limit, the last counts the rest.
fn unasked_features(report: &Report, unasked: &[FeatureId]) -> Vec<Diagnostic> {
    let features = &report.drawing.features;
    let describe = |&feature: &FeatureId| {
        let kind = &report.library().kinds[feature.kind];
        let name = features.name(feature);
        let message = format!(
            "nothing is asked of `{name}`: no rule for a `{}` applies to it",
            kind.name
        );
        let mut cures = Cures::default();
        if let Some(usage) = report.usage().of_feature(feature, 1) {
            for at in 0..kind.rules.len() {
                cures.add_rule(&usage, at);
            }
        }
        let help = format!("{}; or remove the feature", cures.in_words());
        Diagnostic::error(message)
            .at(features.location(feature))
            .with_help(help)
    };
    let mut found: Vec<Diagnostic> = unasked.iter().take(limits::ERRORS).map(describe).collect();
    if unasked.len() > found.len() {
        let rest = counted(unasked.len() - found.len(), "more feature");
        found.push(Diagnostic::error(format!("nothing is asked of {rest}")));
    }
    found
}

/// A warning for the unused inputs of each feature, other than those of which nothing is asked.
fn warnings(report: &Report, unasked: &[FeatureId]) -> Vec<Diagnostic> {
    let usage = report.usage();
    let unasked: rustc_hash::FxHashSet<&FeatureId> = unasked.iter().collect();
    let mut unused = usage.unused_inputs();
    unused.retain(|inputs| !inputs.readers.iter().any(|it| unasked.contains(it)));
    let rest = unused.split_off(unused.len().min(limits::ERRORS));

    // Inputs that have the same cure are reported together, and so are a table's rows.
    let mut findings: IndexMap<_, (Vec<Slot>, usize)> = IndexMap::new();
    for inputs in &unused {
        let mut by_cure: IndexMap<String, Vec<Slot>> = IndexMap::new();
        for &slot in &inputs.slots {
            by_cure
                .entry(cure(usage, inputs, slot))
                .or_default()
                .push(slot);
        }
        for (cure, slots) in by_cure {
            let feature = slots[0].feature;
            let is_row = report.drawing.features.origin(feature) == Origin::Row;
            let defs: Vec<_> = slots.iter().map(|slot| slot.input).collect();
            let key = (cure, defs, (!is_row).then_some(feature));
            findings.entry(key).or_insert((slots, 0)).1 += inputs.rows;
        }
    }
    let mut warnings = Vec::new();
    for ((cure, ..), (slots, rows)) in findings {
        warnings.push(warning(report, &slots, rows).with_help(cure));
    }
    if !rest.is_empty() {
        let rest = counted(rest.iter().map(|it| it.rows).sum(), "more feature");
        let message = format!("there are inputs that no applying rule uses in {rest}");
        warnings.push(Diagnostic::warning(message));
    }
    warnings
}

fn warning(report: &Report, slots: &[Slot], rows: usize) -> Diagnostic {
    let features = &report.drawing.features;
    let name = |&slot: &Slot| format!("`{}`", features.slot_name(report.library(), slot));
    let names = listed(&slots.iter().map(name).collect::<Vec<_>>(), "or");
    let mut message = format!("no rule that applies uses {names}");
    if rows > 1 {
        message += &format!(", here or in {}", counted(rows - 1, "more row"));
    }
    let place = features.place(slots[0]);
    Diagnostic::warning(message).at(place.unwrap_or_else(|| features.location(slots[0].feature)))
}

/// What would put one input to work.
fn cure(usage: UsageFinder<'_>, inputs: &UnusedInputs, slot: Slot) -> String {
    let mut cures = Cures::default();
    for &reader in inputs.readers.iter().take(MOST_READERS) {
        let Some(usage) = usage.of_feature(reader, inputs.rows) else {
            continue;
        };
        for obstacle in usage.obstacles(slot) {
            match obstacle {
                Obstacle::Rule(at) => cures.add_rule(&usage, at),
                Obstacle::Branch { node, skipped } => cures.add_branch(&usage, node, skipped),
            }
        }
    }
    if !cures.is_empty() {
        return cures.in_words();
    }
    let kind = &usage.engine.library.kinds[slot.feature.kind].name;
    let mut project = usage.engine.project.iter();
    if project.any(|it| !it.rules_off.is_empty()) {
        "no rule that is run needs this; the project file turns some rules off".into()
    } else if inputs.readers.len() == 1 {
        format!("no rule for a `{kind}` needs this, and no other feature refers to this one")
    } else {
        format!(
            "no rule for a `{kind}` needs this, nor any for the features that refer to this one"
        )
    }
}

impl Report {
    /// What was assumed in reading the drawing, the waivers that have no effect, and the inputs that
    /// no applying rule uses.
    pub fn warnings(&self) -> &[Diagnostic] {
        let all = || [self.warnings.clone(), warnings(self, &self.unasked)].concat();
        self.all_warnings.get_or_init(all)
    }

    /// Says of which features nothing is asked. Each leaves the drawing undecided.
    pub(crate) fn unasked(&self) -> &[Diagnostic] {
        self.unasked_notes
            .get_or_init(|| unasked_features(self, &self.unasked))
    }
}
