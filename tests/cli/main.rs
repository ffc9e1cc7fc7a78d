//! The `drawcheck` command, used as a user would use it.

#![expect(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test's helpers fail by panicking"
)]

mod desk;
mod diff;
mod house;
mod lsp;
mod mutate;
mod formats;
mod plates;
mod schemas;
mod waivers;
mod new;
mod tidy;
mod watch;
