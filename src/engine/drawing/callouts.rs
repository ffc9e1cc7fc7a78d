//! A callout as a feature of one of the built-in callout kinds.

use super::binder::Binder;
use super::{BoundCallout, FeatureId, Origin, Slot, known};
use crate::base::math::truth;
use crate::base::source::Location;
use crate::language::compile::{KindId, Library, Type};
use crate::readers::callout::{
    self, Callout, Class, Context, Datum, Expected, Frame, Parameter, Roughness, Shape, Size,
    Thread, ThreadParts,
};
use crate::readers::{PlacedCallout, Unread};

/// The built-in kind that holds a callout's parts.
fn kind_name(callout: &Callout) -> &'static str {
    match callout {
        Callout::Size(size) if size.shape == Shape::Angle => "angle_callout",
        Callout::Size(_) => "size_callout",
        Callout::Roughness(_) => "roughness_callout",
        Callout::Frame(_) => "frame_callout",
        Callout::Thread(_) => "thread_callout",
    }
}

/// Why these callouts cannot be one input of the kind called `wanted`.
fn mismatch(callouts: &[Callout], wanted: &str) -> Option<String> {
    let noun = |kind: &str| match kind.trim_end_matches("_callout") {
        "angle" => "an angle".to_owned(),
        other => format!("a {other}"),
    };
    if let Some(other) = callouts.iter().map(kind_name).find(|&kind| kind != wanted) {
        return Some(format!(
            "it reads as {}, and {} is needed here",
            noun(other),
            noun(wanted)
        ));
    }
    let parameter = |callout: &Callout| match callout {
        Callout::Roughness(roughness) => Some(roughness.parameter),
        _ => None,
    };
    let repeats = |at: usize| {
        callouts[..at]
            .iter()
            .any(|earlier| parameter(earlier) == parameter(&callouts[at]))
    };
    let several = "it holds more than one callout; give each its own feature, as for the hole \
                   and the shaft of a fit";
    (1..callouts.len()).any(repeats).then(|| several.into())
}

