//! What is still to be supplied, and where to write it.

use super::causes::Cause;
use super::{Explainer, Need};
use crate::engine::drawing::{Origin, Slot, known};
use crate::language::compile::TableId;

impl Explainer<'_> {
    pub(super) fn needs(self, causes: &[Cause]) -> Vec<Need> {
        let mut needs: Vec<Need> = Vec::new();
        for cause in causes {
            let need = match *cause {
                Cause::Input(slot) => self.input_needed(slot),
                Cause::Cell(table, row, column) => self.cell_needed(table, row, column),
                Cause::Nothing(ref name) => Need {
                    name: name.clone(),
                    cure: "its formula gives `none` here".into(),
                    doc: String::new(),
                },
                Cause::Invalid(..) => continue,
            };
            if needs.iter().all(|earlier| earlier.name != need.name) {
                needs.push(need);
            }
        }
        needs
    }

    fn input_needed(self, slot: Slot) -> Need {
        let features = self.features;
        let written = self.features.written(slot);
        let input = &self.library.defs[slot.input];
        let key = &input.name;
        let name = features.name(slot.feature);
        let kind = &self.library.kinds[slot.feature.kind].name;
        let table = if kind == known::DRAWING {
            "`[drawing]`".into()
        } else {
            format!("`[{kind}.{}]`", toml_key(&name))
        };
        let cure = match (features.origin(slot.feature), features.place(slot)) {
            (Origin::Callout(_), _) => {
                format!("`{name}` does not give its `{key}`; add that to the callout")
            }
            (Origin::Catalogue(id, _), _) => format!(
                "the catalogue `{}` has no `{key}` for `{name}`; write a `[{kind}.NAME]` of \
                 your own that has",
                self.library.tables[id].name
            ),
            (Origin::Row, Some(cell)) if cell.text().trim().is_empty() => {
                format!("fill in cell {}", cell.cell().unwrap_or_default())
            }
            (Origin::Row, None) => format!("add a column `{key}`"),
            (_, Some(place)) => format!("what stands at {place} cannot be used; correct it"),
            (Origin::Import, None) => {
                format!("write `{key} = …` under {table} in a spec that imports the drawing")
            }
            (Origin::Spec, None) => format!("write `{key} = …` under {table}"),
        };
        Need {
            name: features.slot_name(self.library, written),
            cure,
            doc: input.doc.replace('\n', " "),
        }
    }

    fn cell_needed(self, id: TableId, row: usize, column: usize) -> Need {
        let table = &self.library.tables[id];
        let key = |key: usize| {
            let column = &table.columns[key];
            Some(
                self.number(table.cell(row, key).value, &column.ty, Some(&column.unit))?
                    .to_string(),
            )
        };
        let keys: Vec<String> = (0..table.columns.len())
            .filter(|&it| table.is_key(it))
            .filter_map(key)
            .collect();
        let keys = if keys.is_empty() {
            format!("row {}", row + 1)
        } else {
            keys.join(", ")
        };
        Need {
            name: format!("{}({keys}).{}", table.name, table.columns[column].name),
            cure: format!(
                "this cell of the table is empty, at {}",
                table.cell(row, column).location
            ),
            doc: table
                .note(row)
                .map(|note| self.text(note))
                .unwrap_or_default(),
        }
    }
}

/// A name as a TOML heading spells it.
pub(crate) fn toml_key(name: &str) -> String {
    let is_bare = !name.is_empty()
        && name
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "_-".contains(c));
    if is_bare {
        name.to_owned()
    } else {
        toml::Value::from(name).to_string()
    }
}
