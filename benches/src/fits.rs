//! The bundled rules on a table of press fits: the full reports against the counts alone.

use anyhow::{Result, ensure};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::child::compare;
use crate::table::{Line, Target, memory, time};
use crate::workshop::Workshop;

const ROWS: usize = 5_000;

const HEADER: &str = "name,shaft.size,shaft.roughness,hole.size,hole.roughness,\
    interference_min [µm],interference_max [µm]\n";

/// The classes of the hole and of the shaft.
const FITS: [[&str; 2]; 6] = [
    ["H7", "s6"],
    ["H7", "t6"],
    ["H7", "u7"],
    ["H8", "u8"],
    ["H8", "x8"],
    ["H8", "z8"],
];

/// Ra in µm, and whether it is over the cap for a pressed joint. Each such failure has a fix.
const SHAFT_RA: [(f64, bool); 5] = [
    (0.4, false),
    (0.8, false),
    (1.25, false),
    (1.6, true),
    (2.5, true),
];
const HOLE_RA: [(f64, bool); 4] = [(0.8, false), (1.6, false), (2.5, false), (3.2, true)];

fn one_of<T: Copy>(random: &mut Pcg64Mcg, choices: &[T]) -> T {
    choices[random.random_range(0..choices.len())]
}

/// The same table on every run, and how many of its surfaces are too rough.
fn table() -> (String, usize) {
    let mut random = Pcg64Mcg::seed_from_u64(1);
    let mut csv = HEADER.to_owned();
    let mut too_rough = 0;
    for row in 0..ROWS {
        let size = random.random_range(25..=120);
        let [hole, shaft] = one_of(&mut random, &FITS);
        let (shaft_ra, shaft_fails) = one_of(&mut random, &SHAFT_RA);
        let (hole_ra, hole_fails) = one_of(&mut random, &HOLE_RA);
        let least: f64 = random.random_range(5.0..40.0);
        let most: f64 = random.random_range(80.0..250.0);
        csv += &format!(
            "joint_{row},Ø{size} {shaft},Ra {shaft_ra},Ø{size} {hole},Ra {hole_ra},\
             {least:.2},{most:.2}\n"
        );
        too_rough += usize::from(shaft_fails) + usize::from(hole_fails);
    }
    (csv, too_rough)
}

pub fn measure(shop: &Workshop) -> Result<Vec<Line>> {
    let (csv, too_rough) = table();
    shop.write("fits.csv", &csv)?;
    let check = |format| shop.drawcheck(&format!("check fits.csv --kind press_fit -f {format}"));
    let commands = [check("summary")?, check("json")?, check("text")?];
    let [summary, json, text] = compare(shop, 7, commands.each_ref())?;

    let counts = summary.counts()?;
    ensure!(
        counts.fail >= too_rough,
        "{too_rough} surfaces are too rough, and only {} checks fail",
        counts.fail
    );
    json.must_count(counts)?;
    text.must_count(counts)?;

    let lines = [("JSON", json), ("text", text)].map(|(format, run)| {
        let measured = format!(
            "{} for {}, summary {}",
            time(run.seconds),
            memory(run.written as f64),
            time(summary.seconds)
        );
        Line::new(
            &format!("5,000 press fits with their fixes: {format} ÷ summary"),
            measured,
            run.seconds / summary.seconds,
            Target::AtMost(6.0),
        )
    });
    Ok(lines.into())
}
