//! The `drawcheck` command, used as a user would use it.

#![expect(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test's helpers fail by panicking"
)]

mod desk;
mod formats;
mod new;
mod plates;
mod schemas;
mod tidy;
mod tutorial;
mod waivers;
