//! The module `drawcheck._native`, which the Python package is built on.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use drawcheck::cli::embedded::CallError;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

/// How long Ctrl-C may go unnoticed.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// Does work on another thread, without the interpreter's lock.
///
/// On Ctrl-C this returns at once, and sets the flag that tells the work to stop when it can.
fn detached<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&AtomicBool) -> Result<T, CallError> + Send + 'static,
) -> PyResult<T> {
    let stop = Arc::new(AtomicBool::new(false));
    let is_stopped = Arc::clone(&stop);
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || sender.send(work(&is_stopped)).ok())?;
    let wait = move || loop {
        match receiver.recv_timeout(SIGNAL_INTERVAL) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())?,
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err(
                    "drawcheck has crashed, which is a bug",
                ));
            }
        }
    };
    let result = py
        .detach(wait)
        .inspect_err(|_| stop.store(true, Ordering::Relaxed))?;
    result.map_err(|reason| exception(py, reason).unwrap_or_else(|error| error))
}

/// A `drawcheck.Error`.
fn exception(py: Python<'_>, reason: CallError) -> PyResult<PyErr> {
    let errors = py.import("drawcheck._errors")?;
    let error = errors.call_method1("from_native", (reason.text, reason.json))?;
    Ok(PyErr::from_value(error))
}

#[pymodule]
mod _native {
    use std::ffi::OsString;
    use std::path::PathBuf;
    use std::sync::Arc;

    use drawcheck::cli::embedded::{self, GivenColumn, GivenFile};
    use pyo3::buffer::PyBuffer;
    use pyo3::prelude::*;

    use super::detached;

    #[pymodule_export]
    #[expect(non_upper_case_globals, reason = "the name is Python's")]
    const __version__: &str = env!("CARGO_PKG_VERSION");

    type Flags = Vec<OsString>;
    /// Each rule's name and verdicts.
    type RuleColumns = Vec<(String, Vec<u8>)>;
    /// Each file, and whether it is from a folder.
    type FoundFiles = Vec<(OsString, bool)>;

    /// Drawings that have been checked.
    #[pyclass(frozen, module = "drawcheck._native")]
    struct Checked(Arc<embedded::Checked>);

    #[pymethods]
    impl Checked {
        fn render(&self, py: Python<'_>, format: String) -> PyResult<Vec<u8>> {
            let checked = Arc::clone(&self.0);
            detached(py, move |_| checked.render(&format))
        }

        fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
            let checked = Arc::clone(&self.0);
            detached(py, move |_| checked.save(&path))
        }

        fn notices(&self) -> Vec<String> {
            self.0.notices()
        }

        fn is_only_documents(&self) -> bool {
            self.0.is_only_documents()
        }

        fn table(&self, py: Python<'_>) -> PyResult<(String, Vec<u8>, RuleColumns)> {
            let checked = Arc::clone(&self.0);
            let table = detached(py, move |_| checked.table())?;
            Ok((table.totals, table.statuses, table.verdicts))
        }

        fn row(&self, py: Python<'_>, position: usize) -> PyResult<String> {
            let checked = Arc::clone(&self.0);
            detached(py, move |_| checked.row(position))
        }
    }

    #[pyfunction]
    fn main(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| drawcheck::cli::run(arguments))
    }

    #[pyfunction]
    fn verdict_names() -> &'static [&'static str] {
        embedded::VERDICT_NAMES
    }

    #[pyfunction]
    fn replace(py: Python<'_>, path: PathBuf, contents: Vec<u8>) -> PyResult<()> {
        detached(py, move |_| embedded::replace(&path, &contents))
    }

    #[pyfunction]
    fn find(py: Python<'_>, paths: Vec<PathBuf>) -> PyResult<(FoundFiles, String, Vec<String>)> {
        let found = detached(py, move |_| embedded::find(&paths))?;
        let files = found.files.into_iter();
        let files = files.map(|(path, in_folder)| (path.into(), in_folder));
        Ok((files.collect(), found.errors, found.notices))
    }

    #[pyfunction]
    fn check(
        py: Python<'_>,
        path: PathBuf,
        contents: Option<Vec<u8>>,
        flags: Flags,
    ) -> PyResult<Checked> {
        let file = GivenFile { path, contents };
        let checked = detached(py, |_| embedded::check(file, flags))?;
        Ok(Checked(checked.into()))
    }

    #[pyfunction]
    fn check_all(
        py: Python<'_>,
        paths: Vec<PathBuf>,
        found: Vec<PathBuf>,
        flags: Flags,
    ) -> PyResult<Checked> {
        let checked = detached(py, move |stop| {
            embedded::check_all(&paths, found, flags, stop)
        })?;
        Ok(Checked(checked.into()))
    }

    #[pyfunction]
    fn check_columns(
        py: Python<'_>,
        kind: String,
        columns: Vec<(String, Bound<'_, PyAny>, Vec<String>)>,
        flags: Flags,
    ) -> PyResult<Checked> {
        let mut given = Vec::new();
        for (heading, numbers, texts) in columns {
            // An empty array has no buffer that is aligned for numbers.
            let numbers = match numbers.is_empty()? {
                true => Vec::new(),
                false => PyBuffer::get(&numbers)?.to_vec(py)?,
            };
            given.push(GivenColumn {
                heading,
                numbers,
                texts,
            });
        }
        let checked = detached(py, move |_| embedded::check_columns(&kind, given, flags))?;
        Ok(Checked(checked.into()))
    }

    #[pyfunction]
    fn read(
        py: Python<'_>,
        path: PathBuf,
        contents: Option<Vec<u8>>,
        flags: Flags,
    ) -> PyResult<(String, String)> {
        let file = GivenFile { path, contents };
        let answer = detached(py, |_| embedded::read(file, flags))?;
        Ok((answer.json, answer.text))
    }

    #[pyfunction]
    fn solve(
        py: Python<'_>,
        path: PathBuf,
        contents: Option<Vec<u8>>,
        flags: Flags,
    ) -> PyResult<(String, String, Vec<String>)> {
        let file = GivenFile { path, contents };
        let answer = detached(py, |_| embedded::solve(file, flags))?;
        Ok((answer.json, answer.text, answer.notices))
    }
}
