//! The `drawcheck` command, used as a user would use it.

#![expect(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test's helpers fail by panicking"
)]

mod damage;
mod desk;
mod limits;
mod formats;
mod plates;
mod schemas;
mod waivers;
mod new;
mod sheets;
mod tidy;
mod variants;
