//! The whole command on a large input, against a tenth of it.

use std::fs;

use anyhow::{Context, Result};

use crate::child::{Counts, compare, run};
use crate::rule::A;
use crate::start::COUPLING;
use crate::table::{Line, Target, memory, time};
use crate::workshop::{Workshop, in_repository};

const IN_PROPORTION: Target = Target::AtMost(12.0);
const THE_SAME: Target = Target::AtMost(1.2);

const SHEET: &str = "examples/output_shaft.pdf";

/// `write` makes the input of a size, and gives the arguments of `check` and the counts to expect.
fn scale(
    shop: &Workshop,
    what: &str,
    size: usize,
    memory_target: Target,
    write: impl Fn(usize) -> Result<(String, Counts)>,
) -> Result<Vec<Line>> {
    let (large, counts) = write(size)?;
    let (small, small_counts) = write(size / 10)?;
    let check = |arguments| shop.drawcheck(&format!("check {arguments} --format summary"));
    let [whole, tenth] = compare(shop, 5, [&check(large)?, &check(small)?])?;
    whole.must_count(counts)?;
    tenth.must_count(small_counts)?;
    let line = |figure, show: fn(f64) -> String, whole, tenth, target| {
        let measured = format!("{}, {}", show(whole), show(tenth));
        Line::new(
            &format!("{what} ÷ a tenth: {figure}"),
            measured,
            whole / tenth,
            target,
        )
    };
    Ok(vec![
        line("time", time, whole.seconds, tenth.seconds, IN_PROPORTION),
        line("memory", memory, whole.peak, tenth.peak, memory_target),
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
    let what = "10,000 formulas in a chain";
    scale(shop, what, 10_000, IN_PROPORTION, |size| {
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
    let what = "10,000 independent formulas";
    scale(shop, what, 10_000, IN_PROPORTION, |size| {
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
    let what = "A spec of 100,000 features";
    scale(shop, what, 100_000, IN_PROPORTION, |size| {
        let name = format!("features_{size}.toml");
        let table = A.table(size);
        shop.write(&name, &A.spec(&table))?;
        Ok((format!("{name} --rules rule_a.rules"), table.counts()))
    })
}

pub fn folder(shop: &Workshop) -> Result<Vec<Line>> {
    let what = "A folder of 10,000 specs";
    scale(shop, what, 10_000, IN_PROPORTION, copies(shop, COUPLING)?)
}

pub fn pdfs(shop: &Workshop) -> Result<Vec<Line>> {
    let what = "A folder of 1,000 PDFs";
    scale(shop, what, 1_000, THE_SAME, copies(shop, SHEET)?)
}

/// What writes a folder of copies of an example.
fn copies(shop: &Workshop, example: &str) -> Result<impl Fn(usize) -> Result<(String, Counts)>> {
    let path = in_repository(example);
    let text = fs::read_to_string(&path)?;
    let (_, ending) = example.split_once('.').context("no ending")?;
    let each = run(shop, shop.drawcheck("check --format summary")?.arg(path))?.counts()?;
    Ok(move |size| {
        let folder = format!("{ending}_{size}");
        for at in 0..size {
            shop.write(&format!("{folder}/copy_{at}.{ending}"), &text)?;
        }
        let counts = Counts {
            pass: size * each.pass,
            fail: size * each.fail,
        };
        Ok((folder, counts))
    })
}

/// The example sheet, repeated side by side on one page. A sheet has about 20 marks.
pub fn marks(shop: &Workshop) -> Result<Vec<Line>> {
    const PITCH: usize = 850;
    let example = fs::read_to_string(in_repository(SHEET))?;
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
    let counts = |copies| {
        let check = shop.drawcheck(&format!("check {} --format summary", write(copies)?))?;
        run(shop, &check)?.counts()
    };
    // Some checks are made once for the whole drawing.
    let one = counts(1)?;
    let two = counts(2)?;
    let what = "A PDF page with 100 sheets on it";
    scale(shop, what, 100, IN_PROPORTION, |size| {
        let pass = one.pass + (size - 1) * (two.pass - one.pass);
        let fail = one.fail + (size - 1) * (two.fail - one.fail);
        Ok((write(size)?, Counts { pass, fail }))
    })
}
