//! Finds the feature that a name refers to: in the drawing, or else in a ruleset's catalogue.

use super::binder::Binder;
use super::{FeatureId, Origin};
use crate::base::source::{Diagnostic, Location, composed, did_you_mean};
use crate::language::compile::{CATALOGUE_ALIASES, CATALOGUE_NAME, KindId, Library, TableId};
use crate::readers::callout::latin;

/// Each name of each catalogue entry of this kind, with its table and row.
fn entries(library: &Library, kind: KindId) -> Vec<(String, TableId, usize)> {
    let mut entries = Vec::new();
    for (id, table) in library
        .tables
        .iter()
        .filter(|(_, table)| table.catalogue == Some(kind))
    {
        for column in [CATALOGUE_NAME, CATALOGUE_ALIASES]
            .iter()
            .filter_map(|name| table.column_named(name))
        {
            for row in table
                .rows()
                .filter(|&row| !table.cell(row, column).value.is_nan())
            {
                let names = library.symbols.text(table.cell(row, column).value);
                entries.extend(
                    names
                        .split('|')
                        .map(|name| (name.trim().to_owned(), id, row)),
                );
            }
        }
    }
    // A user's catalogue comes before a bundled one.
    entries
        .sort_by_key(|&(_, table, _)| library.rulesets[library.tables[table].owner].files.bundled);
    entries
}

/// Each name by which a spec can refer to a catalogue entry of this kind.
pub(crate) fn catalogue_names(library: &Library, kind: KindId) -> Vec<String> {
    let names: indexmap::IndexSet<String> = entries(library, kind)
        .into_iter()
        .map(|(name, ..)| name)
        .collect();
    names.into_iter().collect()
}

/// A name without regard to letter case, spacing, or Cyrillic letters that look like Latin ones.
fn plain(name: &str) -> String {
    composed(name)
        .chars()
        .filter(|c| !c.is_whitespace() && !matches!(c, '_' | '-'))
        .flat_map(char::to_uppercase)
        .map(latin)
        .collect()
}

impl Binder<'_> {
    pub(super) fn resolve(
        &mut self,
        kind: KindId,
        name: &str,
        place: Location,
    ) -> Result<FeatureId, Diagnostic> {
        let (library, own) = (self.library, self.drawing.features.names.get(name).copied());
        let wanted = &library.kinds[kind].name;
        if let Some(feature) = own
            .filter(|feature| feature.kind == kind)
            .or_else(|| self.catalogue_entry(kind, name))
        {
            return Ok(feature);
        }
        let (features, entries) = (&self.drawing.features, entries(library, kind));
        let of_kind = features
            .names
            .iter()
            .filter(|(_, feature)| feature.kind == kind)
            .map(|(name, _)| &**name);
        let known: Vec<&str> = of_kind
            .chain(entries.iter().map(|(name, ..)| name.as_str()))
            .collect();
        let help = if known.is_empty() {
            format!("add a table `[{wanted}.{name}]` for it")
        } else {
            did_you_mean(name, known)
        };
        let message = match own {
            Some(other) => format!(
                "`{name}` is a `{}`, and a `{wanted}` is needed",
                library.kinds[other.kind].name
            ),
            None => format!("there is no `{wanted}` called `{name}`"),
        };
        Err(Diagnostic::error(message).at(place).with_help(help))
    }

    pub(super) fn catalogue_entry(&mut self, kind: KindId, name: &str) -> Option<FeatureId> {
        let key = (kind, name.to_owned());
        if let Some(&feature) = self.entries.get(&key) {
            return Some(feature);
        }
        let (library, wanted) = (self.library, plain(name));
        let (_, id, row) = entries(library, kind)
            .into_iter()
            .find(|(known, ..)| plain(known) == wanted)?;
        let (table, features) = (&library.tables[id], &mut self.drawing.features);
        let origin = Origin::Catalogue(id, row);
        let feature = self
            .entries
            .values()
            .copied()
            .find(|&feature| features.origin(feature) == origin)
            .unwrap_or_else(|| {
                let name = table.cell(row, table.column_named(CATALOGUE_NAME).unwrap_or(0));
                let feature = features.add(
                    kind,
                    &library.symbols.text(name.value),
                    name.location.clone(),
                    origin,
                );
                for (input, def) in library.inputs(kind) {
                    if let Some(cell) = table
                        .column_named(&def.name)
                        .map(|column| table.cell(row, column))
                    {
                        features.set(feature, input, cell.value);
                        features
                            .places
                            .insert(feature.slot(input), cell.location.clone());
                    }
                }
                feature
            });
        self.entries.insert(key, feature);
        Some(feature)
    }
}
