//! Reading two large files of the corpus, which lies beside the repository.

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

const EZDXF: &str = "ezdxf==1.4.5";

/// Prints the seconds of a second load, so that neither imports nor first calls are counted.
const LOAD: &str = "import sys, time, ezdxf; first = ezdxf.readfile(sys.argv[1]); \
    start = time.perf_counter(); second = ezdxf.readfile(sys.argv[1]); \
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
    let python = python_with_ezdxf()?;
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

/// Makes a virtual environment the first time.
fn python_with_ezdxf() -> Result<PathBuf> {
    let folder = target_folder()?.join("ezdxf");
    let python = folder.join("bin/python");
    let succeeds = |command: &mut Command| {
        command
            .stdout(Stdio::null())
            .status()
            .is_ok_and(|it| it.success())
    };
    if !succeeds(Command::new(&python).args(["-c", "import ezdxf"])) {
        eprintln!("installing {EZDXF} in `{}`", folder.display());
        ensure!(
            succeeds(Command::new(PYTHON).args(["-m", "venv"]).arg(&folder))
                && succeeds(Command::new(&python).args(["-m", "pip", "install", EZDXF])),
            "cannot install `{EZDXF}`; make a virtual environment with it in `{}`",
            folder.display()
        );
    }
    Ok(python)
}
