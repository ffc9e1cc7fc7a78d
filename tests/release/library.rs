//! A program that names every released Rust item, with its type.

use std::fmt::{Debug, Display};
use std::path::Path;
use std::process::ExitCode;

use drawcheck::{
    Check, Diagnostic, Drawing, Error, Feature, Fix, Location, Quantity, Report, Rulesets,
    Settings, Severity, Standing, Status, Summary, Unread, Value, Verdict,
};
use indexmap::IndexMap;
use serde::Serialize;

const _: fn() -> ExitCode = drawcheck::cli::main;

const fn is_shared<T: Debug + Send + Sync>() {}
const fn is_data<T: Debug + Clone + Serialize + Send + Sync>() {}
const fn is_choice<T: Debug + Copy + Eq + Serialize>() {}
const fn is_ordered<T: Ord>() {}
const fn is_shown<T: Display + Clone>() {}
const fn is_error<T: std::error::Error + Clone + Send + Sync>() {}
const fn has_default<T: Default + Clone + Debug>() {}

const _: () = {
    is_shared::<(Rulesets, Drawing, Report, Settings)>();
    is_data::<(Feature, Check, Fix, Value, Quantity, Unread, Location)>();
    is_data::<(Diagnostic, Summary)>();
    is_choice::<(Verdict, Severity, Standing, Status)>();
    is_ordered::<(Verdict, Standing, Status)>();
    is_shown::<Value>();
    is_shown::<Quantity>();
    is_shown::<Location>();
    is_shown::<Summary>();
    is_shown::<Verdict>();
    is_shown::<Standing>();
    is_error::<Error>();
    is_error::<Diagnostic>();
    has_default::<(Settings, Summary, Severity, Standing)>();
};

fn released(path: &str) -> String {
    format!("{}/tests/format_1/{path}", env!("CARGO_MANIFEST_DIR"))
}

fn settings() -> Settings {
    let mut settings = Settings::default();
    settings.seed = 7_u64;
    settings.precision = 0.02_f64;
    settings.samples = 20_000_usize;
    settings.today = Some((2027_i16, 1_i8, 1_i8));
    settings
}

fn assert_finding(check: Check) {
    let _: (String, String) = (check.title, check.message);
    let _: (Option<String>, Option<String>) = (check.cite, check.advice);
    let _: (Option<Quantity>, Option<Quantity>) = (check.limit, check.margin);
    assert_eq!(check.missing, Vec::<String>::new());
    assert_eq!(check.severity, Severity::Error);
    assert_eq!(check.standing, Standing::Published);

    let actual: Quantity = check.actual.unwrap();
    assert_eq!((actual.value, actual.unit.as_str()), (2.5_f64, "µm"));
    assert!((actual.si - 2.5e-6_f64).abs() < 1e-12);

    let fix: Fix = check.fix.unwrap();
    let _: (String, String, Option<String>) = (fix.input, fix.text, fix.governed_by);
    match fix.value {
        Value::Quantity(quantity) => assert_eq!(quantity.to_string(), "1.25 µm"),
        other => assert_eq!(other.to_string(), "a quantity"),
    }
    let _ = [
        Value::Text(String::new()),
        Value::Bool(true),
        Value::List(Vec::new()),
    ];

    let place: Location = check.location;
    assert!(place.file().ends_with("coupling.toml"));
    assert_eq!((place.line(), place.column()), (8_usize, 13_usize));
    assert_eq!(place.text(), "\"Ra 2,5\"");
    assert_eq!(
        (place.sheet(), place.cell()),
        (None::<&str>, None::<String>)
    );
}

#[test]
fn a_drawing_is_read_and_checked() -> Result<(), Error> {
    let rulesets = Rulesets::bundled()?;
    let drawing: Drawing = rulesets.read(released("examples/coupling.toml"))?;
    let report: Report = drawing.clone().check(&settings())?;
    let _: (&str, &[Unread], &[Diagnostic]) = (report.file(), report.unread(), report.warnings());

    let mut total = Summary::default();
    total += report.summary();
    assert_eq!(&total, report.summary());
    assert_eq!(total.status(), Status::Failed);
    assert!(total.count(Verdict::Fail) > 0_usize);

    let feature: Feature = report.features().find(|it| it.name == "coupling").unwrap();
    let _: (Location, IndexMap<String, Value>) = (feature.location, feature.values);
    assert_eq!(feature.kind, "press_fit");
    let mut checks = feature.checks.into_iter();
    assert_finding(checks.find(|it| it.rule == "fits/shaft-roughness").unwrap());
    Ok(())
}

#[test]
fn bytes_tables_and_rulesets_of_the_user_are_read() -> Result<(), Error> {
    let rulesets = Rulesets::load([Path::new(&released("house.rules"))])?;
    let drawing = rulesets.read_bytes("list.csv", "No,Requirement\n1,Ø30 ±\n")?;
    let unread: Unread = drawing.check(&settings())?.unread()[0].clone();
    let _: (String, Location) = (unread.reason, unread.location);
    assert_eq!(unread.text, "Ø30 ±");

    let error: Error = rulesets.read_table("absent.csv", "surface").unwrap_err();
    let diagnostic: &Diagnostic = &error.diagnostics()[0];
    let _: (Option<&str>, Option<&Location>) = (diagnostic.help(), diagnostic.location());
    assert_eq!(diagnostic.severity(), Severity::Error);
    assert!(diagnostic.message().contains("absent.csv"));
    Ok(())
}

#[test]
fn every_choice_is_there() {
    let statuses = [
        Status::Passed,
        Status::Failed,
        Status::Unusable,
        Status::Undecided,
    ];
    assert_eq!(statuses.map(Status::exit_code), [0_u8, 1, 2, 3]);
    let undecided = [Verdict::Missing, Verdict::OutOfRange, Verdict::Inconclusive];
    assert!(undecided.into_iter().all(Verdict::is_undecided));
    let decided = [
        Verdict::Pass,
        Verdict::Fail,
        Verdict::Waived,
        Verdict::NotApplicable,
    ];
    assert!(!decided.into_iter().any(Verdict::is_undecided));
    assert!(Standing::Published < Standing::Corrected && Standing::Corrected < Standing::Assumed);
    assert_ne!(Severity::Error, Severity::Warning);
}
