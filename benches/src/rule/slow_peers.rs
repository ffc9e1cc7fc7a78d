//! The engines for rules, policies and scripts.

use std::collections::BTreeMap;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow};
use cel::common::types::CelDouble;
use cel::common::value::CowVal;
use cel::context::VariableResolver;
use regorus::languages::rego::compiler::Compiler;
use regorus::rvm::RegoVM;
use zen_expression::variable::VariableMap;
use zen_expression::vm::VM;
use zen_expression::{Scope, Variable};

use super::rules::{Row, slot};
use super::{Engine, Rule, Table};

/// These peers are timed over fewer rows, which keeps the rounds short.
const ROWS: usize = super::ROWS / 10;

const REGO_RULE: &str = "data.bench.passes";

pub(super) fn all<'a>(rule: &'a Rule, table: &'a Table) -> Result<Vec<Engine<'a>>> {
    let mut engines = vec![
        zen(rule, table)?,
        cel(rule, table)?,
        rhai(rule, table)?,
        regorus(rule, table)?,
    ];
    // Rego has no power, and the virtual machine cannot call the extension that supplies one.
    if !rule.limit.contains('^') {
        engines.push(regorus_vm(rule, table)?);
    }
    Ok(engines)
}

fn named<'a>(rule: &'a Rule, row: &Row) -> impl Iterator<Item = (&'static str, f64)> + use<'a> {
    rule.inputs.iter().map(|input| input.name).zip(*row)
}

fn condition_with_pow(rule: &Rule, prefix: &str) -> String {
    format!("2.6*$ra <= {}", rule.limit_with_pow).replace('$', prefix)
}

fn zen(rule: &Rule, table: &Table) -> Result<Engine<'static>> {
    let failed = |error| anyhow!("zen-expression: {error}");
    let expression = zen_expression::compile_expression(&rule.condition()).map_err(failed)?;
    let scope = |row| {
        let mut inputs = VariableMap::new();
        for (name, value) in named(rule, row) {
            let value: rust_decimal::Decimal =
                value.to_string().parse().map_err(anyhow::Error::msg)?;
            inputs.insert(Variable::key(name), Variable::Number(value));
        }
        Ok(Scope::new(Variable::from_object(inputs)))
    };
    let scopes: Vec<Scope> = table.rows.iter().map(scope).collect::<Result<_>>()?;
    let mut machine = VM::new();
    Ok(Engine::new("zen-expression", ROWS, move |verdicts| {
        for (verdict, scope) in verdicts.iter_mut().zip(&scopes) {
            let result = expression
                .evaluate_with_scope(scope, &mut machine)
                .map_err(failed)?;
            *verdict = result
                .as_bool()
                .context("zen-expression gives no verdict")?;
        }
        Ok(())
    }))
}

/// Lends cel a row's values, which saves it a map and a copy of each.
struct CelRow([CelDouble; 4]);

impl VariableResolver for CelRow {
    fn resolve<'b>(&'b self, name: &str) -> Option<CowVal<'b, 'b>> {
        Some(CowVal::Borrowed(&self.0[slot(name)?]))
    }
}

fn cel(rule: &Rule, table: &Table) -> Result<Engine<'static>> {
    let environment = Arc::new(cel::Env::stdlib());
    let program = environment
        .compile(&condition_with_pow(rule, ""))
        .map_err(|error| anyhow!("cel: {error}"))?;
    let rows: Vec<CelRow> = table
        .rows
        .iter()
        .map(|row| CelRow(row.map(CelDouble::from)))
        .collect();
    Ok(Engine::new("cel", ROWS, move |verdicts| {
        let mut context = cel::Context::with_env(Arc::clone(&environment));
        context.add_function("pow", |base: f64, power: f64| base.powf(power))?;
        for (verdict, row) in verdicts.iter_mut().zip(&rows) {
            context.set_variable_resolver(row);
            *verdict = matches!(program.execute(&context)?, cel::Value::Bool(true));
        }
        Ok(())
    }))
}

fn rhai<'a>(rule: &'a Rule, table: &'a Table) -> Result<Engine<'a>> {
    let engine = rhai::Engine::new();
    let mut scope = rhai::Scope::new();
    for input in rule.inputs {
        scope.push(input.name, 0.0_f64);
    }
    let tree = engine.compile_expression(rule.condition().replace('^', "**"))?;
    Ok(Engine::new("rhai", ROWS, move |verdicts| {
        for (verdict, row) in verdicts.iter_mut().zip(&table.rows) {
            for (name, value) in named(rule, row) {
                *scope.get_mut(name).context("rhai has lost an input")? = value.into();
            }
            *verdict = engine
                .eval_ast_with_scope(&mut scope, &tree)
                .map_err(|error| anyhow!("rhai: {error}"))?;
        }
        Ok(())
    }))
}

fn rego_policy(rule: &Rule) -> Result<regorus::Engine> {
    let mut engine = regorus::Engine::new();
    let policy = format!(
        "package bench\npasses := {}\n",
        condition_with_pow(rule, "input.")
    );
    engine.add_policy("bench.rego".to_owned(), policy)?;
    Ok(engine)
}

fn rego_inputs(rule: &Rule, table: &Table) -> Vec<regorus::Value> {
    let object = |row| {
        let entries = named(rule, row).map(|(name, value)| (name.into(), value.into()));
        entries
            .collect::<BTreeMap<regorus::Value, regorus::Value>>()
            .into()
    };
    table.rows.iter().map(object).collect()
}

fn regorus(rule: &Rule, table: &Table) -> Result<Engine<'static>> {
    let mut engine = rego_policy(rule)?;
    let inputs = rego_inputs(rule, table);
    let pow = |of: Vec<regorus::Value>| Ok(of[0].as_f64()?.powf(of[1].as_f64()?).into());
    engine.add_extension("pow".to_owned(), 2, Box::new(pow))?;
    Ok(Engine::new("regorus", ROWS, move |verdicts| {
        for (verdict, input) in verdicts.iter_mut().zip(&inputs) {
            engine.set_input(input.clone());
            *verdict = *engine.eval_rule(REGO_RULE.to_owned())?.as_bool()?;
        }
        Ok(())
    }))
}

fn regorus_vm(rule: &Rule, table: &Table) -> Result<Engine<'static>> {
    let policy = rego_policy(rule)?.compile_with_entrypoint(&REGO_RULE.into())?;
    let program = Compiler::compile_from_policy(&policy, &[REGO_RULE])
        .map_err(|error| anyhow!("regorus: {error}"))?;
    let mut machine = RegoVM::new();
    let inputs = rego_inputs(rule, table);
    machine.load_program(program);
    Ok(Engine::new("regorus's VM", ROWS, move |verdicts| {
        for (verdict, input) in verdicts.iter_mut().zip(&inputs) {
            machine.set_input(input.clone());
            let result = machine
                .execute()
                .map_err(|error| anyhow!("regorus: {error}"))?;
            *verdict = *result.as_bool()?;
        }
        Ok(())
    }))
}
