//! The `drawcheck` command, used as a user would use it.

#![expect(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test's helpers fail by panicking"
)]

mod damage;
mod desk;
mod formats;
mod limits;
mod new;
mod plates;
mod schemas;
mod sheets;
mod tidy;
mod variants;
mod waivers;
