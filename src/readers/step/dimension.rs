//! Sizes, locations and angles, with their tolerances.

use rustc_hash::FxHashSet;

use super::exchange::{Attribute, Exchange, Fault, Id, Instance, unread};
use super::feature::{Feature, Features};
use super::findings::Findings;
use super::fit;
use super::links::Links;
use super::measure::{self, DESCRIPTION, ITEM_NAME, Kind, Measure, REPRESENTATION_NAME};
use crate::base::source::Diagnostic;
use crate::readers::callout::{Callout, Class, Role, Shape, Size};

const APPLIES_TO: Attribute = Attribute::of("DIMENSIONAL_SIZE", 0);
const SIZE_NAME: Attribute = Attribute::of("DIMENSIONAL_SIZE", 1);
const DIMENSION: Attribute = Attribute::of("DIMENSIONAL_CHARACTERISTIC_REPRESENTATION", 0);
const REPRESENTATION: Attribute = Attribute::of("DIMENSIONAL_CHARACTERISTIC_REPRESENTATION", 1);
const RANGE: Attribute = Attribute::of("PLUS_MINUS_TOLERANCE", 0);
const TOLERANCED: Attribute = Attribute::of("PLUS_MINUS_TOLERANCE", 1);
const LOWER_BOUND: Attribute = Attribute::of("TOLERANCE_VALUE", 0);
const UPPER_BOUND: Attribute = Attribute::of("TOLERANCE_VALUE", 1);
const QUALIFIED: Attribute = Attribute::of("MEASURE_QUALIFICATION", 2);
const QUALIFIERS: Attribute = Attribute::of("MEASURE_QUALIFICATION", 3);

fn is_size(entity: &str) -> bool {
    entity.starts_with("DIMENSIONAL_SIZE") || entity == "ANGULAR_SIZE"
}

fn is_dimension(entity: &str) -> bool {
    is_size(entity)
        || entity.contains("DIMENSIONAL_LOCATION")
        || entity.ends_with("ANGULAR_LOCATION")
}

pub(super) fn read(
    file: &Exchange,
    features: &mut Features,
    findings: &mut Findings,
) -> Result<(), Diagnostic> {
    let mut reader = Reader {
        file,
        values: Links::new(
            file,
            &["DIMENSIONAL_CHARACTERISTIC_REPRESENTATION"],
            DIMENSION,
        )?,
        tolerances: Links::new(file, &["PLUS_MINUS_TOLERANCE"], TOLERANCED)?,
        qualifications: Links::new(file, &["MEASURE_QUALIFICATION"], QUALIFIED)?,
        reversed: Vec::new(),
    };
    let dimensions = file.all(is_dimension)?;
    let (valued, bare): (Vec<_>, Vec<_>) = dimensions
        .iter()
        .partition(|dimension| reader.values.to(dimension.id).next().is_some());

    let mut sized = FxHashSet::default();
    for dimension in valued {
        let read = feature(dimension, features)
            .and_then(|feature| Ok((reader.sizes(dimension, feature)?, feature)));
        if let Some((sizes, feature)) = findings.settle(dimension.id, read)? {
            sized.extend(
                feature
                    .number
                    .map(|number| (number, shape(dimension) as u8)),
            );
            for size in sizes {
                findings.add(dimension.id, Callout::Size(size), feature.number);
            }
        }
    }

    let mut repeats = Vec::new();
    for dimension in bare {
        let Some(feature) = findings.settle(dimension.id, feature(dimension, features))? else {
            continue;
        };
        let repeated = feature
            .number
            .is_some_and(|number| sized.contains(&(number, shape(dimension) as u8)));
        if repeated && reader.tolerances.to(dimension.id).next().is_none() {
            repeats.push(dimension.id);
        } else {
            findings.unread(
                dimension.id,
                "the dimension has no value in the file; give it one in the model and export again",
            );
        }
    }

    let known: FxHashSet<Id> = dimensions.iter().map(|dimension| dimension.id).collect();
    for (links, target) in [
        (&reader.values, DIMENSION),
        (&reader.tolerances, TOLERANCED),
    ] {
        for link in links
            .all()
            .iter()
            .filter(|link| !link.reference(target).is_some_and(|id| known.contains(&id)))
        {
            findings.unread(
                link.id,
                "it belongs to no size, location or angle in the file; export the model again",
            );
        }
    }
    findings.warn(
        &reader.reversed,
        "± pairs stored upper first, and read the right way round",
        "check them against the model, since STEP puts the lower deviation first",
    );
    findings.warn(
        &repeats,
        "sizes without a value, on features whose size is given elsewhere",
        "the size that has a value is the one checked",
    );
    Ok(())
}

/// A size that is also a datum feature lists the four attributes of a shape aspect first.
fn in_size(dimension: &Instance, attribute: Attribute) -> Attribute {
    attribute.after(if dimension.is("DIMENSIONAL_SIZE_WITH_DATUM_FEATURE") {
        4
    } else {
        0
    })
}

