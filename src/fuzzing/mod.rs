//! What the targets in `fuzz/` do with their bytes. Each says whether they could be read.
//!
//! Any bytes may be refused. None may cause a panic, a hang or a broken assertion.

#[cfg(test)]
mod properties;

use std::io;
use std::sync::{Arc, LazyLock};

use crate::api::{Error, Memory, Rulesets};
use crate::authoring::format::format;
use crate::base::source::{Diagnostic, Source};
use crate::engine::analysis::{Engine, Settings};
use crate::engine::drawing::{InputFile, Parts, bind};
use crate::engine::eval::lower;
use crate::language::compile::{RulesetFiles, compile};
use crate::language::syntax::parse_file;
use crate::readers::callout::{self, Context, Expected};
use crate::readers::pdf::sample;
use crate::readers::{Hints, Note, dxf};
use crate::report::Report;
use crate::report::formats::diagnostic::diagnostic;
use crate::report::formats::style::Palette;
use crate::report::formats::{Format, Options};

/// Stands between the three files of an input to [`rules`].
const DIVIDER: &str = "\n=====\n";

/// The fewest that still reach every part of a simulation.
const SAMPLES: usize = 1_000;

/// With no files, so that no input can reach the disk.
static BUNDLED: LazyLock<Result<Rulesets, Error>> =
    LazyLock::new(|| Rulesets::load_from::<&str>(Memory::default(), []));

/// Keeps all work on the calling thread, so that an input always covers the same code.
pub fn on_one_thread() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1);
    pool.use_current_thread().build_global().ok();
}

/// Formats and compiles a `.rules` file. A spec to check and a `ruleset.toml` may follow it.
pub fn rules(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    let mut texts = text.splitn(3, DIVIDER);
    let rules = texts.next();
    let spec = texts.next().unwrap_or_default();
    let manifest = texts.next();

    let source = Source::new("a.rules", rules.unwrap_or_default());
    match format(&source) {
        Ok(once) => assert_eq!(format(&Source::new("a.rules", &*once)).ok(), Some(once)),
        Err(errors) => assert!(!parse_file(&source).1.is_empty(), "{errors:?}"),
    }

    let contents = [("a.rules", rules), (RulesetFiles::MANIFEST, manifest)]
        .into_iter()
        .filter_map(|(name, text)| Some((name.into(), Vec::from(text?).into())));
    let files = RulesetFiles {
        name: "a".into(),
        prefix: String::new(),
        bundled: false,
        contents: contents.collect(),
    };
    is_accepted(compile_and_check(files, spec))
}

/// The ruleset stands alone, since compiling the bundled ones for each input would be slow.
fn compile_and_check(files: RulesetFiles, spec: &str) -> Result<(), Error> {
    let library = compile(&[Arc::new(files)])?;
    for kind in library.kinds.ids() {
        lower(&library, Some(kind), None, &|_, _| Some(2))?;
    }
    let file = InputFile {
        name: "a.toml".into(),
        identity: "a.toml".into(),
        bytes: spec.into(),
    };
    let hints = Hints::default();
    let no_import = |_: &Note| Err(Diagnostic::error("no other file is read"));
    let parts = Parts::gather(file, None, &hints, &no_import, None)?;
    let drawing = Arc::new(bind(&library, "a.toml", parts, &hints)?);
    let engine = Arc::new(Engine::new(library));
    render(&Report::new(&engine, &drawing, &settings())?);
    Ok(())
}

/// Reads a callout in each place where one can stand.
pub fn callout(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    callout::looks_like_callout(&text);
    callout::general_tolerance(&text);
    callout::general_roughness(&text, &Context::default());
    let mut is_read = false;
    for expected in [
        Expected::Anything,
        Expected::Size,
        Expected::Roughness,
        Expected::Frame,
    ] {
        let context = Context {
            expected,
            ..Context::default()
        };
        for callout in callout::parse(&text, &context).into_iter().flatten() {
            let spelled = callout.to_string();
            assert!(!format!("{callout:?}").contains(": NaN"), "{spelled}");
            is_read = true;
        }
    }
    is_read
}

/// Reads and checks a STEP file.
pub fn step(bytes: &[u8]) -> bool {
    is_accepted(check("a.stp", bytes))
}

/// Reads and checks a PDF page with these contents, which tries the recognition of marks.
pub fn page(bytes: &[u8]) -> bool {
    let objects = sample::page("", sample::stream("", bytes));
    is_accepted(check("a.pdf", &sample::file(&objects)))
}

/// Draws, reads and checks a DXF file.
pub fn dxf(bytes: &[u8]) -> bool {
    let drawn = dxf::scenes("a.dxf", bytes.into(), &Hints::default());
    for scene in drawn.iter().flat_map(|drawn| &drawn.scenes) {
        let svg = scene.view.svg(&[]);
        let mut tags = svg.split('<').filter_map(|tag| tag.split('>').next());
        assert!(!tags.any(|tag| tag.contains("NaN") && !tag.contains("aria-label")));
    }
    is_accepted(check("a.dxf", bytes))
}

fn check(name: &str, bytes: &[u8]) -> Result<(), Error> {
    let rulesets = BUNDLED.as_ref().map_err(Error::clone)?;
    render(&rulesets.read_bytes(name, bytes)?.check(&settings())?);
    Ok(())
}

fn settings() -> Settings {
    Settings {
        samples: SAMPLES,
        ..Settings::default()
    }
}

fn render(report: &Report) {
    for format in [Format::Text, Format::Json] {
        let mut renderer = format.renderer(Options::default());
        assert!(renderer.drawing(&mut io::sink(), report).is_ok());
    }
}

/// A refusal is rendered first, as the command would render it.
fn is_accepted(result: Result<(), Error>) -> bool {
    let Err(error) = result else { return true };
    for error in error.diagnostics().iter().take(3) {
        assert!(!diagnostic(error, Palette::default()).is_empty());
    }
    false
}

#[cfg(test)]
mod tests;
