//! A spec on top of a drawing: what the rulesets propose for it, and what they still need.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashSet;

use super::inputs::{in_use, is_automatic, needs};
use super::propose::{ProposedFeature, candidates};
use super::text::{DraftHeader, SpecText};
use crate::authoring::usage::{Dependencies, Dependency};
use crate::base::source::Diagnostic;
use crate::engine::analysis::{Engine, Settings};
use crate::engine::drawing::{BoundDrawing, FeatureId, known};
use crate::language::compile::{DefId, Library};
use crate::report::{NotChecked, Report, listed};

/// Reads a text as if it stood in the spec's file.
type Open<'a> = &'a dyn Fn(&str) -> Result<(Arc<Engine>, Arc<BoundDrawing>), Vec<Diagnostic>>;

pub(crate) struct Draft {
    pub(crate) text: String,
    /// Each proposed feature, in words.
    pub(crate) proposals: Vec<String>,
    /// The inputs that rules are waiting for, a feature to a line.
    pub(crate) missing: Vec<String>,
    /// How many callouts could not be read.
    pub(crate) unread: usize,
}

pub(crate) fn import(header: &DraftHeader, open: Open<'_>) -> Result<Draft, Vec<Diagnostic>> {
    let (engine, drawing) = open(&SpecText::new(header).finish())?;
    let library = &engine.library;
    let open_with = |proposals: &[ProposedFeature]| {
        let mut text = SpecText::new(header);
        for proposal in proposals {
            proposal.write(library, &mut text);
        }
        open(&text.finish()).map(|(_, drawing)| drawing)
    };

    let mut proposals = candidates(library, &drawing);
    let trial = open_with(&proposals)?;
    proposals.retain(|it| it.is_wanted(&engine, &trial));
    name(&mut proposals, library, &drawing);
    let report = Report::new(&engine, &open_with(&proposals)?, &Settings::default());
    let report = report.map_err(|error| vec![error])?;

    let mut writer = ImportWriter {
        library,
        drawing: &report.drawing,
        text: SpecText::new(header),
        needs: needs(&report),
        in_use: proposals
            .iter()
            .flat_map(|it| in_use(library, it.kind))
            .collect(),
    };
    let missing = writer.missing();
    let describe = |it: &ProposedFeature| {
        let kind = &library.kinds[it.kind].name;
        format!("{kind} `{}` for {}", it.name, it.callout)
    };
    writer.all(&proposals);
    for line in report.not_checked() {
        writer.not_checked(line);
    }
    Ok(Draft {
        text: writer.text.finish(),
        proposals: proposals.iter().map(describe).collect(),
        missing,
        unread: drawing.unread.len(),
    })
}

/// Names each proposal after its kind and its first surface.
fn name(proposals: &mut [ProposedFeature], library: &Library, drawing: &BoundDrawing) {
    let mut taken = FxHashSet::default();
    for proposal in proposals {
        let mut name = format!(
            "{}_{}",
            library.kinds[proposal.kind].name, proposal.surfaces[0].1
        );
        while drawing.features.named(&name).is_some() || !taken.insert(name.clone()) {
            name.push('_');
        }
        proposal.name = name;
    }
}

/// The drawing as a whole. There is just one.
fn sheet(library: &Library) -> Option<FeatureId> {
    let kind = *library.spec_kinds.get(known::DRAWING)?;
    Some(FeatureId { kind, row: 0 })
}

struct ImportWriter<'a> {
    library: &'a Library,
    drawing: &'a BoundDrawing,
    text: SpecText,
    needs: IndexMap<FeatureId, IndexSet<DefId>>,
    /// What the proposed kinds draw on.
    in_use: Dependencies,
}

impl ImportWriter<'_> {
    /// A line for each feature, with the inputs that it lacks.
    fn missing(&self) -> Vec<String> {
        let line = |(&feature, inputs): (&FeatureId, &IndexSet<DefId>)| {
            let names = inputs.iter().map(|&id| self.library.defs[id].name.as_str());
            let names = names.collect::<Vec<_>>().join(", ");
            format!("{}: {names}", self.drawing.features.name(feature))
        };
        self.needs.iter().map(line).collect()
    }

    fn all(&mut self, proposals: &[ProposedFeature]) {
        let library = self.library;
        let features = &self.drawing.features;
        if let Some(sheet) = sheet(library) {
            self.blanks(sheet);
        }
        let mut written = FxHashSet::default();
        for proposal in proposals {
            proposal.write(library, &mut self.text);
            if let Some(feature) = features.named(&proposal.name) {
                self.blanks(feature);
            }
            for (_, name) in &proposal.surfaces {
                if let Some(surface) = features.named(name)
                    && written.insert(surface)
                {
                    self.imported(surface);
                }
            }
        }
        while let Some((&feature, _)) = self.needs.first() {
            self.imported(feature);
        }
    }

    /// Says what is still not checked, by the names that a spec must use.
    fn not_checked(&mut self, line: NotChecked<'_>) {
        let name = |feature| format!("`{}`", self.drawing.features.name(feature));
        let names: Vec<String> = line.features().map(name).collect();
        let names = listed(&names, "and");
        let mut comment = format!("Not checked: {line}. This is about {names}.");
        let kind = line.noun().replace(' ', "_");
        if self.library.spec_kinds.contains_key(&kind) {
            comment += &format!(" `drawcheck new spec {kind}` shows what to add.");
        }
        self.text.comment(&comment);
    }

    fn imported(&mut self, feature: FeatureId) {
        let callouts = self.drawing.characteristics_of(feature);
        let callouts: Vec<_> = callouts.map(|it| it.item.callout.to_string()).collect();
        let doc = (!callouts.is_empty())
            .then(|| format!("On the drawing: {}.", listed(&callouts, "and")));
        let kind = &self.library.kinds[feature.kind].name;
        self.text.table(
            &doc.unwrap_or_default(),
            kind,
            &self.drawing.features.name(feature),
        );
        self.blanks(feature);
    }

    /// Writes the inputs that a feature is missing, and names the others that it could be given.
    fn blanks(&mut self, feature: FeatureId) {
        let library = self.library;
        let needed = self.needs.shift_remove(&feature).unwrap_or_default();
        for &input in &needed {
            self.text
                .noted_input(library, &library.defs[input], "needed");
        }
        let others = library.inputs(feature.kind).filter(|&(id, def)| {
            let is_open = self.drawing.features.value(feature.slot(id)).is_nan();
            is_open
                && self.in_use.contains(&Dependency::Def(id))
                && !needed.contains(&id)
                && !is_automatic(library, def)
        });
        let others: Vec<String> = others.map(|(_, def)| def.name.clone()).collect();
        if !others.is_empty() {
            let kind = &library.kinds[feature.kind].name;
            let others = listed(&others, "and");
            self.text.comment(&format!(
                "It can also take {others}. See `drawcheck explain {kind}`."
            ));
        }
    }
}
