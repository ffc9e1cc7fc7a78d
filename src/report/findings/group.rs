//! Puts the checks that have one cause under one number.

use indexmap::IndexMap;
use indexmap::map::Entry;

use super::{Finding, FindingCallout, GroupedCheck, VerdictMark};
use crate::base::source::Severity;
use crate::report::Check;

/// What checks must share to be one finding. It holds all that a finding shows only once, so that
/// grouping hides nothing.
#[derive(PartialEq, Eq, Hash)]
struct SharedCause {
    mark: VerdictMark,
    is_warning: bool,
    facts: Vec<String>,
}

impl SharedCause {
    fn of(finding: &Finding) -> Self {
        let check = &finding.check;
        let facts = match finding.mark {
            // One missing input, or one value out of range, holds up every rule that uses it.
            VerdictMark::Missing | VerdictMark::OutOfRange => vec![check.message.clone()],
            _ => failure_facts(check),
        };
        Self {
            mark: finding.mark,
            is_warning: check.severity == Severity::Warning,
            facts: [facts, check.evidence.clone()].concat(),
        }
    }
}

/// Failures have one cause if they break one rule by the same figures, and one remedy cures them.
fn failure_facts(check: &Check) -> Vec<String> {
    let mut facts = vec![check.rule.clone()];
    facts.extend(check.reasons.lines());
    facts.extend(check.remedy());
    facts.extend(check.waiver.iter().map(ToString::to_string));
    facts.extend(check.caveat_lines());
    facts.extend(check.override_lines());
    facts
}

/// Keeps the order of each cause's first check, and numbers the findings anew.
pub(super) fn by_cause(findings: Vec<Finding>) -> Vec<Finding> {
    let mut groups: IndexMap<SharedCause, Finding> = IndexMap::new();
    for finding in findings {
        match groups.entry(SharedCause::of(&finding)) {
            Entry::Occupied(mut group) => group.get_mut().absorb(finding),
            Entry::Vacant(place) => {
                let number = place.index() + 1;
                place.insert(Finding { number, ..finding });
            }
        }
    }
    groups.into_values().collect()
}

impl Finding {
    fn absorb(&mut self, other: Self) {
        if other.feature != self.feature {
            add_new(&mut self.others, vec![other.feature]);
        }
        for callout in other.callouts {
            let is_it = |it: &FindingCallout| {
                it.index == callout.index && it.location.is_at(&callout.location)
            };
            if !self.callouts.iter().any(is_it) {
                self.callouts.push(callout);
            }
        }
        // Undecided checks of several rules may differ in these.
        self.check
            .cite
            .take_if(|it| other.check.cite.as_ref() != Some(it));
        add_new(&mut self.check.caveats, other.check.caveats);
        add_new(&mut self.check.overrides, other.check.overrides);
        self.grouped.push(GroupedCheck {
            feature: other.feature,
            title: other.check.title,
            rule: other.check.rule,
            message: other.check.message,
            location: other.check.location,
            subject: other.subject,
        });
    }
}

fn add_new<T: PartialEq>(known: &mut Vec<T>, more: Vec<T>) {
    for item in more {
        if !known.contains(&item) {
            known.push(item);
        }
    }
}
