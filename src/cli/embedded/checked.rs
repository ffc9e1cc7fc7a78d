//! Checks drawings, and keeps them so that any format can be asked for later.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use clap::ValueEnum;
use serde_json::json;

use super::error::texts;
use super::flags::{Flags, parse};
use super::{CallError, GivenColumn, GivenFile};
use crate::api::files::{self, Disk, OutputFile};
use crate::api::{Drawing, Error, Rulesets};
use crate::base::source::{Diagnostic, did_you_mean};
use crate::cli::recorder::RunRecorder;
use crate::language::compile::KindId;
use crate::report::Report;
use crate::report::formats::Format;

/// A run of `check` that is over.
pub struct Checked {
    flags: Flags,
    rulesets: Rulesets,
    recorder: RunRecorder,
    reports: Vec<Report>,
    /// The kind of the rows, if columns were checked.
    kind: Option<KindId>,
}

/// The verdicts on columns, with a byte for each row.
#[derive(Debug)]
pub struct CheckedTable {
    /// The drawing as in the JSON report, without its features.
    pub totals: String,
    /// Each row's exit code.
    pub statuses: Vec<u8>,
    /// Each rule's verdicts, as positions in [`VERDICT_NAMES`](super::VERDICT_NAMES).
    pub verdicts: Vec<(String, Vec<u8>)>,
}

/// Checks one file, and refuses it if it cannot be used.
pub fn check(file: GivenFile, flags: Vec<OsString>) -> Result<Checked, CallError> {
    Checked::of_one(flags, |rulesets, flags| {
        file.read(rulesets, &flags.reading.options())
    })
}

/// Checks a table that has one feature of `kind` in each row.
pub fn check_columns(
    kind: &str,
    columns: Vec<GivenColumn>,
    flags: Vec<OsString>,
) -> Result<Checked, CallError> {
    let mut checked = Checked::of_one(flags, |rulesets, flags| {
        rulesets.read_columns(kind, columns, &flags.reading.options().hints)
    })?;
    let kinds = checked.reports.first().map(|it| &it.library().spec_kinds);
    checked.kind = kinds.and_then(|kinds| kinds.get(kind).copied());
    Ok(checked)
}

/// Checks files and folders, until `stop` is set. Those among `found` count as found in a folder.
pub fn check_all(
    paths: &[PathBuf],
    found: Vec<PathBuf>,
    flags: Vec<OsString>,
    stop: &AtomicBool,
) -> Result<Checked, CallError> {
    let flags: Flags = parse(flags)?;
    flags.on_threads(|| {
        let mut checked = Checked::new(&flags)?;
        let (files, problems) = files::find_drawings(&Disk, paths);
        let recorder = &mut checked.recorder;
        recorder.add_folder_problems(problems);
        recorder.add_found(files.iter().filter(|it| !paths.contains(it)).cloned());
        recorder.add_found(found);
        let options = flags.reading.options();
        let settings = flags.deciding.settings();
        let results = checked.rulesets.check_all(&files, &options, &settings);
        for result in results.take_while(|_| !stop.load(Ordering::Relaxed)) {
            checked.reports.extend(recorder.add(result));
        }
        recorder.finish();
        Ok(checked)
    })
}

impl Checked {
    fn new(flags: &Flags) -> Result<Self, Diagnostic> {
        Ok(Self {
            flags: flags.clone(),
            rulesets: flags.rulesets.open()?,
            recorder: RunRecorder::default(),
            reports: Vec::new(),
            kind: None,
        })
    }

    fn of_one(
        flags: Vec<OsString>,
        read: impl FnOnce(&Rulesets, &Flags) -> Result<Drawing, Error> + Send,
    ) -> Result<Self, CallError> {
        let flags: Flags = parse(flags)?;
        flags.on_threads(|| {
            let mut checked = Self::new(&flags)?;
            let report = read(&checked.rulesets, &flags)?.check(&flags.deciding.settings())?;
            checked.reports.extend(checked.recorder.add(Ok(report)));
            Ok(checked)
        })
    }

    /// The warnings that no report holds.
    pub fn notices(&self) -> Vec<String> {
        texts(self.recorder.unshown.iter().filter(|it| !it.is_error()))
    }

    /// Whether every file was passed over as some other document than a drawing.
    pub fn is_only_documents(&self) -> bool {
        self.recorder.is_only_documents
    }

    /// The report in the format of this name.
    pub fn render(&self, format: &str) -> Result<Vec<u8>, CallError> {
        let format = Format::from_str(format, true).map_err(|_| unknown_format(format))?;
        self.flags.on_threads(|| {
            let mut bytes = Vec::new();
            self.write(format, &mut bytes)?;
            Ok(bytes)
        })
    }

    /// Writes the report to a file, in the format that its name ends in.
    pub fn save(&self, path: &Path) -> Result<(), CallError> {
        let ending = path.extension().and_then(|it| it.to_str());
        let format = ending.and_then(Format::of_ending).unwrap_or(Format::Text);
        let write = |out: &mut dyn Write| self.write(format, out);
        let inputs = self.rulesets.inputs();
        self.flags
            .on_threads(|| Ok(OutputFile::save(path, inputs, write)?))
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        format.write(out, self.flags.options(), &self.reports, &self.recorder.run)
    }

    /// The verdicts on the columns that were checked.
    pub fn table(&self) -> Result<CheckedTable, CallError> {
        let (report, kind) = self.columns()?;
        self.flags.on_threads(|| {
            let table = report.verdict_table(kind, self.flags.deny_warnings);
            let not_checked = report.not_checked();
            let totals = json!({
                "file": report.file(),
                "status": report.summary().status_with(self.flags.deny_warnings),
                "summary": report.summary(),
                "unread": report.unread(),
                "not_checked": Vec::from_iter(not_checked.iter().map(ToString::to_string)),
                "project": report.project(),
                "warnings": report.warnings(),
            });
            let verdicts = table.columns.into_iter().map(|column| {
                let codes = column.verdicts.into_iter().map(|it| it as u8);
                (column.name, codes.collect())
            });
            Ok(CheckedTable {
                totals: totals.to_string(),
                statuses: table.statuses.iter().map(|it| it.exit_code()).collect(),
                verdicts: verdicts.collect(),
            })
        })
    }

    /// The features of one row of those columns, as JSON.
    pub fn row(&self, position: usize) -> Result<String, CallError> {
        let (report, kind) = self.columns()?;
        let features = || report.row_features(kind, position, self.flags.all);
        self.flags.on_threads(|| Ok(super::json(&features())?))
    }

    fn columns(&self) -> Result<(&Report, KindId), Diagnostic> {
        let columns = self.reports.first().zip(self.kind);
        columns.ok_or_else(|| Diagnostic::error("files were checked, and not columns"))
    }
}

fn unknown_format(name: &str) -> Diagnostic {
    let formats = Format::value_variants().iter();
    let formats: Vec<_> = formats.filter_map(Format::to_possible_value).collect();
    Diagnostic::error(format!("there is no format `{name}`"))
        .with_help(did_you_mean(name, formats.iter().map(|it| it.get_name())))
}