/// A location lies between two features, and a length along a curve is not the size of one.
fn feature(dimension: &Instance, features: &mut Features) -> Result<Feature, Fault> {
    if !dimension.entities().any(is_size)
        || dimension.term(in_size(dimension, SIZE_NAME)) == "curve length"
    {
        return Ok(Feature::default());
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

struct Reader<'a> {
    file: &'a Exchange,
    values: Links,
    tolerances: Links,
    qualifications: Links,
    /// The dimensions whose ± pair is stored upper first.
    reversed: Vec<Id>,
}

/// What the representation of a dimension holds.
#[derive(Default)]
struct Stated {
    nominal: Option<Measure>,
    upper: Option<Measure>,
    lower: Option<Measure>,
    /// Notes and qualifiers, such as `theoretical`.
    words: Vec<String>,
}

impl Reader<'_> {
    /// One size, or the two of a fit.
    fn sizes(&mut self, dimension: &Instance, feature: Feature) -> Result<Vec<Size>, Fault> {
        let stated = self.stated(dimension.id)?;
        let Some(first) = stated.nominal.or(stated.upper).or(stated.lower) else {
            return unread("the dimension has no value");
        };
        let (shape, kind) = match (shape(dimension), first.kind) {
            (Shape::Angle, _) | (Shape::Linear, Kind::Angle) => (Shape::Angle, Kind::Angle),
            (shape, _) => (shape, Kind::Length),
        };
        let value =
            |measure: Option<Measure>| measure.map(|measure| measure.of_kind(kind)).transpose();
        let says = |words: &[&str]| {
            stated
                .words
                .iter()
                .any(|word| words.contains(&word.as_str()))
        };
        let role = match () {
            () if says(&["auxiliary", "reference"]) => Role::Reference,
            () if says(&["theoretical", "basic"]) => Role::Basic,
            () if says(&["maximum"]) => Role::Max,
            () if says(&["minimum"]) => Role::Min,
            () => Role::Toleranced,
        };
        let (nominal, role, limits) = match (
            value(stated.nominal)?,
            value(stated.upper)?,
            value(stated.lower)?,
        ) {
            (nominal, Some(upper), Some(lower)) => {
                let nominal = nominal.unwrap_or_else(|| kind.tidy(upper.midpoint(lower)));
                let role = if matches!(role, Role::Max | Role::Min) {
                    Role::Toleranced
                } else {
                    role
                };
                (
                    nominal,
                    role,
                    Some((kind.tidy(upper - nominal), kind.tidy(lower - nominal))),
                )
            }
            (_, Some(upper), None) => (upper, Role::Max, None),
            (_, None, Some(lower)) => (lower, Role::Min, None),
            (_, None, None) => (first.of_kind(kind)?, role, None),
        };
        let (deviations, classes) = self.tolerance(dimension.id, kind)?;
        if limits.zip(deviations).is_some_and(|(a, b)| a != b) {
            return unread("its limits and its ± tolerance disagree");
        }
        let (upper, lower) = limits.or(deviations).unzip();
        let size = Size {
            shape: if says(&["square"]) && shape == Shape::Linear {
                Shape::Square
            } else {
                shape
            },
            role,
            // The sign of a directed location only says which way it runs.
            nominal: nominal.abs(),
            upper,
            lower,
            count: feature.count,
            independent: says(&["independency"]),
            ..Size::default()
        };
        match classes.len() {
            0 => Ok(vec![size]),
            _ if kind == Kind::Angle => unread("the angle has a tolerance class"),
            2.. if upper.is_some() => {
                unread("it does not say whether its deviations are the hole's or the shaft's")
            }
            _ => Ok(classes
                .into_iter()
                .map(|class| Size {
                    class: Some(class),
                    ..size.clone()
                })
                .collect()),
        }
    }

    fn stated(&self, dimension: Id) -> Result<Stated, Fault> {
        let mut stated = Stated::default();
        for link in self.values.to(dimension) {
            let representation = self.file.follow(link, REPRESENTATION)?;
            stated.words.push(representation.term(REPRESENTATION_NAME));
            for item in measure::items(self.file, &representation)? {
                if measure::is_description(&item) {
                    stated.words.push(item.term(DESCRIPTION));
                }
                if !measure::is_measure(&item) {
                    continue;
                }
                let mut words = measure::qualifiers(self.file, &item)?;
                let further = self
                    .qualifications
                    .to(item.id)
                    .flat_map(|link| link.references(QUALIFIERS));
                words.extend(measure::type_qualifiers(self.file, further)?);
                let name = item.term(ITEM_NAME);
                let is = |limit: &str, bound: &str| {
                    name.starts_with(limit)
                        || name.starts_with(bound)
                        || words.iter().any(|word| word == bound)
                };
                let slot = match () {
                    () if is("upper", "maximum") => &mut stated.upper,
                    () if is("lower", "minimum") => &mut stated.lower,
                    () => &mut stated.nominal,
                };
                let measure = Measure::read(self.file, &item)?;
                if let Some(earlier) = slot.replace(measure)
                    && earlier.of_kind(measure.kind)? != measure.of_kind(measure.kind)?
                {
                    return unread("the dimension has two different values");
                }
                stated.words.extend(words);
            }
        }
        Ok(stated)
    }

    fn tolerance(
        &mut self,
        dimension: Id,
        kind: Kind,
    ) -> Result<(Option<Deviations>, Vec<Class>), Fault> {
        let (mut deviations, mut all_classes) = (None, Vec::new());
        for link in self.tolerances.to(dimension) {
            let range = self.file.follow(link, RANGE)?;
            if range.is("LIMITS_AND_FITS") {
                all_classes.extend(fit::classes(&range)?);
                continue;
            }
            let bound = |attribute| {
                Measure::read(self.file, &self.file.follow(&range, attribute)?)?.of_kind(kind)
            };
            let (lower, upper) = (bound(LOWER_BOUND)?, bound(UPPER_BOUND)?);
            if lower > upper {
                self.reversed.push(dimension);
            }
            let pair = (upper.max(lower), upper.min(lower));
            if deviations
                .replace(pair)
                .is_some_and(|earlier| earlier != pair)
            {
                return unread("the dimension has two different tolerances");
            }
        }
        all_classes.dedup();
        Ok((deviations, all_classes))
    }
}

/// The upper and the lower.
type Deviations = (f64, f64);
