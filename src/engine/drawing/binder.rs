//! Gives typed values to the inputs of features, from whatever file they are in.

use rustc_hash::FxHashMap;

use super::{BoundDrawing, FeatureId, Origin, Settlement, Slot, Spread, known};
use crate::base::limits;
use crate::base::math::truth;
use crate::base::source::toml::Scalar;
use crate::base::source::{Diagnostic, Gather, Location, Source, did_you_mean, enough};
use crate::base::units::{Misspelling, Unit, Written};
use crate::language::compile::{Def, DefId, KindId, Library, Type};
use crate::readers::PlacedCallout;
use crate::readers::callout::{Callout, GeneralTolerance, LengthUnit, Unreadable};

pub(super) struct Binder<'a> {
    pub(super) library: &'a Library,
    pub(super) drawing: BoundDrawing,
    pub(super) errors: Vec<Diagnostic>,
    /// The unit of callouts that name none.
    pub(super) units: LengthUnit,
    /// What the general tolerance says. Its rows are applied once every size is known.
    pub(super) general: Option<GeneralTolerance>,
    /// The references that are still to be resolved, once every feature has its name.
    pub(super) references: Vec<(Slot, KindId, String, Location)>,
    /// The catalogue entries in use, under each name that they were asked for by.
    pub(super) entries: FxHashMap<(KindId, String), FeatureId>,
    /// Each callout's text is parsed once, since a table often repeats it in every row.
    pub(super) parsed: FxHashMap<(KindId, String), Result<Vec<Callout>, Unreadable>>,
    /// Inputs that a drawing's notes speak of, but in terms that could not be taken.
    pub(super) unused_notes: rustc_hash::FxHashSet<Slot>,
    /// The roughness marks that are tied to a size, by their own names.
    pub(super) attached: FxHashMap<String, PlacedCallout>,
    /// The inputs that those marks fill.
    pub(super) tied_slots: rustc_hash::FxHashSet<Slot>,
    /// The notes of the imported drawings, if any reader can tell them.
    pub(super) notes: Option<Vec<String>>,
    /// The `[[mark]]` tables of all the specs.
    pub(super) settlements: Vec<Settlement>,
}

impl<'a> Binder<'a> {
    pub(super) fn new(library: &'a Library, file: &str) -> Self {
        Self {
            library,
            drawing: BoundDrawing {
                file: file.to_owned(),
                ..BoundDrawing::default()
            },
            errors: Vec::new(),
            units: LengthUnit::MILLIMETRE,
            general: None,
            references: Vec::new(),
            entries: FxHashMap::default(),
            parsed: FxHashMap::default(),
            unused_notes: rustc_hash::FxHashSet::default(),
            attached: FxHashMap::default(),
            tied_slots: rustc_hash::FxHashSet::default(),
            notes: None,
            settlements: Vec::new(),
        }
    }

    pub(super) fn finish(mut self) -> (BoundDrawing, Vec<Diagnostic>) {
        for (slot, kind, name, place) in std::mem::take(&mut self.references) {
            if !enough(&self.errors)
                && let Some(target) = self.resolve(kind, &name, place).gather(&mut self.errors)
            {
                self.store(slot, target.row.into());
            }
        }
        self.warn_of_idle_marks();
        self.refer_to_sheet();
        // The drawing as a whole is reported after what is on it.
        let features = &mut self.drawing.features;
        features.order.sort_by_key(|it| Some(*it) == features.whole);
        self.apply_tolerance_block();
        self.fill_title_block();
        self.fill_implicit();
        self.drawing.units = Some(self.units).filter(|&units| units != LengthUnit::MILLIMETRE);
        self.drawing.settlements = self.settlements;
        (self.drawing, self.errors)
    }

    pub(super) fn kind_named(&self, name: &str) -> Result<KindId, Diagnostic> {
        self.library.spec_kinds.get(name).copied().ok_or_else(|| {
            let known = did_you_mean(name, self.library.spec_kinds.keys().map(String::as_str));
            Diagnostic::error(format!("unknown kind `{name}`"))
                .with_help(format!("{known} (`--rules` loads more kinds)"))
        })
    }

    pub(super) fn input_named(&self, kind: KindId, name: &str) -> Result<DefId, Diagnostic> {
        let library = self.library;
        let kind_name = &self.library.kinds[kind].name;
        match library.member(kind, name) {
            Some(id) if library.defs[id].is_input() => Ok(id),
            Some(_) => Err(Diagnostic::error(format!(
                "`{name}` is worked out for a `{kind_name}`, and cannot be given"
            ))
            .with_help(format!("`drawcheck explain {kind_name}` lists its inputs"))),
            None => {
                let inputs = library.inputs(kind).map(|(_, input)| input.name.as_str());
                let error = Diagnostic::error(format!("a `{kind_name}` has no input `{name}`"));
                Err(error.with_help(did_you_mean(name, inputs)))
            }
        }
    }

    /// The feature that stands for the drawing as a whole, if the rulesets have such a kind.
    pub(super) fn sheet(&mut self) -> Option<FeatureId> {
        if let Some(sheet) = self.drawing.features.whole {
            return Some(sheet);
        }
        let kind = self.kind_named(known::DRAWING).ok()?;
        let place = Source::new(&self.drawing.file, "").at(0..0);
        let features = &mut self.drawing.features;
        let sheet = features.add(kind, known::DRAWING, place, Origin::Spec);
        // It leaves its name free for a user's feature, and is listed only if it has rules.
        features.names.retain(|_, feature| *feature != sheet);
        let declared = &self.library.kinds[kind];
        if declared.rules.is_empty() && declared.unchecked.is_empty() {
            features.order.pop();
        }
        features.whole = Some(sheet);
        Some(sheet)
    }

