//! A linter for engineering drawings, driven by editable rulesets with units.
//!
//! ```
//! use drawcheck::{Rulesets, Settings, Status, Verdict};
//!
//! let spec = r#"
//!     [surface.seat]
//!     size = "Ø30 z8"
//!     roughness = "Ra 2.5"
//!
//!     [surface.bore]
//!     size = "Ø30 H8"
//!     roughness = "Ra 1.6"
//!
//!     [press_fit.coupling]
//!     shaft = "seat"
//!     hole = "bore"
//!     interference_min = "20 µm"
//!     interference_max = "120 µm"
//! "#;
//! let drawing = Rulesets::bundled()?.read_bytes("coupling.toml", spec)?;
//! let report = drawing.check(&Settings::default())?;
//! assert_eq!(report.summary().status(), Status::Failed);
//!
//! let mut checks = report.features().flat_map(|feature| feature.checks);
//! let rough = checks.find(|check| check.rule == "fits/shaft-roughness").unwrap();
//! assert_eq!(rough.verdict, Verdict::Fail);
//! assert_eq!(rough.fix.unwrap().value.to_string(), "1.25 µm");
//! # Ok::<(), drawcheck::Error>(())
//! ```

mod api;
mod authoring;
mod base;
#[doc(hidden)]
pub mod cli;
mod engine;
#[cfg(any(fuzzing, test))]
pub mod fuzzing;
mod language;
mod readers;
mod report;
mod serve;

pub use api::{Drawing, Error, Memory, Rulesets};
pub use base::source::{Diagnostic, Location, Severity};
pub use base::units::Quantity;
pub use engine::analysis::{Settings, Verdict};
pub use language::compile::Standing;
pub use readers::Unread;
pub use report::{Check, Feature, Fix, NotChecked, Report, Status, Summary, Value};
