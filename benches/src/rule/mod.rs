//! One rule over a table: drawcheck, hand-written Rust and the peers, all on one thread.

mod peers;
mod rules;
#[cfg(feature = "slow-peers")]
mod slow_peers;

use std::hint::black_box;

use anyhow::{Result, bail, ensure};
use drawcheck::{Drawing, Rulesets, Settings, Verdict};

pub use rules::{A, B, Rule, Table};

use crate::table::{Line, Target, time};
use crate::timing::{interleave, median, pool, timed};
use crate::workshop::Workshop;

const ROWS: usize = 200_000;

/// Decides as many rows, from the first on, as there are verdicts to fill in.
type Decide<'a> = Box<dyn FnMut(&mut [bool]) -> Result<()> + 'a>;

/// An engine that has compiled the rule, and holds the table in the form that suits it best.
struct Engine<'a> {
    name: &'static str,
    /// The rows that it is timed over. Its verdicts are compared on all.
    rows: usize,
    decide: Decide<'a>,
}

impl<'a> Engine<'a> {
    fn new(
        name: &'static str,
        rows: usize,
        decide: impl FnMut(&mut [bool]) -> Result<()> + 'a,
    ) -> Self {
        Self {
            name,
            rows,
            decide: Box::new(decide),
        }
    }
}

pub fn measure(shop: &Workshop, rule: &Rule) -> Result<Vec<Line>> {
    let table = rule.table(ROWS);
    let rules = shop.write(&format!("{}.rules", rule.kind), &rule.ruleset())?;
    let sheet = shop.write(&format!("{}.csv", rule.kind), &rule.csv(&table))?;
    let drawing = Rulesets::load([rules])?.read_table(sheet, rule.kind)?;
    let verdicts = verdicts_of(&drawing)?;
    agree("drawcheck", &verdicts, &table)?;
    // Everything runs inside the pool, so that no time goes on handing work to it.
    let (ours, by_hand, peers) = pool(1)?.install(|| race(shop, rule, &table, &drawing))?;

    let fastest = peers
        .iter()
        .map(|peer| peer.1)
        .fold(f64::INFINITY, f64::min);
    let peers: Vec<_> = peers
        .iter()
        .map(|(name, seconds)| format!("{name} {}", time(*seconds)))
        .collect();
    Ok(vec![
        Line::new(
            "A row: drawcheck ÷ hand-written Rust",
            format!("drawcheck {}, Rust {}", time(ours), time(by_hand)),
            ours / by_hand,
            Target::AtMost(rule.most_over_hand),
        ),
        Line::new(
            "A row: the fastest peer ÷ drawcheck",
            peers.join(", "),
            fastest / ours,
            Target::AtLeast(rule.least_lead),
        ),
    ])
}

/// The seconds a row for drawcheck, for hand-written Rust, and for each peer.
type Times = (f64, f64, Vec<(&'static str, f64)>);

fn race(shop: &Workshop, rule: &Rule, table: &Table, drawing: &Drawing) -> Result<Times> {
    let by_hand = Engine::new("hand-written Rust", ROWS, |verdicts| {
        (rule.by_hand)(black_box(&table.columns), verdicts);
        Ok(())
    });
    let mut engines = vec![
        by_hand,
        peers::fasteval(rule, table)?,
        peers::exmex(rule, table)?,
    ];
    #[cfg(feature = "slow-peers")]
    engines.extend(slow_peers::all(rule, table)?);
    for engine in &mut engines {
        let mut verdicts = vec![false; ROWS];
        (engine.decide)(&mut verdicts)?;
        agree(engine.name, &verdicts, table)?;
    }

    let settings = Settings::default();
    let expected = table.counts();
    let mut verdicts = vec![false; ROWS];
    let samples = interleave(shop.rounds(15), engines.len() + 1, |at| {
        if let Some(engine) = engines.get_mut(at) {
            let verdicts = black_box(&mut verdicts[..engine.rows]);
            return Ok(timed(|| (engine.decide)(verdicts))?.1 / engine.rows as f64);
        }
        let (passes, seconds) =
            timed(|| Ok(drawing.check(&settings)?.summary().count(Verdict::Pass)))?;
        ensure!(
            passes == expected.pass,
            "drawcheck counts {passes} passes, and not {}",
            expected.pass
        );
        Ok(seconds / ROWS as f64)
    })?;
    let times: Vec<f64> = samples.into_iter().map(median).collect();
    let peers = engines
        .iter()
        .zip(&times)
        .skip(1)
        .map(|(engine, &time)| (engine.name, time));
    Ok((times[engines.len()], times[0], peers.collect()))
}

/// Whether each row passes, as the report tells it.
fn verdicts_of(drawing: &Drawing) -> Result<Vec<bool>> {
    let report = drawing.check(&Settings::default())?;
    let checks = report.features().flat_map(|feature| feature.checks);
    checks
        .map(|check| match check.verdict {
            Verdict::Pass => Ok(true),
            Verdict::Fail => Ok(false),
            other => bail!("drawcheck leaves a row {other}: {}", check.message),
        })
        .collect()
}

fn agree(name: &str, verdicts: &[bool], table: &Table) -> Result<()> {
    ensure!(
        verdicts.len() == ROWS,
        "{name} gives {} verdicts for {ROWS} rows",
        verdicts.len()
    );
    match verdicts
        .iter()
        .zip(&table.passes)
        .position(|(own, other)| own != other)
    {
        Some(at) => bail!("{name} disagrees on row {}, {:?}", at + 1, table.rows[at]),
        None => Ok(()),
    }
}
