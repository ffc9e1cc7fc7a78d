//! `drawcheck solve`

use std::path::PathBuf;

use super::options::{Deciding, Plain, Reading, Rulesets};
use super::variables::{Variables, distinct};
use super::{Console, Outcome};
use crate::api::files::Opened;
use crate::base::limits;
use crate::base::source::{Diagnostic, Severity};
use crate::base::units::DIGITS;
use crate::engine::analysis::inverse::{Objective, Problem, Referrers, solve};
use crate::engine::analysis::{Case, Verdicts};
use crate::engine::drawing::Slot;
use crate::language::compile::Rule;
use crate::report::formats::{self, write_json};
use crate::report::solution::SolutionReport;
use crate::report::{listed, query};

/// Find the values of some inputs that pass, or the best of them
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  drawcheck solve fatigue.toml --for 'turned.contact_temperature=20..1600 °C'
  drawcheck solve coupling.toml --for seat.size --for bore.size=H7,H8
  drawcheck solve stiffness.toml --for 'turned.speed=50..200 m/min' \\
      --for 'turned.feed=0.05..0.5 mm/rev' --maximize turned.removal_rate")]
pub(super) struct Solve {
    spec: PathBuf,
    /// An input with its range, its list of values or its series. A choice or a size needs none
    #[arg(long = "for", required = true, num_args = 1.., value_name = "FEATURE.INPUT=LOW..HIGH")]
    varied: Vec<String>,
    /// Find the passing point at which this value is greatest
    #[arg(
        long,
        alias = "maximise",
        value_name = "FEATURE.VALUE",
        conflicts_with = "minimize"
    )]
    maximize: Option<String>,
    /// Find the passing point at which this value is least
    #[arg(long, alias = "minimise", value_name = "FEATURE.VALUE")]
    minimize: Option<String>,
    /// Let warnings bound the values too
    #[arg(long)]
    deny_warnings: bool,
    #[arg(long, short, value_enum, default_value_t)]
    format: Plain,
    #[command(flatten)]
    rulesets: Rulesets,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    deciding: Deciding,
}

impl Solve {
    pub(super) fn run(&self, console: &mut Console) -> Outcome {
        let Opened {
            engine, drawing, ..
        } = &self.reading.open(&self.rulesets.loader()?, &self.spec)?;
        let (library, settings) = (&engine.library, self.deciding.settings(console));
        console.tell(&drawing.warnings);
        let variables = self
            .varied
            .iter()
            .map(|text| Variables { engine, drawing }.parse(text, None))
            .collect::<Result<Vec<_>, _>>()?;
        let sample = distinct(&variables)?;
        let slots: Vec<Slot> = sample.iter().map(|&(slot, _)| slot).collect();
        let features = Referrers::of(library, &drawing.features)
            .reaching(&slots)
            .ok_or_else(|| {
                Diagnostic::error(format!(
                    "more than {} features depend on these inputs",
                    limits::DEPENDENTS
                ))
                .with_help("solve in a spec that holds only those that matter")
            })?;
        let problem = Problem::new(engine, drawing, &features, &sample, &settings)?;
        let counts = |rule: &Rule| self.deny_warnings || rule.severity() == Severity::Error;
        let verdicts = Verdicts::of(engine, drawing, &settings)?;
        let problem = problem
            .only(|condition| counts(condition.rule()))
            .without_hopeless(&verdicts);
        if problem.is_empty() {
            let names: Vec<String> = variables
                .iter()
                .map(|variable| format!("`{}`", variable.name))
                .collect();
            let error = Diagnostic::error(format!("no rule depends on {}", listed(&names, "or")));
            return Err(error
                .with_help(
                    "vary an input that a rule uses; with `--deny-warnings`, warnings count too",
                )
                .into());
        }

        let goal = self.maximize.as_deref().or(self.minimize.as_deref());
        let aim = goal.map(|goal| {
            // Without a feature's name, it is about the first that is varied.
            let (feature, rest) = query::feature_and_rest(drawing, goal)
                .unwrap_or((drawing.features.written(slots[0]).feature, goal));
            let formula = query::expression(engine, Some(feature), rest)?;
            let wrong = || {
                vec![
                    Diagnostic::error(format!(
                        "`{goal}` is {}",
                        formula.term.ty.described(library)
                    ))
                    .with_help("name a quantity"),
                ]
            };
            formula.term.ty.measure().ok_or_else(wrong)?;
            Ok::<_, Vec<Diagnostic>>((feature, formula))
        });
        let aim = aim.transpose()?;
        let case = aim
            .as_ref()
            .map(|(feature, formula)| Case::with_formula(engine, drawing, Some(*feature), formula))
            .transpose()?;
        let objective = case.and_then(|case| {
            Some(Objective {
                node: case.plan.extra.as_ref()?.node,
                case,
                maximise: self.maximize.is_some(),
            })
        });

        let digits = if self.format == Plain::Json {
            9
        } else {
            DIGITS
        };
        let solution = solve(&problem, &variables, objective.as_ref(), digits)?;
        let mut solved = SolutionReport::of(
            &problem,
            &variables,
            &solution,
            goal.zip(aim.as_ref().map(|(_, formula)| formula)),
        );
        solved.note_unaffected(&problem, drawing, &features, &verdicts, counts);
        match self.format {
            Plain::Json => write_json(console, &solved)?,
            Plain::Text => formats::solution::write(console, &solved)?,
        }
        Ok(solved.status)
    }
}
