//! `drawcheck check --watch`

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::Duration;

use notify_debouncer_mini::notify::{self, RecursiveMode};
use notify_debouncer_mini::{DebounceEventResult, DebouncedEventBatch, new_debouncer};
use same_file::Handle;

use super::check::CheckArgs;
use super::console::Console;
use super::error::{CommandError, CommandResult};
use crate::api::files::{self, Disk};
use crate::base::source::Diagnostic;

/// An editor saves a file in several steps, which are all over in this time.
const DEBOUNCE: Duration = Duration::from_millis(150);

const CLEAR_SCREEN: &str = "\x1b[2J\x1b[H";

/// Checks again after each change, until the process is interrupted.
pub(super) fn watch(check: &CheckArgs, console: &mut Console) -> CommandResult {
    loop {
        // A spec may name other files each time. The watch starts first, so that no save is missed.
        let (drawings, _) = files::find_drawings(&Disk, &check.paths);
        let mut named = files::named_by_specs(&Disk, &drawings);
        if let Ok(rulesets) = check.rulesets.open() {
            named.extend(rulesets.project_paths(&drawings));
        }
        // A project file may yet be written here, or beside a drawing.
        named.push(files::PROJECT_FILE.into());
        let beside = check.paths.iter().filter(|it| !it.is_dir());
        named.extend(beside.map(|it| it.with_file_name(files::PROJECT_FILE)));
        let given = check.paths.iter().chain(&check.rulesets.rules);
        let targets: Vec<PathBuf> = given.chain(&named).map(|it| event_path(it)).collect();
        let (sender, events) = mpsc::channel::<DebounceEventResult>();
        let mut debouncer = new_debouncer(DEBOUNCE, sender).map_err(unwatchable)?;
        for (folder, mode) in folders_to_watch(&targets) {
            debouncer
                .watcher()
                .watch(folder, mode)
                .map_err(unwatchable)?;
        }

        if console.is_terminal() && console.palette.colour {
            console.write_all(CLEAR_SCREEN.as_bytes())?;
        }
        match check.run_with(&check.rulesets.open(), console) {
            Ok(_) => console.flush()?,
            Err(CommandError::Input(errors)) => console.show(&errors),
            Err(error) => return Err(error),
        }
        console.note("watching for changes; press Ctrl-C to stop");

        let output = check.output.as_deref().map(event_path);
        let is_relevant = |path: &Path| {
            Some(path) != output.as_deref()
                && targets.iter().any(|target| affects(path, target))
                && !is_printed_to(path)
        };
        for batch in events {
            match batch.map_err(unwatchable)? {
                DebouncedEventBatch::Events(all) if !all.iter().any(|it| is_relevant(&it.path)) => {
                }
                _ => break,
            }
        }
    }
}

/// The path by which events name a file, although it may not exist yet.
fn event_path(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let resolved = |above: &Path| {
        let real = above.canonicalize().ok()?;
        let rest = path.strip_prefix(above).ok()?;
        Some(real.components().chain(rest.components()).collect())
    };
    let found = path.ancestors().find_map(resolved);
    found.unwrap_or(path)
}

/// A file is watched through its folder, since many editors save by replacing it.
fn folders_to_watch(targets: &[PathBuf]) -> Vec<(&Path, RecursiveMode)> {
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
    let above = above.iter().map(|&it| (it, RecursiveMode::NonRecursive));
    let whole = whole.iter().map(|&it| (it, RecursiveMode::Recursive));
    above.chain(whole).collect()
}

/// Whether a change at `path` can alter what is read from `target`.
fn affects(path: &Path, target: &Path) -> bool {
    let Ok(inner) = path.strip_prefix(target) else {
        return target.starts_with(path);
    };
    let is_folder = path.is_dir() || !path.exists() && path.extension().is_none();
    path == target
        || !inner.iter().any(files::is_hidden) && (is_folder || files::rulesets::is_read(path))
}

/// Whether the shell sends this command's own output there, which must not set off another run.
fn is_printed_to(path: &Path) -> bool {
    let streams = || [Handle::stdout().ok(), Handle::stderr().ok()];
    path.is_file() && Handle::from_path(path).is_ok_and(|file| streams().contains(&Some(file)))
}

fn unwatchable(error: notify::Error) -> Diagnostic {
    let cause = error.to_string().to_lowercase();
    Diagnostic::error(format!("cannot watch the files: {cause}"))
        .with_help("watch fewer folders, or run without `--watch`")
}
