//! A step of a derivation as one equation.

use super::{Basis, Derivation, Evaluated, Math};

impl Derivation {
    /// `name = formula = numbers = value`, without the steps that add nothing.
    pub(crate) fn equation(&self) -> String {
        steps(self).join(" = ")
    }

    /// The same on one line if that is short enough, and otherwise with its numbers on a second.
    pub(crate) fn equation_lines(&self, width: usize) -> Vec<String> {
        let steps = steps(self);
        match steps.join(" = ") {
            line if line.chars().count() <= width || steps.len() < 4 => vec![line],
            _ => vec![
                steps[..2].join(" = "),
                format!("  = {}", steps[2..].join(" = ")),
            ],
        }
    }
}

fn steps(part: &Derivation) -> Vec<String> {
    let mut steps = vec![part.name.to_string()];
    if let Basis::Formula {
        symbols, numbers, ..
    } = &part.basis
    {
        let is_shown = |math: &&Math| !matches!(math, Math::Value(_));
        steps.extend(
            [symbols, numbers]
                .into_iter()
                .filter(is_shown)
                .map(Math::to_string),
        );
    }
    let end = match &part.outcome {
        Evaluated::Value(value) => {
            steps.push(Math::Value(value.clone()).to_string());
            String::new()
        }
        Evaluated::Varies if steps.len() > 1 => String::new(),
        Evaluated::Missing(_) if matches!(part.basis, Basis::Absent) => " is not given".into(),
        outcome if steps.len() > 1 => format!(", which is {outcome}"),
        outcome => format!(" is {outcome}"),
    };
    steps.dedup();
    let since = match &part.basis {
        Basis::Formula { since, .. } if !since.is_empty() => {
            let conditions: Vec<String> = since.iter().map(Math::to_string).collect();
            format!(", since {}", conditions.join(" and "))
        }
        _ => String::new(),
    };
    if let Some(last) = steps.last_mut() {
        last.push_str(&since);
        last.push_str(&end);
    }
    steps
}
