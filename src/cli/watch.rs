//! `drawcheck check --watch`

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::Duration;

use notify_debouncer_mini::notify::{self, RecursiveMode};
use notify_debouncer_mini::{DebounceEventResult, DebouncedEventBatch, new_debouncer};
use same_file::Handle;

use super::check::Check;
use super::{Console, Failure, Outcome};
use crate::api::files;
use crate::base::source::Diagnostic;

/// An editor saves a file in several steps, which are all over in this time.
const SETTLING: Duration = Duration::from_millis(150);

const CLEAR_SCREEN: &str = "\x1b[2J\x1b[H";

/// Checks again after each change, until the process is interrupted.
pub(super) fn watch(check: &Check, console: &mut Console) -> Outcome {
    loop {
        // A spec may name other files each time. The watch starts first, so that no save is missed.
        let named = files::named_by(&files::drawings_under(&check.paths).0);
        let given = check.paths.iter().chain(&check.rulesets.rules);
        let targets: Vec<PathBuf> = given.chain(&named).map(|path| real(path)).collect();
        let (sender, events) = mpsc::channel::<DebounceEventResult>();
        let mut debouncer = new_debouncer(SETTLING, sender).map_err(unwatchable)?;
        for (folder, mode) in folders(&targets) {
            debouncer
                .watcher()
                .watch(folder, mode)
                .map_err(unwatchable)?;
        }

        if console.is_terminal() && console.palette.colour {
            console.write_all(CLEAR_SCREEN.as_bytes())?;
        }
        match check.run(console) {
            Ok(_) => console.flush()?,
            Err(Failure::Input(errors)) => console.tell(&errors),
            Err(failure) => return Err(failure),
        }
        console.remark("watching for changes; press Ctrl-C to stop");

        let output = check.output.as_deref().map(real);
        let matters = |path: &Path| {
            Some(path) != output.as_deref()
                && targets.iter().any(|target| bears_on(path, target))
                && !is_printed_to(path)
        };
        for batch in events {
            match batch.map_err(unwatchable)? {
                DebouncedEventBatch::Events(all) if !all.iter().any(|it| matters(&it.path)) => {}
                _ => break,
            }
        }
    }
}

/// The path by which events name a file, although it may not exist yet.
fn real(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let resolved = |above: &Path| {
        let (real, rest) = (above.canonicalize().ok()?, path.strip_prefix(above).ok()?);
        Some(real.components().chain(rest.components()).collect())
    };
    let found = path.ancestors().find_map(resolved);
    found.unwrap_or(path)
}

/// A file is watched through its folder, since many editors save by replacing it.
fn folders(targets: &[PathBuf]) -> Vec<(&Path, RecursiveMode)> {
    let whole: Vec<&Path> = targets
        .iter()
        .map(PathBuf::as_path)
        .filter(|it| it.is_dir())
        .collect();
    let mut above: Vec<&Path> = targets
        .iter()
        .filter_map(|target| target.ancestors().find(|folder| folder.is_dir()))
        .filter(|folder| !whole.iter().any(|whole| folder.starts_with(whole)))
        .collect();
    above.sort_unstable();
    above.dedup();
    let above = above
        .into_iter()
        .map(|folder| (folder, RecursiveMode::NonRecursive));
    above
        .chain(
            whole
                .into_iter()
                .map(|folder| (folder, RecursiveMode::Recursive)),
        )
        .collect()
}

/// Whether a change at `path` can alter what is read from `target`.
fn bears_on(path: &Path, target: &Path) -> bool {
    let Ok(inner) = path.strip_prefix(target) else {
        return target.starts_with(path);
    };
    let is_folder = path.is_dir() || !path.exists() && path.extension().is_none();
    path == target
        || !inner.iter().any(files::is_hidden) && (is_folder || files::rulesets::is_read(path))
}

/// Whether the shell sends this command's own output there, which must not set off another run.
fn is_printed_to(path: &Path) -> bool {
    let file = path
        .is_file()
        .then(|| Handle::from_path(path).ok())
        .flatten();
    file.is_some() && [Handle::stdout().ok(), Handle::stderr().ok()].contains(&file)
}

fn unwatchable(error: notify::Error) -> Diagnostic {
    let cause = error.to_string().to_lowercase();
    Diagnostic::error(format!("cannot watch the files: {cause}"))
        .with_help("watch fewer folders, or run without `--watch`")
}
