//! Fills the inputs by which formulas reach the rest of the drawing.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::binder::Binder;
use super::features::ImplicitColumn;
use super::{FeatureId, Features};
use crate::base::limits;
use crate::base::math::{agree, at_most};
use crate::base::source::Diagnostic;
use crate::language::compile::{DefId, Implicit, Join, KindId, Library, Type};

impl Binder<'_> {
    /// This comes last, once every feature has its inputs.
    pub(super) fn fill_implicit(&mut self) {
        let library = self.library;
        let features = &mut self.drawing.features;
        let empty = features.add_list(Vec::new());
        for (id, input) in library.implicit.iter() {
            let column = match *input {
                Implicit::This(_) => ImplicitColumn::Rows,
                Implicit::Unread => ImplicitColumn::Same(0.0),
                Implicit::Sheet(kind) if features.count(kind) > 0 => ImplicitColumn::Same(0.0),
                Implicit::Sheet(_) => continue,
                Implicit::All(kind) => {
                    // One past the limit is enough for a loop to be refused.
                    let all = features.checked(kind).take(limits::LOOP_FEATURES + 1);
                    let rows = all.map(|feature| feature.row.into()).collect();
                    ImplicitColumn::Same(features.add_list(rows))
                }
                Implicit::Joined(ref join) => {
                    self.errors
                        .extend(fill_join(library, features, id, join).err());
                    ImplicitColumn::Same(empty)
                }
            };
            features.implicit.insert(id, column);
        }
    }

    /// Gives the drawing as a whole the title and the notes that were read.
    pub(super) fn fill_title_block(&mut self) {
        let Some(sheet) = self.sheet() else { return };
        let library = self.library;
        let features = &mut self.drawing.features;
        let number = |text: &String| library.symbols.number(text);
        for (id, input) in library.all_inputs(sheet.kind) {
            match (input.name.as_str(), &self.drawing.title, &self.notes) {
                ("title", Some(title), _) if input.ty == Type::Text => {
                    features.set(sheet, id, number(title))
                }
                ("notes", _, Some(read)) if input.owner == Library::PRELUDE => {
                    // A spec's own notes come first, since their places are kept by position.
                    let written = features
                        .list(features.value(sheet.slot(id)))
                        .unwrap_or_default();
                    let all = written
                        .iter()
                        .copied()
                        .chain(read.iter().map(number))
                        .collect();
                    features.set_list(sheet, id, all);
                }
                _ => {}
            }
        }
        self.fill_noted_letters(sheet);
    }

    /// Lists the capitals that stand by themselves in the notes, as a datum's letter does.
    fn fill_noted_letters(&mut self, sheet: FeatureId) {
        let library = self.library;
        let features = &self.drawing.features;
        let mut inputs = library.all_inputs(sheet.kind);
        let notes = inputs.find(|(_, it)| it.name == "notes" && it.owner == Library::PRELUDE);
        let Some(notes) = notes.and_then(|(id, _)| features.list(features.value(sheet.slot(id))))
        else {
            return;
        };
        let notes: Vec<_> = notes.iter().map(|&it| library.symbols.text(it)).collect();
        let is_in_word = |c: char| c.is_uppercase() || c.is_lowercase() || c.is_numeric();
        let words = notes.iter().flat_map(|note| note.split(|c| !is_in_word(c)));
        let is_letter = |word: &&str| {
            matches!(word.chars().count(), 1 | 2) && word.chars().all(char::is_uppercase)
        };
        let letters: BTreeSet<&str> = words.filter(is_letter).collect();
        self.fill_list(sheet, "noted_letters", letters.into_iter());
    }
}

/// What a feature's key is, as far as the drawing tells.
enum JoinKey {
    Known(f64),
    /// The input at this position of the key is not given.
    NotGiven(usize),
    /// It comes from a default, or is a range.
    Open,
}

