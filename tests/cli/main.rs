//! The `drawcheck` command, used as a user would use it.

#![expect(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test's helpers fail by panicking"
)]

mod damage;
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
mod limits;
mod new;
mod plates;
mod schemas;
mod sheets;
mod tidy;
mod variants;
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
mod waivers;
