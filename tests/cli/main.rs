//! The `drawcheck` command, used as a user would use it.

#![expect(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test's helpers fail by panicking"
)]

mod check;
mod desk;
mod diagnostics;
mod formats;
mod language;
mod new;
mod plates;
mod read;
mod schemas;
mod simulation;
mod solving;
mod tidy;
mod waivers;
