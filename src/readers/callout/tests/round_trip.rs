//! Random callouts, printed in their canonical spelling and read back.

use std::num::NonZeroU16;
use std::ops::Range;

use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::RngSeed;
use proptest::{collection, option};
use strum::VariantNames;

use super::*;

const LENGTH_SHAPES: &[Shape] = &[
    Shape::Linear,
    Shape::Diameter,
    Shape::Radius,
    Shape::SphericalDiameter,
    Shape::SphericalRadius,
    Shape::Square,
    Shape::Depth,
    Shape::Counterbore,
    Shape::Countersink,
    Shape::Chamfer,
];
const ROLES: &[Role] = &[
    Role::Toleranced,
    Role::Basic,
    Role::Reference,
    Role::Max,
    Role::Min,
];
const MODIFIERS: &[Modifier] = &[
    Modifier::MaximumMaterial,
    Modifier::LeastMaterial,
    Modifier::RegardlessOfSize,
    Modifier::Projected,
    Modifier::FreeState,
    Modifier::TangentPlane,
    Modifier::Unequal,
    Modifier::Statistical,
    Modifier::Reciprocity,
];

pub(super) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(cases)
    }
}

fn length(micrometres: Range<i32>) -> impl Strategy<Value = f64> {
    micrometres.prop_map(|count| f64::from(count) / 1e6)
}

fn classes() -> impl Strategy<Value = Class> {
    let letters = select(&["H", "js", "ZC", "m", "M", "x", "R", "C"]);
    (letters, -1..=18_i8).prop_map(|(letters, grade)| Class {
        letters: letters.into(),
        grade,
    })
}

/// Whether the class could also be a count, a thread, a radius or a chamfer.
fn is_ambiguous(class: &Class, shape: Shape) -> bool {
    let takes_no_fit = matches!(shape, Shape::Depth | Shape::Radius | Shape::Chamfer);
    takes_no_fit && "MRC".contains(&class.letters) || class.letters == "x"
}

fn sizes() -> impl Strategy<Value = Callout> {
    let whole_millimetres = (1..200).prop_map(|mm| f64::from(mm) / 1e3);
    let nominal = prop_oneof![length(1..5_000_000), whole_millimetres];
    let deviations = option::of((length(-2000..2000), length(-2000..2000)));
    let measure = (select(LENGTH_SHAPES), select(ROLES), nominal);
    let tolerance = (deviations, option::of(classes()), any::<bool>());
    let count = option::of(1..100_u32);
    let note = option::of(select(&["THRU", "TYP", "THRU ALL"]));
    (measure, tolerance, count, note).prop_map(|(measure, tolerance, count, note)| {
        let (shape, role, nominal) = measure;
        let (deviations, class, independent) = tolerance;
        let one_limit = matches!(role, Role::Max | Role::Min);
        let (upper, lower) = deviations.filter(|_| !one_limit).unzip();
        Callout::Size(Size {
            shape,
            role,
            nominal,
            upper,
            lower,
            class: class.filter(|class| !one_limit && !is_ambiguous(class, shape)),
            count,
            independent,
            note: note.map(Into::into),
            notation: None,
        })
    })
}

fn angles() -> impl Strategy<Value = Callout> {
    let radians = |seconds: i32| (f64::from(seconds) / 3600.0).to_radians();
    (0..1_296_000, 1..7200).prop_map(move |(seconds, spread)| {
        Callout::Size(Size {
            shape: Shape::Angle,
            nominal: radians(seconds),
            upper: Some(radians(spread)),
            lower: Some(radians(-spread)),
            ..Size::default()
        })
    })
}

fn characteristics() -> impl Strategy<Value = Characteristic> {
    select(Characteristic::VARIANTS).prop_map(|name| {
        let [Callout::Frame(frame)] = &*read(&format!("{name} 1")) else {
            panic!("`{name}` starts no frame");
        };
        assert_eq!(<&str>::from(frame.characteristic), name);
        frame.characteristic
    })
}

fn frames() -> impl Strategy<Value = Callout> {
    let modifiers = || subsequence(MODIFIERS, 0..3);
    let datum =
        (collection::vec("[A-Z]", 1..3), modifiers()).prop_map(|(letters, modifiers)| Datum {
            letters,
            modifiers,
            refinements: Vec::new(),
        });
    let zone = (length(0..5000), modifiers(), any::<[bool; 3]>());
    let datums = collection::vec(datum, 0..=3);
    (characteristics(), zone, datums).prop_map(|(characteristic, zone, datums)| {
        let is_form = characteristic == Characteristic::LongitudinalProfile;
        let datums = if is_form { Vec::new() } else { datums };
        let (tolerance, modifiers, [diametral, lower_row, per_unit]) = zone;
        Callout::Frame(Frame {
            characteristic,
            tolerance,
            diametral,
            modifiers,
            datums,
            lower_row,
            per_unit,
        })
    })
}

fn roughnesses() -> impl Strategy<Value = Callout> {
    let parameter = select(Parameter::VARIANTS).prop_map(|name| name.parse().unwrap());
    let height = any::<NonZeroU16>().prop_map(|nanometres| f64::from(nanometres.get()) / 1e9);
    let limits = [option::of(height.clone()), option::of(height)];
    let process = option::of(select(&["grinding", "roller burnishing", "sand casting"]));
    (parameter, limits, 1..=12_u8, process).prop_map(|(parameter, [max, min], grade, process)| {
        let grade = max.or(min).is_none().then_some(grade);
        Callout::Roughness(Roughness {
            parameter: grade.map_or(parameter, |_| Parameter::Ra),
            max,
            min: min.filter(|min| max.is_none_or(|max| max / min <= 100.0)),
            grade,
            process: process.map(Into::into),
        })
    })
}

fn callouts() -> impl Strategy<Value = Callout> {
    prop_oneof![sizes(), angles(), frames(), roughnesses()]
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn the_canonical_spelling_reads_back(callout in callouts()) {
        prop_assert_eq!(read(&callout.to_string()), [callout]);
    }

    #[test]
    fn any_text_gives_callouts_or_a_reason(text in "[0-9Ø⌖RaHhxXM±+/|()°'\" .,A-]{0,16}") {
        match parse(&text, &Context::default()) {
            Ok(callouts) => prop_assert!(!callouts.is_empty()),
            Err(why) => prop_assert!(why.reason.contains("write")),
        }
    }
}