/// Gives each holder the features whose keys may equal its own.
fn fill_join(
    library: &Library,
    features: &mut Features,
    id: DefId,
    join: &Join,
) -> Result<(), Diagnostic> {
    if features.count(join.kind) == 0 || features.count(join.holder) == 0 {
        return Ok(());
    }
    let index = JoinIndex::of(library, features, join);
    let mut lists: FxHashMap<u64, f64> = FxHashMap::default();
    let empty = features.add_list(Vec::new());
    let mut pairs = 0;
    for row in 0..features.count(join.holder) {
        let holder = FeatureId::new(join.holder, row);
        let key = match key_of(library, features, holder, &join.holder_key) {
            JoinKey::Known(key) => Some(key),
            JoinKey::Open => None,
            // The loop has no value then, whatever its list is.
            JoinKey::NotGiven(_) => {
                features.set(holder, id, empty);
                continue;
            }
        };
        let bits = key.unwrap_or(f64::NAN).to_bits();
        let list = *lists
            .entry(bits)
            .or_insert_with(|| features.add_list(index.candidates(key)));
        features.set(holder, id, list);
        pairs += features.list(list).map_or(0, <[f64]>::len);
        if pairs > limits::LOOP_PAIRS {
            return Err(too_many_pairs(library, join.holder).at(features.location(holder)));
        }
    }
    Ok(())
}

pub(crate) fn too_many_pairs(library: &Library, kind: KindId) -> Diagnostic {
    let message = format!(
        "the loops of `{}` compare more than {} pairs of this drawing's features",
        library.kinds[kind].name,
        limits::LOOP_PAIRS
    );
    let help = "join each loop by an equality that few features meet, \
                as in `where g.surface == self`, or move it into a rule of `drawing`";
    Diagnostic::error(message).with_help(help)
}

fn key_of(
    library: &Library,
    features: &Features,
    mut feature: FeatureId,
    inputs: &[DefId],
) -> JoinKey {
    let mut value = feature.row.into();
    for (at, &input) in inputs.iter().enumerate() {
        let def = &library.defs[input];
        let slot = feature.slot(input);
        value = features.value(slot);
        if features.spreads.contains_key(&slot) || value.is_nan() && def.formula.is_some() {
            return JoinKey::Open;
        } else if value.is_nan() {
            return JoinKey::NotGiven(at);
        } else if let Type::Feature(kind) = def.ty {
            feature = FeatureId::new(kind, value as usize);
        }
    }
    JoinKey::Known(value)
}

/// The rows of a kind's features, by their keys.
#[derive(Default)]
struct JoinIndex {
    /// In the order of the keys.
    known: Vec<(f64, f64)>,
    /// Those that cannot be ruled out for any holder.
    open: Vec<f64>,
}

impl JoinIndex {
    fn of(library: &Library, features: &Features, join: &Join) -> Self {
        let mut index = Self::default();
        for feature in features.checked(join.kind) {
            let row = feature.row.into();
            match key_of(library, features, feature, &join.key) {
                JoinKey::Known(key) => index.known.push((key, row)),
                JoinKey::NotGiven(at) if at < join.required => {}
                JoinKey::NotGiven(_) | JoinKey::Open => index.open.push(row),
            }
        }
        index.known.sort_by(|a, b| a.0.total_cmp(&b.0));
        index
    }

    /// The rows that may have this key, in the drawing's order. With no key, any may.
    fn candidates(&self, key: Option<f64>) -> Vec<f64> {
        let start = key.map_or(0, |key| {
            self.known.partition_point(|&(own, _)| !at_most(key, own))
        });
        let equal = self.known[start..]
            .iter()
            .take_while(|&&(own, _)| key.is_none_or(|key| agree(key, own)));
        let mut rows: Vec<f64> = equal
            .map(|&(_, row)| row)
            .chain(self.open.iter().copied())
            .collect();
        rows.sort_by(f64::total_cmp);
        rows
    }
}
