//! The evaluators of formulas.

use anyhow::{Context, Result};
use exmex::Express;
use fasteval::{Compiler, Evaler};

use super::rules::slot;
use super::{Engine, ROWS, Rule, Table};

/// Its `unsafe-vars` feature, which reads inputs through raw pointers, is not used.
pub(super) fn fasteval<'a>(rule: &Rule, table: &'a Table) -> Result<Engine<'a>> {
    let mut slab = fasteval::Slab::new();
    let parsed = fasteval::Parser::new().parse(&rule.condition(), &mut slab.ps)?;
    let compiled = parsed.from(&slab.ps).compile(&slab.ps, &mut slab.cs);
    Ok(Engine::new("fasteval", ROWS, move |verdicts| {
        for (verdict, row) in verdicts.iter_mut().zip(&table.rows) {
            let mut inputs = |name: &str, _: Vec<f64>| slot(name).map(|at| row[at]);
            *verdict = compiled.eval(&slab, &mut inputs)? != 0.0;
        }
        Ok(())
    }))
}

/// Its plain numbers have no comparison, so it gives the margin.
pub(super) fn exmex(rule: &Rule, table: &Table) -> Result<Engine<'static>> {
    // A bare `e` is Euler's number here, and braces make it an input.
    let limit = rule.limit.replace('e', "{e}");
    let margin = exmex::parse::<f64>(&format!("{limit} - 2.6*ra"))?;
    let slots = margin.var_names().iter().map(|name| slot(name));
    let slots: Vec<usize> = slots
        .collect::<Option<_>>()
        .context("exmex finds an unknown input")?;
    let inputs: Vec<f64> = table
        .rows
        .iter()
        .flat_map(|row| slots.iter().map(|&at| row[at]))
        .collect();
    Ok(Engine::new("exmex", ROWS, move |verdicts| {
        for (verdict, row) in verdicts.iter_mut().zip(inputs.chunks_exact(slots.len())) {
            *verdict = margin.eval(row)? >= 0.0;
        }
        Ok(())
    }))
}
