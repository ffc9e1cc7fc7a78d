//! A spec to fill in, written from a kind's declarations.
//!
//! No value is made up. Every input but a reference is left as a comment, so that the spec cannot
//! pass before someone has filled it in.

use rustc_hash::FxHashSet;

use super::inputs::{in_use, is_automatic, is_required, refers_to};
use super::text::{DraftHeader, SpecText, quoted};
use crate::authoring::usage::{Dependencies, Dependency};
use crate::engine::drawing::known;
use crate::language::compile::{Def, KindId, Library, Type};

/// The name of the feature that the spec is about.
const SUBJECT: &str = "example";

/// A spec with one feature of `kind`, and those that it must refer to.
pub(crate) fn spec(library: &Library, kind: KindId, header: &DraftHeader) -> String {
    let mut writer = KindWriter {
        library,
        text: SpecText::new(header),
        in_use: in_use(library, kind),
        subject: kind,
        names: FxHashSet::from_iter([SUBJECT.to_owned()]),
    };
    let name = &library.kinds[kind].name;
    if let Some(&sheet) = library.spec_kinds.get(known::DRAWING) {
        writer.inputs(sheet, "", &[]);
    }
    if name != known::DRAWING {
        writer.feature(kind, SUBJECT, &[]);
    }
    writer.text.finish()
}

struct KindWriter<'a> {
    library: &'a Library,
    text: SpecText,
    in_use: Dependencies,
    subject: KindId,
    names: FxHashSet<String>,
}

impl KindWriter<'_> {
    /// `above` holds the kinds of the features that lead to this one.
    fn feature(&mut self, kind: KindId, name: &str, above: &[KindId]) {
        let declared = &self.library.kinds[kind];
        self.text.table(&declared.doc, &declared.name, name);
        let above = [above, &[kind]].concat();
        for (kind, name) in self.inputs(kind, name, &above) {
            self.feature(kind, &name, &above);
        }
    }

    /// Writes a feature's inputs, and returns the features that they name.
    fn inputs(&mut self, kind: KindId, owner: &str, above: &[KindId]) -> Vec<(KindId, String)> {
        let library = self.library;
        let is_wanted = |id| kind == self.subject || self.in_use.contains(&Dependency::Def(id));
        let mut inputs: Vec<&Def> = library
            .inputs(kind)
            .filter(|&(id, def)| is_wanted(id) && !is_automatic(library, def))
            .map(|(_, def)| def)
            .collect();
        inputs.sort_by_key(|def| (!is_required(def), def.formula.is_some()));
        let mut named = Vec::new();
        for def in inputs {
            let is_new = |kind: &KindId| is_required(def) && !above.contains(kind);
            let Some(target) = refers_to(library, def).filter(is_new) else {
                self.text.blank_input(library, def);
                continue;
            };
            let plain = Some(def.name.clone()).filter(|name| !self.names.contains(name));
            let name = plain.unwrap_or_else(|| format!("{owner}_{}", def.name));
            self.names.insert(name.clone());
            self.text.comment(&def.doc);
            match def.ty {
                Type::List(_) => self.text.entry(&def.name, &format!("[{}]", quoted(&name))),
                _ => self.text.entry(&def.name, &quoted(&name)),
            }
            named.push((target, name));
        }
        named
    }
}
