//! The whole command on a large input, against a tenth of it.

use std::fs;

use anyhow::{Context, Result};

use crate::child::{Counts, compare, run};
use crate::rule::A;
use crate::start::COUPLING;
use crate::table::{Line, Target, memory, time};
use crate::workshop::{Workshop, in_repository};

const TARGET: Target = Target::AtMost(12.0);

/// `write` makes the input of a size, and gives the arguments of `check` and the counts to expect.
fn scale(
    shop: &Workshop,
    what: &str,
    size: usize,
    write: impl Fn(usize) -> Result<(String, Counts)>,
) -> Result<Vec<Line>> {
    let (large, counts) = write(size)?;
    let (small, small_counts) = write(size / 10)?;
    let check = |arguments| shop.drawcheck(&format!("check {arguments} --format summary"));
    let [whole, tenth] = compare(shop, 5, [&check(large)?, &check(small)?])?;
    whole.must_count(counts)?;
    tenth.must_count(small_counts)?;
    let line = |figure, show: fn(f64) -> String, whole, tenth| {
        let measured = format!("{}, {}", show(whole), show(tenth));
        Line::new(
            &format!("{what} ÷ a tenth: {figure}"),
            measured,
            whole / tenth,
            TARGET,
        )
    };
    Ok(vec![
        line("time", time, whole.seconds, tenth.seconds),
        line("memory", memory, whole.peak, tenth.peak),
    ])
}

/// Writes a kind with these members, and a spec in which its input `step` is 1 mm.
fn ruleset(shop: &Workshop, name: &str, members: &str) -> Result<String> {
    shop.write(
        &format!("{name}.rules"),
        &format!("kind ladder {{\n  input step: length\n{members}}}\n"),
    )?;
    shop.write("ladder.toml", "[ladder.one]\nstep = \"1 mm\"\n")?;
    Ok(format!("ladder.toml --rules {name}.rules"))
}

pub fn chain(shop: &Workshop) -> Result<Vec<Line>> {
    scale(shop, "10,000 formulas in a chain", 10_000, |size| {
        let link = |at| format!("  let rung_{at} = rung_{} + step\n", at - 1);
        let links: String = (2..=size).map(link).collect();
        let rule = format!(
            "  rule top {{ title \"The steps add up\" require rung_{size} == {size} mm }}\n"
        );
        let members = format!("  let rung_1 = step\n{links}{rule}");
        Ok((
            ruleset(shop, &format!("chain_{size}"), &members)?,
            Counts { pass: 1, fail: 0 },
        ))
    })
}

/// Each formula has a rule, so that none can be dropped as unused.
pub fn formulas(shop: &Workshop) -> Result<Vec<Line>> {
    scale(shop, "10,000 independent formulas", 10_000, |size| {
        let half = size / 2;
        let member = |at| {
            format!(
                "  let rung_{at} = {at} * step\n  \
                 rule low_{at} {{ title \"Rung {at} is low\" require rung_{at} <= {half} mm }}\n"
            )
        };
        let members: String = (1..=size).map(member).collect();
        Ok((
            ruleset(shop, &format!("formulas_{size}"), &members)?,
            Counts {
                pass: half,
                fail: size - half,
            },
        ))
    })
}

pub fn features(shop: &Workshop) -> Result<Vec<Line>> {
    shop.write("rule_a.rules", &A.ruleset())?;
    scale(shop, "A spec of 100,000 features", 100_000, |size| {
        let name = format!("features_{size}.toml");
        let table = A.table(size);
        shop.write(&name, &A.spec(&table))?;
        Ok((format!("{name} --rules rule_a.rules"), table.counts()))
    })
}

pub fn folder(shop: &Workshop) -> Result<Vec<Line>> {
    let path = in_repository(COUPLING);
    let spec = fs::read_to_string(&path)?;
    let each = run(shop, shop.drawcheck("check --format summary")?.arg(path))?.counts()?;
    scale(shop, "A folder of 10,000 specs", 10_000, |size| {
        for at in 0..size {
            shop.write(&format!("specs_{size}/coupling_{at}.toml"), &spec)?;
        }
        Ok((
            format!("specs_{size}"),
            Counts {
                pass: size * each.pass,
                fail: size * each.fail,
            },
        ))
    })
}

/// The example sheet, repeated side by side on one page. A sheet has about 20 marks.
pub fn marks(shop: &Workshop) -> Result<Vec<Line>> {
    const PITCH: usize = 850;
    let example = fs::read_to_string(in_repository("examples/output_shaft.pdf"))?;
    let sheet = example
        .split_once("stream\n")
        .and_then(|(_, rest)| rest.split_once("endstream"));
    let (sheet, _) = sheet.context("the example has no contents")?;
    let write = |copies: usize| {
        let copy = |at| {
            format!(
                "q 1 0 0 1 {} {} cm\n{sheet}Q\n",
                at % 10 * PITCH,
                at / 10 * PITCH
            )
        };
        let contents: String = (0..copies).map(copy).collect();
        let side = 10 * PITCH;
        let name = format!("marks_{copies}.pdf");
        let pdf = format!(
            "%PDF-1.4\n1 0 obj << /Type /Catalog /Pages 2 0 R >> endobj\n\
             2 0 obj << /Type /Pages /Kids [3 0 R] /Count 1 >> endobj\n\
             3 0 obj << /Type /Page /Parent 2 0 R /MediaBox [0 0 {side} {side}] /Contents 4 0 R \
             /Resources << /Font << /F1 << /Subtype /Type1 /BaseFont /Helvetica \
             /Encoding /WinAnsiEncoding >> >> >> >> endobj\n\
             4 0 obj << /Length {} >>\nstream\n{contents}\nendstream endobj\n\
             trailer << /Root 1 0 R >>\n%%EOF\n",
            contents.len()
        );
        shop.write(&name, &pdf)?;
        anyhow::Ok(name)
    };
    let passes = |copies| {
        let check = shop.drawcheck(&format!("check {} --format summary", write(copies)?))?;
        anyhow::Ok(run(shop, &check)?.counts()?.pass)
    };
    // Some checks are made once for the whole drawing.
    let (one, two) = (passes(1)?, passes(2)?);
    scale(shop, "A PDF page with 100 sheets on it", 100, |size| {
        let pass = one + (size - 1) * (two - one);
        Ok((write(size)?, Counts { pass, fail: 0 }))
    })
}
