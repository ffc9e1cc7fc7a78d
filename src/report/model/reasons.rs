//! Why a check came out as it did.

use std::fmt;

use super::{Derivation, Math};

#[derive(Debug, Clone, Default)]
pub(crate) struct Reasons {
    /// Each value against its limit, as a sentence.
    pub(crate) measures: Vec<String>,
    pub(crate) requirements: Vec<Requirement>,
    /// How the values in them are calculated.
    pub(crate) equations: Vec<Derivation>,
}

/// A condition as its rule writes it.
#[derive(Debug, Clone)]
pub(crate) struct Requirement {
    pub(crate) symbols: Math,
    /// The word that leads on to its numbers, and those.
    pub(crate) numbers: Option<(&'static str, Math)>,
}

impl fmt::Display for Requirement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "it requires {}", self.symbols)?;
        match &self.numbers {
            Some((link, numbers)) => write!(f, ", {link} {numbers}"),
            None => Ok(()),
        }
    }
}

impl Reasons {
    pub(crate) fn lines(&self) -> Vec<String> {
        let requirements = self.requirements.iter().map(ToString::to_string);
        let equations = self.equations.iter().map(Derivation::equation);
        let measures = self.measures.iter().cloned();
        measures.chain(requirements).chain(equations).collect()
    }

    pub(in crate::report) fn add_equations(&mut self, equations: Vec<Derivation>) {
        for equation in equations {
            if self.equations.iter().all(|it| it.name != equation.name) {
                self.equations.push(equation);
            }
        }
    }
}
