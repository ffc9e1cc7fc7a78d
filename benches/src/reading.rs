//! Reading real drawings, which lie beside the repository.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};
use drawcheck::Rulesets;

use crate::child::run;
use crate::start::PYTHON;
use crate::table::{Line, Target, time};
use crate::timing::{race, timed};
use crate::workshop::{Workshop, in_repository, target_folder};

const STEP: &str = "../shared/corpus/827-9999-904.stp";
const DXF: &str = "../shared/corpus/gearbox.dxf";
const PDFS: &str = "../shared/drawings";

/// Prints the seconds of a second load, so that neither imports nor first calls are counted.
const LOAD: &str = "import sys, time, ezdxf; first = ezdxf.readfile(sys.argv[1]); \
    start = time.perf_counter(); second = ezdxf.readfile(sys.argv[1]); \
    print(time.perf_counter() - start)";

/// Prints the seconds that the files take, so that neither Python's start nor the import is counted.
const EXTRACT: &str = "\
import sys, time, pymupdf
start = time.perf_counter()
for path in sys.argv[1:]:
    for page in pymupdf.open(path):
        page.get_drawings()
        page.get_text('rawdict')
print(time.perf_counter() - start)";

fn absent(work: &str, file: &str) -> Vec<Line> {
    vec![Line::skipped(work, format!("`{file}` is absent"))]
}

pub fn step(shop: &Workshop) -> Result<Vec<Line>> {
    let work = "`read 827-9999-904.stp` ÷ `gzip -1`";
    let file = in_repository(STEP);
    if !file.is_file() {
        return Ok(absent(work, STEP));
    }
    let rulesets = Rulesets::bundled()?;
    let [ours, in_process, gzip] = race(
        shop.rounds(11),
        [
            &|| Ok(run(shop, shop.drawcheck("read")?.arg(&file))?.seconds),
            &|| Ok(timed(|| Ok(rulesets.read(&file)?))?.1),
            &|| Ok(run(shop, Command::new("gzip").args(["-1", "-c"]).arg(&file))?.seconds),
        ],
    )?;
    let measured = format!(
        "drawcheck {} ({} in process), gzip {}",
        time(ours),
        time(in_process),
        time(gzip)
    );
    Ok(vec![Line::new(
        work,
        measured,
        ours / gzip,
        Target::AtMost(2.0),
    )])
}

pub fn dxf(shop: &Workshop) -> Result<Vec<Line>> {
    let work = "Loading `gearbox.dxf` in process: ezdxf ÷ drawcheck";
    let file = in_repository(DXF);
    if !file.is_file() {
        return Ok(absent(work, DXF));
    }
    let python = python_with("ezdxf", "1.4.5")?;
    let rulesets = Rulesets::bundled()?;
    let [ours, ezdxf] = race(
        shop.rounds(7),
        [&|| Ok(timed(|| Ok(rulesets.read(&file)?))?.1), &|| {
            Ok(
                run(shop, Command::new(&python).args(["-c", LOAD]).arg(&file))?
                    .last_line()
                    .parse()?,
            )
        }],
    )?;
    let measured = format!("drawcheck {}, ezdxf {}", time(ours), time(ezdxf));
    Ok(vec![Line::new(
        work,
        measured,
        ezdxf / ours,
        Target::AtLeast(20.0),
    )])
}

pub fn pdf(shop: &Workshop) -> Result<Vec<Line>> {
    let work = "Real PDFs: `check -j 1 --format json` ÷ PyMuPDF extracting paths and glyphs";
    let Ok(entries) = fs::read_dir(in_repository(PDFS)) else {
        return Ok(absent(work, PDFS));
    };
    let paths = entries.map(|entry| Ok(entry?.path()));
    let mut files: Vec<PathBuf> = paths.collect::<Result<_>>()?;
    files.retain(|file| file.extension() == Some("pdf".as_ref()));
    files.sort();

    let mut check = shop.drawcheck("check -j 1 --format json")?;
    check.args(&files);
    let mut extract = Command::new(python_with("pymupdf", "2.2")?);
    extract.args(["-c", EXTRACT]).args(&files);
    let ours = || Ok(run(shop, &check)?.seconds);
    let theirs = || Ok(run(shop, &extract)?.last_line().parse()?);
    let [ours, pymupdf] = race(shop.rounds(7), [&ours, &theirs])?;
    let measured = format!(
        "{} files: drawcheck {}, PyMuPDF {}",
        files.len(),
        time(ours),
        time(pymupdf)
    );
    Ok(vec![Line::new(
        work,
        measured,
        ours / pymupdf,
        Target::AtMost(1.0),
    )])
}

/// A Python that has a package. The first call makes a virtual environment for it.
fn python_with(package: &str, version: &str) -> Result<PathBuf> {
    let folder = target_folder()?.join(package);
    let release = format!("{package}=={version}");
    let python = folder.join("bin/python");
    let succeeds = |command: &mut Command| {
        command
            .stdout(Stdio::null())
            .status()
            .is_ok_and(|it| it.success())
    };
    if !succeeds(Command::new(&python).args(["-c", &format!("import {package}")])) {
        eprintln!("installing {release} in `{}`", folder.display());
        ensure!(
            succeeds(Command::new(PYTHON).args(["-m", "venv"]).arg(&folder))
                && succeeds(Command::new(&python).args(["-m", "pip", "install", &release])),
            "cannot install `{release}`; make a virtual environment with it in `{}`",
            folder.display()
        );
    }
    Ok(python)
}
