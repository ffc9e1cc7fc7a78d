//! A drawing bound to the rulesets: features of known kinds, with typed inputs in columns.

mod attached;
mod binder;
mod callouts;
mod catalogue;
mod defaults;
mod features;
mod general;
mod implicit;
mod import;
mod input_file;
mod naming;
mod parts;
mod reading_cache;
mod settled;
mod settlement;
mod spec;
mod spec_header;
mod spelling;
mod spread;
mod table;
mod title_block;
mod waiver;

pub(crate) use self::callouts::class_parts;
pub(crate) use self::catalogue::catalogue_names;
pub(crate) use self::defaults::DEFAULTS;
pub(crate) use self::features::{FeatureId, Features, Origin, Slot};
pub(crate) use self::implicit::too_many_pairs;
pub(crate) use self::input_file::InputFile;
pub(crate) use self::parts::{FileFormat, Parts};
pub(crate) use self::reading_cache::ReadingCache;
pub(crate) use self::settlement::Settlement;
pub(crate) use self::spec::with_expectations;
pub(crate) use self::spec_header::{SpecHeader, length_unit};
pub(crate) use self::spelling::Spelling;
pub(crate) use self::spread::Spread;
pub(crate) use self::waiver::Waiver;

use std::sync::{Arc, Mutex};

use self::binder::Binder;
use self::parts::Part;
use self::title_block::TitleBlock;
use crate::base::source::{Diagnostic, in_order};
use crate::language::compile::Library;
use crate::readers::callout::LengthUnit;
use crate::readers::picture::Picture;
use crate::readers::{Hints, PlacedCallout, PlacedFact, SetAside, Unread};

/// The names by which readers and `drawcheck read` know the `drawing` ruleset's kinds and members.
pub(crate) mod known {
    pub(crate) const DRAWING: &str = super::Library::DRAWING;
    pub(crate) const SURFACE: &str = "surface";
    pub(crate) const ROUGHNESS: &str = "roughness";
    pub(crate) const ANGLE: &str = "angular_size";
    pub(crate) const FRAME: &str = "geometric_tolerance";
    pub(crate) const THREAD: &str = "thread";
    pub(crate) const GENERAL_TOLERANCE: &str = "general_tolerance";
}

#[derive(Debug, Default)]
pub(crate) struct BoundDrawing {
    pub(crate) file: String,
    pub(crate) title: Option<String>,
    pub(crate) features: Features,
    pub(crate) characteristics: Vec<BoundCallout>,
    callouts_by_feature: rustc_hash::FxHashMap<FeatureId, smallvec::SmallVec<[usize; 2]>>,
    /// The sheets of the PDF, DWG and DXF files that it is made of.
    pub(crate) drawn: Vec<Arc<Picture>>,
    pub(crate) title_block: TitleBlock,
    pub(crate) unread: Vec<Unread>,
    pub(crate) set_aside: Vec<SetAside>,
    /// Each with the surface that it lies on.
    pub(crate) facts: Vec<(PlacedFact, Option<FeatureId>)>,
    pub(crate) settlements: Vec<Settlement>,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) waivers: Vec<Waiver>,
    /// The inputs that it takes from its project file.
    pub(crate) defaults: Vec<String>,
    /// The share of parts that may fail a rule, where inputs are distributions.
    pub(crate) allowed_failures: f64,
    /// The unit of its callouts, where it is not millimetres.
    pub(crate) units: Option<LengthUnit>,
    /// How each callout that a fix has proposed is written. A table's rows have the same few.
    spellings: Mutex<rustc_hash::FxHashMap<String, Option<String>>>,
}

impl BoundDrawing {
    /// The callouts on one feature.
    pub(crate) fn characteristics_of(
        &self,
        feature: FeatureId,
    ) -> impl Iterator<Item = &BoundCallout> {
        let positions = self.positions_of(feature).iter();
        positions.map(|&at| &self.characteristics[at])
    }

    /// The same, by their positions among the characteristics.
    pub(crate) fn positions_of(&self, feature: FeatureId) -> &[usize] {
        self.callouts_by_feature.get(&feature).map_or(&[], |it| it)
    }

    /// The position of a callout's first characteristic. A fit such as `H7/r6` has two.
    pub(crate) fn first_of_callout(&self, position: usize) -> usize {
        let own = &self.characteristics[position];
        let earlier = self.characteristics[..position].iter().rev();
        position - earlier.take_while(|it| it.is_drawn_with(own)).count()
    }
}

/// A callout, and the feature that it is an input of.
#[derive(Debug, Clone)]
pub(crate) struct BoundCallout {
    pub(crate) item: PlacedCallout,
    pub(crate) feature: Option<FeatureId>,
}

impl BoundCallout {
    /// Whether both are read from one text.
    pub(crate) fn is_drawn_with(&self, other: &Self) -> bool {
        self.item.location.is_at(&other.item.location) && self.item.text == other.item.text
    }
}

/// Binds files to the rulesets. Each may add to the features of those before it.
pub(crate) fn bind(
    library: &Library,
    file: &str,
    parts: Parts,
    hints: &Hints,
) -> Result<BoundDrawing, Vec<Diagnostic>> {
    let mut binder = Binder::new(library, file);
    binder.drawing.warnings = parts.warnings;
    binder.units = defaults::unit(&parts.parts, hints);
    for part in &parts.parts {
        if let Part::Spec(source) = part {
            let settlements = Settlement::all_in(source, &mut binder.errors);
            binder.settlements.extend(settlements);
        }
    }
    for part in parts.parts {
        match part {
            Part::Spec(source) => binder.spec(&source),
            Part::Imported(reading) => binder.import(*reading),
            Part::Table(sheets, kind) => binder.table(sheets, &kind, hints),
            Part::Columns(table, kind) => binder.given_table(&table, &kind, hints),
        }
    }
    if let Some(project) = &parts.defaults {
        binder.defaults(project);
    }
    let (drawing, errors) = binder.finish();
    if errors.is_empty() {
        Ok(drawing)
    } else {
        Err(in_order(errors))
    }
}
