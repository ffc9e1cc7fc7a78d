//! The `drawcheck` command, used as a user would use it.

#![expect(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test's helpers fail by panicking"
)]

mod check;
mod desk;
mod diagnostics;
mod language;
mod formats;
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
