//! The simulation of a shaft in two V-blocks.

mod by_hand;

use std::hint::black_box;

use anyhow::{Context, Result, ensure};
use drawcheck::{Report, Rulesets, Settings, Verdict};
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;
use rayon::ThreadPool;

use crate::table::{Line, Target, time};
use crate::timing::{pool, race, timed};
use crate::workshop::Workshop;
use by_hand::{COAXIALITY, DIAMETER, DIAMETER_TOLERANCE, FLANK, Journal, ROUNDNESS, errors};

/// A whole number of drawcheck's blocks.
const SAMPLES: usize = 102_400;

/// The journals whose contacts are compared one by one.
const JOURNALS: usize = 1_000;

/// The language's `==` allows 5 parts in 10¹⁰.
const CONTACT_RULES: &str = "\
use locating

kind journal {
  input n: angle  input d: length  input by_hand: length
  input m1: length  input p1: angle
  input m2: length  input p2: angle
  input m3: length  input p3: angle
  rule contact {
    title \"The contacts agree\"
    require standoff(n, d, m1, p1, m2, p2, m3, p3) == by_hand
  }
}
";

pub fn measure(shop: &Workshop) -> Result<Vec<Line>> {
    compare_contacts(shop)?;
    let spec = format!(
        "[vblock.mid_span]\ndiameter = \"{DIAMETER} mm\"\n\
         diameter_tolerance = \"{DIAMETER_TOLERANCE} mm\"\n\
         coaxiality = \"{COAXIALITY} mm\"\nroundness = \"{ROUNDNESS} mm\"\nposition = 0.5\n\
         allowed_y = \"1 mm\"\nallowed_x = \"1 mm\"\n"
    );
    let drawing = Rulesets::bundled()?.read(shop.write("vblock.toml", &spec)?)?;
    let mut settings = Settings::default();
    // No interval gets this narrow, so every sample is drawn.
    settings.precision = 1e-9;
    settings.samples = SAMPLES;
    compare_errors(&drawing.check(&settings)?)?;

    let one = pool(1)?;
    let two = pool(2)?;
    let check = |pool: &ThreadPool| Ok(timed(|| Ok(pool.install(|| drawing.check(&settings))?))?.1);
    let [ours, on_two, newton, scan] = race(
        shop.rounds(7),
        [
            &|| check(&one),
            &|| check(&two),
            &|| Ok(timed(|| Ok(errors(black_box(SAMPLES), Journal::standoff)))?.1),
            &|| Ok(timed(|| Ok(errors(black_box(SAMPLES), Journal::standoff_after_scan)))?.1),
        ],
    )?
    .map(|seconds| seconds / SAMPLES as f64);
    let against = |by_hand| format!("drawcheck {}, Rust {}", time(ours), time(by_hand));
    Ok(vec![
        Line::new(
            "A sample: drawcheck ÷ Rust with Newton's method",
            against(newton),
            ours / newton,
            Target::AtMost(2.5),
        ),
        Line::new(
            "A sample: drawcheck ÷ Rust that scans the range first",
            against(scan),
            ours / scan,
            Target::None,
        ),
        Line::new(
            "A sample: one thread ÷ two",
            format!("{}, {}", time(ours), time(on_two)),
            ours / on_two,
            Target::AtLeast(1.7),
        ),
    ])
}

/// σ hardly depends on where the contact lies, so the solutions themselves are compared too.
fn compare_contacts(shop: &Workshop) -> Result<()> {
    let mut random = Pcg64Mcg::seed_from_u64(2);
    let mut sheet = String::from(
        "n [rad],d [mm],m1 [mm],p1 [rad],m2 [mm],p2 [rad],m3 [mm],p3 [rad],by_hand [mm]\n",
    );
    for _ in 0..JOURNALS {
        let journal = Journal::draw(&mut random);
        let harmonics = journal
            .harmonics
            .map(|(size, phase)| format!("{size},{phase}"))
            .join(",");
        for standoff in [journal.standoff(FLANK), journal.standoff_after_scan(FLANK)] {
            sheet += &format!("{FLANK},{},{harmonics},{standoff}\n", journal.size);
        }
    }
    let rulesets = Rulesets::load([shop.write("journal.rules", CONTACT_RULES)?])?;
    let drawing = rulesets.read_table(shop.write("journals.csv", &sheet)?, "journal")?;
    let report = drawing.check(&Settings::default())?;
    let summary = report.summary();
    ensure!(
        summary.count(Verdict::Pass) == 2 * JOURNALS,
        "the contacts disagree: {summary}"
    );
    Ok(())
}

fn compare_errors(report: &Report) -> Result<()> {
    // The random numbers differ. Two estimates of σ differ with a standard error of σ/√n.
    let allowed = 4.0 / (SAMPLES as f64).sqrt();
    let checks: Vec<_> = report
        .features()
        .flat_map(|feature| feature.checks)
        .collect();
    let rules = ["locating/vertical", "locating/horizontal"];
    for (rule, by_hand) in rules.into_iter().zip(errors(SAMPLES, Journal::standoff)) {
        let check = checks.iter().find(|check| check.rule == rule);
        let check =
            serde_json::to_value(check.with_context(|| format!("`{rule}` does not apply"))?)?;
        let samples = &check["simulation"]["samples"];
        ensure!(
            *samples == SAMPLES,
            "`{rule}` takes {samples} samples, and not {SAMPLES}"
        );
        let ours = 1e3
            * check["actual"]["si"]
                .as_f64()
                .with_context(|| format!("`{rule}` has no value"))?;
        eprintln!("  {rule}: 6σ is {ours:.4} mm, and {by_hand:.4} mm by hand");
        ensure!(
            (ours / by_hand - 1.0).abs() <= allowed,
            "σ disagrees for `{rule}`"
        );
    }
    Ok(())
}
