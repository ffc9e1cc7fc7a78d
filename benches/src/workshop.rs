//! What every row needs: a folder for its inputs, and the `drawcheck` command.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

pub struct Workshop {
    pub folder: PathBuf,
    pub rounds: Option<usize>,
    command: OnceLock<PathBuf>,
    _temporary: Option<TempDir>,
}

impl Workshop {
    pub fn new(keep: Option<PathBuf>, rounds: Option<usize>) -> Result<Self> {
        let (folder, temporary) = match keep {
            Some(folder) => (std::path::absolute(folder)?, None),
            None => TempDir::new().map(|it| (it.path().to_owned(), Some(it)))?,
        };
        fs::create_dir_all(&folder)
            .with_context(|| format!("cannot make `{}`", folder.display()))?;
        Ok(Self {
            folder,
            rounds,
            command: OnceLock::new(),
            _temporary: temporary,
        })
    }

    /// The rounds that were asked for, or else a row's `usual` number.
    pub fn rounds(&self, usual: usize) -> usize {
        self.rounds.unwrap_or(usual)
    }

    pub fn write(&self, name: &str, text: &str) -> Result<PathBuf> {
        let path = self.folder.join(name);
        let made = path.parent().map_or(Ok(()), fs::create_dir_all);
        made.and_then(|()| fs::write(&path, text))
            .with_context(|| format!("cannot write `{}`", path.display()))?;
        Ok(path)
    }

    /// The `drawcheck` command with these arguments. `cargo run` builds only the binary that it
    /// runs, so the command is brought up to date here.
    pub fn drawcheck(&self, words: &str) -> Result<Command> {
        let path = match self.command.get() {
            Some(path) => path,
            None => build().map(|path| self.command.get_or_init(|| path))?,
        };
        let mut command = Command::new(path);
        command.args(words.split(' '));
        Ok(command)
    }
}

fn build() -> Result<PathBuf> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .args([
            "build",
            "--bin",
            "drawcheck",
            "--manifest-path",
            env!("CARGO_MANIFEST_PATH"),
        ])
        .args((!cfg!(debug_assertions)).then_some("--release"))
        .args((!cfg!(feature = "slow-peers")).then_some("--no-default-features"))
        .arg("--target-dir")
        .arg(target_folder()?);
    ensure!(
        cargo.status()?.success(),
        "cannot build the `drawcheck` command"
    );
    Ok(std::env::current_exe()?.with_file_name(format!("drawcheck{EXE_SUFFIX}")))
}

/// The folder that Cargo built this program in.
pub fn target_folder() -> Result<PathBuf> {
    let program = std::env::current_exe()?;
    let folder = program.ancestors().nth(2);
    Ok(folder
        .context("run the benchmark with `cargo run`")?
        .to_owned())
}

/// A path that is given from the root of the repository.
pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}
