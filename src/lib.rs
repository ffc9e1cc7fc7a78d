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

mod analysis;
mod callout;
#[doc(hidden)]
pub mod cli;
mod compile;
mod drawing;
mod eval;
mod facade;
mod files;
#[cfg(any(fuzzing, test))]
pub mod fuzzing;
mod ids;
mod input;
mod limits;
mod math;
mod picture;
#[cfg(test)]
mod properties;
mod render;
mod report;
mod sheet;
mod source;
mod stack;
mod syntax;
mod testing;
mod tools;
mod units;

pub use analysis::{Settings, Verdict};
pub use compile::Standing;
pub use facade::{Drawing, Error, Rulesets};
pub use input::Unread;
pub use report::{Check, Feature, Fix, Report, Status, Summary, Value};
pub use source::{Diagnostic, Location, Severity};
pub use units::Quantity;
