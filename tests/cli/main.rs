//! The `drawcheck` command, used as a user would use it.

#![expect(
    clippy::unwrap_used,
    clippy::panic,
    reason = "a test's helpers fail by panicking"
)]

#[cfg(unix)]
mod browser;
mod check;
mod checklist;
#[cfg(unix)]
mod chromium;
mod diagnostics;
mod diff;
mod doc;
mod docs;
mod drawings;
mod encodings;
mod findings;
mod fix_limits;
mod fix_reports;
mod fixtures;
mod fmt_and_lint;
mod formats;
mod html;
mod inspection_sheets;
mod io_errors;
mod language;
mod limits;
mod load_warnings;
mod long_tables;
mod lsp;
mod markup;
mod methods;
mod mutate;
mod new;
mod not_checked;
mod overrides;
mod project;
mod read;
mod schemas;
mod searches;
mod sheets;
mod simulation;
mod solving;
mod step;
mod tables;
mod test_dir;
mod tutorial;
mod unused;
mod waivers;
mod watch;
mod whole_drawing;
mod workbench;
