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
mod damage;
mod desk;
mod diagnostics;
mod diff;
mod doc;
mod docs;
mod formats;
mod house;
mod html;
mod language;
mod limits;
mod lsp;
mod mutate;
mod new;
mod plates;
mod read;
mod schemas;
mod sheets;
mod simulation;
mod solving;
mod tidy;
mod tutorial;
mod variants;
mod waivers;
mod watch;
