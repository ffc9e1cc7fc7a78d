//! Sizes, locations and angles, with their tolerances.

use rustc_hash::FxHashSet;

use super::backlinks::Backlinks;
use super::collector::PmiCollector;
use super::dimension_value::DimensionValue;
use super::exchange::{Attribute, ExchangeFile, Instance, InstanceId, PmiError, unread};
use super::feature::{ModelFeature, ModelFeatures};
use super::fit;
use super::measure::{MeasureKind, MeasuredValue};
use super::qualifier::Qualifiers;
use crate::base::source::Diagnostic;
use crate::readers::callout::{Callout, Class, LengthUnit, Role, Shape, Size};

const APPLIES_TO: Attribute = Attribute::of("DIMENSIONAL_SIZE", 0);
const SIZE_NAME: Attribute = Attribute::of("DIMENSIONAL_SIZE", 1);
const DIMENSION: Attribute = Attribute::of("DIMENSIONAL_CHARACTERISTIC_REPRESENTATION", 0);
const REPRESENTATION: Attribute = Attribute::of("DIMENSIONAL_CHARACTERISTIC_REPRESENTATION", 1);
const RANGE: Attribute = Attribute::of("PLUS_MINUS_TOLERANCE", 0);
const TOLERANCED: Attribute = Attribute::of("PLUS_MINUS_TOLERANCE", 1);
const LOWER_BOUND: Attribute = Attribute::of("TOLERANCE_VALUE", 0);
const UPPER_BOUND: Attribute = Attribute::of("TOLERANCE_VALUE", 1);

fn is_size(entity: &str) -> bool {
    entity.starts_with("DIMENSIONAL_SIZE") || entity == "ANGULAR_SIZE"
}

fn is_dimension(entity: &str) -> bool {
    is_size(entity)
        || entity.contains("DIMENSIONAL_LOCATION")
        || entity.ends_with("ANGULAR_LOCATION")
}

pub(super) fn read(
    file: &ExchangeFile,
    qualifiers: &Qualifiers,
    features: &mut ModelFeatures,
    collector: &mut PmiCollector,
) -> Result<(), Diagnostic> {
    let mut reader = DimensionReader::new(file, qualifiers)?;
    let dimensions = file.all(is_dimension)?;
    let (with_value, without_value): (Vec<_>, Vec<_>) = dimensions
        .iter()
        .partition(|dimension| reader.values.has(dimension.id));

    let mut sized_features = FxHashSet::default();
    for dimension in with_value {
        let read = feature(dimension, features)
            .and_then(|feature| Ok((reader.sizes(dimension, feature)?, feature)));
        let Some(((sizes, unit), feature)) = collector.or_unread(dimension.id, read)? else {
            continue;
        };
        sized_features.extend(feature.number.map(|number| (number, shape(dimension))));
        for size in sizes {
            collector.add(dimension.id, Callout::Size(size), feature.number, unit);
        }
    }

    let mut repeats = Vec::new();
    for dimension in without_value {
        let Some(feature) = collector.or_unread(dimension.id, feature(dimension, features))? else {
            continue;
        };
        let is_sized = |number| sized_features.contains(&(number, shape(dimension)));
        if feature.number.is_some_and(is_sized) && !reader.tolerances.has(dimension.id) {
            repeats.push(dimension.id);
        } else {
            collector.unread(
                dimension.id,
                "the dimension has no value in the file; give it one in the model and export again",
            );
        }
    }

    reader.report(&dimensions, collector);
    collector.warn(
        &repeats,
        "sizes without a value, on features whose size is given elsewhere",
        "the size that has a value is the one checked",
    );
    Ok(())
}

/// A size that is also a datum feature lists the four attributes of a shape aspect first.
fn in_size(dimension: &Instance, attribute: Attribute) -> Attribute {
    let is_datum_feature = dimension.is("DIMENSIONAL_SIZE_WITH_DATUM_FEATURE");
    attribute.after(if is_datum_feature { 4 } else { 0 })
}

/// A location lies between two features, and a length along a curve is not the size of one.
fn feature(dimension: &Instance, features: &mut ModelFeatures) -> Result<ModelFeature, PmiError> {
    if !dimension.entities().any(is_size)
        || dimension.term(in_size(dimension, SIZE_NAME)) == "curve length"
    {
        return Ok(ModelFeature::default());
    }
    features.of(dimension.required(in_size(dimension, APPLIES_TO))?)
}

fn shape(dimension: &Instance) -> Shape {
    if dimension.entities().any(|name| name.contains("ANGULAR_")) {
        return Shape::Angle;
    }
    match dimension.term(in_size(dimension, SIZE_NAME)).as_str() {
        _ if !dimension.entities().any(is_size) => Shape::Linear,
        "spherical diameter" => Shape::SphericalDiameter,
        "spherical radius" => Shape::SphericalRadius,
        name if name.contains("diameter") => Shape::Diameter,
        name if name.contains("radius") => Shape::Radius,
        name if name.contains("depth") => Shape::Depth,
        _ => Shape::Linear,
    }
}

