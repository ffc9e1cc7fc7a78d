//! The `drawcheck` command, used as a user would use it.

#![expect(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test's helpers fail by panicking"
)]

#[cfg(unix)]
mod browser;
#[cfg(unix)]
mod chromium;
mod desk;
mod doc;
mod check;
mod desk;
mod diagnostics;
mod language;
mod formats;
mod html;
mod new;
mod plates;
mod schemas;
mod waivers;
mod new;
mod read;
mod simulation;
mod solving;
mod tidy;
mod tutorial;
mod waivers;