    /// Fills every input that refers to the drawing as a whole.
    fn refer_to_sheet(&mut self) {
        let Some(sheet) = self.sheet() else { return };
        for (kind, count) in self.drawing.features.kinds().collect::<Vec<_>>() {
            for (id, input) in self.library.all_inputs(kind) {
                if input.ty == Type::Feature(sheet.kind) {
                    let columns = &mut self.drawing.features.group(kind).columns;
                    columns.insert(id, vec![sheet.row.into(); count]);
                }
            }
        }
    }

    pub(super) fn store(&mut self, slot: Slot, value: f64) {
        let features = &mut self.drawing.features;
        match slot.item {
            Some(item) => {
                let list = features.value(Slot { item: None, ..slot }) as usize;
                features.lists[list][item] = value;
            }
            None => features.set(slot.feature, slot.input, value),
        }
    }

    /// Makes room for the items of a list.
    pub(super) fn start_list(
        &mut self,
        slot: Slot,
        items: usize,
        place: &Location,
    ) -> Result<(), Diagnostic> {
        if items > limits::LIST_ITEMS {
            let message = format!("this list has more than {} items", limits::LIST_ITEMS);
            return Err(Diagnostic::error(message)
                .at(place.clone())
                .with_help("split it among several features"));
        }
        self.drawing
            .features
            .set_list(slot.feature, slot.input, vec![f64::NAN; items]);
        Ok(())
    }

    /// Records where an input is written, unless it is written elsewhere already.
    pub(super) fn claim(&mut self, slot: Slot, place: Location) -> Result<(), Diagnostic> {
        self.make_way(slot);
        let features = &mut self.drawing.features;
        let is_given = !self.unused_notes.remove(&slot);
        let Some(earlier) = features
            .places
            .insert(slot, place.clone())
            .filter(|_| is_given)
        else {
            return Ok(());
        };
        let name = features.slot_name(self.library, slot);
        Err(Diagnostic::error(format!("`{name}` is given twice"))
            .at(place)
            .with_related(earlier, "it is given here already")
            .with_help("a spec adds to what a drawing says, and cannot change it"))
    }

    /// Gives one value to an input, or to an item of a list. A bare number is in `unit`.
    pub(super) fn give(
        &mut self,
        slot: Slot,
        given: Scalar<'_>,
        unit: &Unit,
        place: &Location,
    ) -> Result<(), Diagnostic> {
        let library = self.library;
        let input = &library.defs[slot.input];
        let misspelt = |mistake: Misspelling| mistake.at(place.clone());
        let value = match (input.ty.element(), given) {
            (&Type::Quantity(measure), Scalar::Number(value)) => {
                let written = Written {
                    value,
                    last_digit: 0.0,
                    unit: unit.clone(),
                };
                written.si(measure).map_err(misspelt)?
            }
            (&Type::Quantity(measure), Scalar::Text(text)) => {
                let (value, spread) = Spread::parse(text, measure, unit).map_err(misspelt)?;
                self.drawing
                    .features
                    .spreads
                    .extend(spread.map(|spread| (slot, spread)));
                value
            }
            (Type::Bool, Scalar::Bool(holds)) => truth(holds),
            (Type::Bool, Scalar::Text(text)) if let Some(holds) = truth_value(text) => truth(holds),
            (Type::Text, Scalar::Text(text)) => library.symbols.number(text),
            (&Type::Enum(id), Scalar::Text(text)) if input.name == known::GENERAL_TOLERANCE => {
                let Some(class) = self.general_tolerance(slot, text, place) else {
                    return Ok(());
                };
                let variant = library.enums[id].variant(&class);
                library.symbols.number(variant.map_err(misspelt)?)
            }
            (&Type::Enum(id), Scalar::Text(text)) => {
                let variant = library.enums[id].variant(text);
                library.symbols.number(variant.map_err(misspelt)?)
            }
            (&Type::Feature(kind), Scalar::Text(text)) if library.is_callout(kind) => {
                self.written_callout(slot, kind, text, place);
                return Ok(());
            }
            (&Type::Feature(kind), Scalar::Text(name)) => {
                self.references
                    .push((slot, kind, name.trim().to_owned(), place.clone()));
                return Ok(());
            }
            _ => return Err(wrong_type(library, input, place)),
        };
        self.store(slot, value);
        Ok(())
    }
}

fn wrong_type(library: &Library, input: &Def, place: &Location) -> Diagnostic {
    let name = &input.name;
    let ty = input.ty.element();
    let help = match ty {
        Type::Bool => "write `true` or `false`".into(),
        Type::Quantity(_) => "write a number with its unit, in quotes".into(),
        _ => format!("write it in quotes: `{name} = \"{}\"`", place.text()),
    };
    let message = format!("`{name}` must be {}", ty.described(library));
    Diagnostic::error(message).at(place.clone()).with_help(help)
}

/// Refuses a further feature inside this many others.
pub(super) fn check_depth(depth: usize) -> Result<(), Diagnostic> {
    if depth < limits::NESTING {
        return Ok(());
    }
    let message = format!("features nest more than {} deep here", limits::NESTING);
    Err(Diagnostic::error(message).with_help("give the feature a name, and refer to it by that"))
}

fn truth_value(text: &str) -> Option<bool> {
    match text.trim().to_lowercase().as_str() {
        "true" | "yes" | "1" | "да" | "истина" => Some(true),
        "false" | "no" | "0" | "нет" | "ложь" => Some(false),
        _ => None,
    }
}
