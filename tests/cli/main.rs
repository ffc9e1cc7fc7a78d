//! The `drawcheck` command, used as a user would use it.

#![expect(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test's helpers fail by panicking"
)]

#[cfg(unix)]
mod browser;
mod check;
#[cfg(unix)]
mod chromium;
mod desk;
mod diagnostics;
mod doc;
mod formats;
mod html;
mod language;
mod new;
mod plates;
mod read;
mod schemas;
mod simulation;
mod solving;
mod tidy;
mod tutorial;
mod waivers;