impl Binder<'_> {
    /// Reads the text of a callout input. Text that cannot be read leaves the input not given.
    pub(super) fn written_callout(
        &mut self,
        slot: Slot,
        kind: KindId,
        text: &str,
        place: &Location,
    ) {
        let wanted = self.library.kinds[kind].name.as_str();
        let expected = match wanted {
            "roughness_callout" => Expected::Roughness,
            "frame_callout" => Expected::Frame,
            _ => Expected::Size,
        };
        let context = Context {
            unit: self.units,
            expected,
        };
        let parsed = self
            .parsed
            .entry((kind, text.to_owned()))
            .or_insert_with(|| callout::parse(text, &context));
        let parsed = parsed.clone().map_err(|unreadable| unreadable.reason);
        match parsed.and_then(|callouts| mismatch(&callouts, wanted).map_or(Ok(callouts), Err)) {
            Err(reason) => self.drawing.unread.push(Unread {
                text: text.to_owned(),
                reason,
                location: place.clone(),
            }),
            Ok(callouts) => {
                for callout in callouts {
                    self.callout(
                        slot,
                        PlacedCallout::new(callout, text.to_owned(), place.clone()),
                    );
                }
            }
        }
    }

    /// Makes `item` the value of a callout input. Roughness parameters add up to one callout.
    pub(super) fn callout(&mut self, slot: Slot, item: PlacedCallout) {
        let &Type::Feature(kind) = self.library.defs[slot.input].ty.element() else {
            return;
        };
        let features = &mut self.drawing.features;
        let parts = match features.value(slot) {
            row if row.is_nan() => features.add(
                kind,
                &item.text,
                item.location.clone(),
                Origin::Callout(slot),
            ),
            row => FeatureId {
                kind,
                row: row as u32,
            },
        };
        self.store(slot, parts.row.into());
        match &item.callout {
            Callout::Size(size) => self.size(parts, size),
            Callout::Frame(frame) => self.frame(parts, frame),
            Callout::Roughness(roughness) => self.roughness(parts, roughness),
            Callout::Thread(thread) => self.thread(parts, thread),
        }
        let next = self.drawing.characteristics.len();
        self.drawing
            .callouts_by_feature
            .entry(slot.feature)
            .or_default()
            .push(next);
        self.drawing.characteristics.push(BoundCallout {
            item,
            feature: Some(slot.feature),
        });
    }

    /// Sets those of these inputs that have a value, and that the feature's kind has.
    pub(super) fn fill<'n>(
        &mut self,
        feature: FeatureId,
        values: impl IntoIterator<Item = (&'n str, Option<f64>)>,
    ) {
        for (name, value) in values {
            if let (Ok(input), Some(value)) = (self.input_named(feature.kind, name), value) {
                self.drawing.features.set(feature, input, value);
            }
        }
    }

    pub(super) fn fill_list<'t>(
        &mut self,
        feature: FeatureId,
        name: &str,
        texts: impl Iterator<Item = &'t str>,
    ) {
        if let Ok(input) = self.input_named(feature.kind, name) {
            let items = texts
                .map(|text| self.library.symbols.number(text))
                .collect();
            self.drawing.features.set_list(feature, input, items);
        }
    }

    fn size(&mut self, parts: FeatureId, size: &Size) {
        let symbols = &self.library.symbols;
        self.fill(
            parts,
            [
                ("shape", Some(symbols.number(size.shape.into()))),
                ("role", Some(symbols.number(size.role.into()))),
                ("nominal", Some(size.nominal)),
                ("upper", size.upper),
                ("lower", size.lower),
                ("count", size.count.map(f64::from)),
                ("independent", Some(truth(size.independent))),
            ],
        );
        if let Some(class) = &size.class {
            self.fill(
                parts,
                class_parts(self.library, class).map(|(name, value)| (name, Some(value))),
            );
        }
    }

    fn roughness(&mut self, parts: FeatureId, roughness: &Roughness) {
        let parameter = match roughness.parameter {
            Parameter::Ra => "ra",
            Parameter::Rz => "rz",
            Parameter::Rp => "rp",
            Parameter::Rq => "rq",
            Parameter::Rt => "rt",
            Parameter::Rmax => "rmax",
            Parameter::Ry => "ry",
        };
        self.fill(
            parts,
            [
                (parameter, roughness.max),
                ("least", roughness.min),
                ("grade", roughness.grade.map(f64::from)),
            ],
        );
    }

    fn thread(&mut self, parts: FeatureId, thread: &Thread) {
        let thread = ThreadParts::of(&thread.designation);
        let symbols = &self.library.symbols;
        self.fill(
            parts,
            [
                ("system", Some(symbols.number(thread.system.into()))),
                ("diameter", thread.diameter),
                ("screw_number", thread.screw_number),
                ("pitch", thread.pitch),
                ("per_inch", thread.per_inch),
                ("series", thread.series.map(|it| symbols.number(&it))),
            ],
        );
        self.fill_list(parts, "classes", thread.classes.iter().map(String::as_str));
    }

    /// Whether imported threads can be features. A user's kind `thread` may hide the bundled one.
    pub(super) fn checks_threads(&self) -> bool {
        let library = self.library;
        let kind = library.spec_kinds.get(known::THREAD);
        let input = kind.and_then(|&kind| library.member(kind, "designation"));
        input.is_some_and(|input| match library.defs[input].ty {
            Type::Feature(kind) => library.kinds[kind].name == "thread_callout",
            _ => false,
        })
    }

    fn frame(&mut self, parts: FeatureId, frame: &Frame) {
        self.fill(
            parts,
            [
                (
                    "characteristic",
                    Some(self.library.symbols.number(frame.characteristic.into())),
                ),
                ("tolerance", Some(frame.tolerance)),
                ("diametral", Some(truth(frame.diametral))),
                ("lower_row", Some(truth(frame.lower_row))),
                ("per_unit", Some(truth(frame.per_unit))),
            ],
        );
        self.fill_list(
            parts,
            "modifiers",
            frame.modifiers.iter().map(|&modifier| modifier.into()),
        );
        self.fill_list(
            parts,
            "datums",
            frame
                .datums
                .iter()
                .flat_map(|datum| &datum.letters)
                .map(String::as_str),
        );
        let datum_modifiers = frame.datums.iter().flat_map(|datum| &datum.modifiers);
        self.fill_list(
            parts,
            "datum_modifiers",
            datum_modifiers.map(|&modifier| modifier.into()),
        );
        self.fill_list(
            parts,
            "single_datums",
            frame.datums.iter().filter_map(Datum::single),
        );
    }
}

/// The parts of a size callout that its tolerance class sets.
pub(crate) fn class_parts(library: &Library, class: &Class) -> [(&'static str, f64); 4] {
    [
        ("class", library.symbols.number(&class.to_string())),
        (
            "letters",
            library.symbols.number(&class.letters.to_lowercase()),
        ),
        ("grade", class.grade.into()),
        ("internal", truth(class.is_for_hole())),
    ]
}
