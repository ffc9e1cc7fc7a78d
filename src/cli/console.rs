//! The terminal: results on standard output, and diagnostics and progress on standard error.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::Arc;
use std::time::Duration;

use anstream::{AutoStream, ColorChoice};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use crate::base::source::Diagnostic;
use crate::report::formats::diagnostic::diagnostic;
use crate::report::formats::style::{Palette, safe};

/// A run that is shorter shows no progress.
const PROGRESS_DELAY: Duration = Duration::from_millis(500);

pub(super) struct Console {
    out: BufWriter<Stdout>,
    /// For standard output.
    pub(super) palette: Palette,
    bar: ProgressBar,
}

impl Console {
    pub(super) fn new() -> Self {
        let colour = AutoStream::choice(&io::stdout()) != ColorChoice::Never;
        if colour {
            anstyle_query::windows::enable_ansi_colors();
        }
        let style = ProgressStyle::with_template("{msg} {bar:40} {human_pos}/{human_len}");
        let bar = ProgressBar::hidden()
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        Self {
            out: BufWriter::with_capacity(1 << 16, io::stdout()),
            palette: Palette { colour },
            bar: bar.with_finish(ProgressFinish::AndClear),
        }
    }

    pub(super) fn is_terminal(&self) -> bool {
        self.out.get_ref().is_terminal()
    }

    /// Shows diagnostics, after all that has been written so far.
    pub(super) fn show(&mut self, diagnostics: &[Diagnostic]) {
        let palette = Palette {
            colour: AutoStream::choice(&io::stderr()) != ColorChoice::Never,
        };
        for it in diagnostics {
            self.write_to_stderr(&diagnostic(it, palette));
        }
    }

    /// Shows a line that is no part of the result.
    pub(super) fn note(&mut self, text: &str) {
        self.write_to_stderr(&safe(text));
    }

    fn write_to_stderr(&mut self, text: &str) {
        // A failed flush fails again at the next write. A failure of stderr cannot be shown.
        self.flush().ok();
        self.bar
            .suspend(|| writeln!(anstream::stderr(), "{text}").ok());
    }

    /// A callback that takes how much of some work is done, and how much there is.
    pub(super) fn progress(&self, work: &'static str) -> Arc<dyn Fn(usize, usize) + Send + Sync> {
        let bar = self.bar.clone();
        let is_shown = io::stderr().is_terminal();
        Arc::new(move |done, total| {
            if is_shown && bar.elapsed() > PROGRESS_DELAY {
                if bar.is_hidden() {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                }
                bar.set_message(work);
                bar.set_length(total as u64);
                bar.set_position(done as u64);
            }
        })
    }

    /// Takes the progress bar off the screen, until there is more progress.
    fn hide_progress(&self) {
        if !self.bar.is_hidden() && self.is_terminal() {
            self.bar.finish_and_clear();
            self.bar.set_draw_target(ProgressDrawTarget::hidden());
            self.bar.reset();
        }
    }
}

impl Write for Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.out.buffer().len() + bytes.len() >= self.out.capacity() {
            self.hide_progress();
        }
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        if !self.out.buffer().is_empty() {
            self.hide_progress();
        }
        self.out.flush()
    }
}
