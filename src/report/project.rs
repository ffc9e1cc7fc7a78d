//! What a project file has done to a drawing's check.

use std::fmt;

use super::{Report, counted, listed};
use crate::engine::analysis::ProjectUsed;

/// It is shown as in "drawcheck.toml turns 2 rules off and gives `material`".
#[derive(Debug, Clone, PartialEq, serde::Serialize)]
pub(crate) struct ProjectNote {
    #[serde(flatten)]
    pub(crate) used: ProjectUsed,
    /// The inputs that were taken from it.
    pub(crate) defaults: Vec<String>,
}

impl Report {
    pub(crate) fn project(&self) -> Option<ProjectNote> {
        Some(ProjectNote {
            used: self.engine.project.clone()?,
            defaults: self.drawing.defaults.clone(),
        })
    }
}

impl ProjectNote {
    /// Adds this to the notes of a run, which has one for each project file.
    pub(crate) fn add_to(self, notes: &mut Vec<Self>) {
        let Some(known) = notes.iter_mut().find(|it| it.used == self.used) else {
            return notes.push(self);
        };
        for input in self.defaults {
            if !known.defaults.contains(&input) {
                known.defaults.push(input);
            }
        }
    }
}

impl fmt::Display for ProjectNote {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let used = &self.used;
        let mut effects = vec![match used.rules_off.len() {
            0 => "turns no rule off".into(),
            count => format!("turns {} off", counted(count, "rule")),
        }];
        if !used.severities.is_empty() {
            effects.push(format!(
                "changes the severity of {}",
                counted(used.severities.len(), "rule")
            ));
        }
        if !self.defaults.is_empty() {
            let inputs: Vec<String> = self.defaults.iter().map(|it| format!("`{it}`")).collect();
            effects.push(format!("gives {}", inputs.join(", ")));
        }
        write!(f, "{} {}", used.file, listed(&effects, "and"))
    }
}