struct DimensionReader<'a> {
    file: &'a ExchangeFile,
    values: Backlinks,
    tolerances: Backlinks,
    qualifiers: &'a Qualifiers,
    /// The dimensions whose ± pair is stored upper first.
    reversed: Vec<InstanceId>,
    /// The dimensions that the model shows with fewer digits than it stores.
    rounded: Vec<InstanceId>,
}

/// What the ± tolerances of a dimension hold.
#[derive(Default)]
struct PlusMinus {
    /// The upper and the lower.
    deviations: Option<(f64, f64)>,
    classes: Vec<Class>,
}

impl<'a> DimensionReader<'a> {
    fn new(file: &'a ExchangeFile, qualifiers: &'a Qualifiers) -> Result<Self, Diagnostic> {
        Ok(Self {
            file,
            values: Backlinks::new(
                file,
                &["DIMENSIONAL_CHARACTERISTIC_REPRESENTATION"],
                DIMENSION,
            )?,
            tolerances: Backlinks::new(file, &["PLUS_MINUS_TOLERANCE"], TOLERANCED)?,
            qualifiers,
            rounded: Vec::new(),
            reversed: Vec::new(),
        })
    }

    /// Reports what was left over or put right.
    fn report(&self, dimensions: &[Instance], collector: &mut PmiCollector) {
        for id in self.orphans(dimensions) {
            collector.unread(
                id,
                "it belongs to no size, location or angle in the file; export the model again",
            );
        }
        collector.warn(
            &self.reversed,
            "± pairs stored upper first, and read the right way round",
            "check them against the model, since STEP puts the lower deviation first",
        );
        collector.warn(
            &self.rounded,
            "sizes that the model shows with fewer digits than it stores",
            "the stored value is the one checked; round it in the model if the shown one is meant",
        );
    }

    /// The values and tolerances that belong to none of `dimensions`.
    fn orphans(&self, dimensions: &[Instance]) -> Vec<InstanceId> {
        let known: FxHashSet<_> = dimensions.iter().map(|dimension| dimension.id).collect();
        let values = self.values.all().iter().map(|link| (link, DIMENSION));
        let tolerances = self.tolerances.all().iter().map(|link| (link, TOLERANCED));
        values
            .chain(tolerances)
            .filter(|&(link, target)| !link.reference(target).is_some_and(|id| known.contains(&id)))
            .map(|(link, _)| link.id)
            .collect()
    }

    /// One size, or the two of a fit, and the unit that they are drawn in.
    fn sizes(
        &mut self,
        dimension: &Instance,
        feature: ModelFeature,
    ) -> Result<(Vec<Size>, LengthUnit), PmiError> {
        let mut value = DimensionValue::default();
        for link in self.values.to(dimension.id) {
            let representation = self.file.follow(link, REPRESENTATION)?;
            value.add(self.file, &representation, self.qualifiers)?;
        }
        let mut size = value.size(shape(dimension))?;
        size.count = feature.count;

        let kind = MeasureKind::of(size.shape);
        let PlusMinus {
            deviations,
            classes,
        } = self.plus_minus(dimension.id, kind)?;
        let limits = size.upper.zip(size.lower);
        if limits.zip(deviations).is_some_and(|(a, b)| a != b) {
            return unread("its limits and its ± tolerance disagree");
        }
        match (size.role, limits.or(deviations)) {
            // The limit that is shown is the value with its deviation, unless it is stated itself.
            (Role::Max | Role::Min, Some(_)) if value.states_limit() => {}
            (Role::Max, Some((upper, _))) => size.nominal = kind.tidy(size.nominal + upper),
            (Role::Min, Some((_, lower))) => size.nominal = kind.tidy(size.nominal + lower),
            (_, deviations) => (size.upper, size.lower) = deviations.unzip(),
        }
        if value.has_hidden_digits() {
            self.rounded.push(dimension.id);
        }
        match classes.len() {
            1.. if kind == MeasureKind::Angle => unread("the angle has a tolerance class"),
            1.. if matches!(size.role, Role::Max | Role::Min) => {
                unread("it has both a single limit and a class")
            }
            2.. if size.upper.is_some() => {
                unread("it does not say whether its deviations are the hole's or the shaft's")
            }
            _ => Ok((size.with_each(classes), value.drawn_unit())),
        }
    }

    fn plus_minus(
        &mut self,
        dimension: InstanceId,
        kind: MeasureKind,
    ) -> Result<PlusMinus, PmiError> {
        let mut found = PlusMinus::default();
        for link in self.tolerances.to(dimension) {
            let range = self.file.follow(link, RANGE)?;
            if range.is("LIMITS_AND_FITS") {
                found.classes.extend(fit::classes(&range)?);
                continue;
            }
            let bound = |attribute| {
                MeasuredValue::read(
                    self.file,
                    &self.file.follow(&range, attribute)?,
                    self.qualifiers,
                )?
                .of_kind(kind)
            };
            let lower = bound(LOWER_BOUND)?;
            let upper = bound(UPPER_BOUND)?;
            if lower > upper {
                self.reversed.push(dimension);
            }
            let pair = (upper.max(lower), upper.min(lower));
            if *found.deviations.get_or_insert(pair) != pair {
                return unread("the dimension has two different tolerances");
            }
        }
        found.classes.dedup();
        Ok(found)
    }
}
