//! Finds the comparison that governs a verdict.

use super::Explainer;
use super::explainer::quantity;
use super::model::Comparison;
use crate::base::math::{Unary, agree};
use crate::base::stack::deeper;
use crate::base::units::{DIGITS, Measure, Quantity, Unit};
use crate::engine::eval::StepId;
use crate::language::compile::{BuiltIn, Formula, Term, TermKind};
use crate::language::syntax::ast::{Operator, Relation};

/// Conditions that call one another are followed no further than this.
const DEPTH: usize = 16;

/// A term, with its formula and the step that evaluates that formula.
#[derive(Clone, Copy)]
struct TermSite<'a> {
    step: StepId,
    formula: &'a Formula,
    term: &'a Term,
}

impl<'a> Explainer<'a> {
    /// Of the comparisons that decide some conditions, the first that is broken, or else the tightest.
    pub(super) fn governing(self, step: StepId, conditions: &'a [Formula]) -> Option<Comparison> {
        let sites = conditions.iter().map(|formula| TermSite {
            step,
            formula,
            term: &formula.term,
        });
        self.among(sites.collect(), true, true, DEPTH)
    }

    /// The governing comparison among several conditions. If `all`, each of them should be
    /// `wanted`. Otherwise one is enough.
    fn among(
        self,
        sites: Vec<TermSite<'a>>,
        wanted: bool,
        all: bool,
        depth: usize,
    ) -> Option<Comparison> {
        let is = |truth: bool| {
            move |site: &&TermSite<'a>| self.number_of(site.step, site.term) == f64::from(truth)
        };
        // One broken part settles `all`, and one that holds settles the other.
        if let Some(&site) = sites.iter().find(is(wanted != all)) {
            return self.within(site, wanted, depth);
        }
        let mut found = sites
            .iter()
            .filter(is(wanted == all))
            .filter_map(|&site| self.within(site, wanted, depth));
        if all {
            found.min_by(|a, b| a.tightness().total_cmp(&b.tightness()))
        } else {
            found.next()
        }
    }

    fn within(self, site: TermSite<'a>, wanted: bool, depth: usize) -> Option<Comparison> {
        let inner = |term| TermSite { term, ..site };
        deeper(|| match &site.term.what {
            TermKind::Compare(relations, operands) => {
                let pairs = (0..relations.len())
                    .filter_map(|at| self.pair(site, relations, operands, at, wanted));
                let rank = |it: &Comparison| {
                    if it.holds == wanted {
                        it.tightness()
                    } else {
                        f64::NEG_INFINITY
                    }
                };
                pairs.min_by(|a, b| rank(a).total_cmp(&rank(b)))
            }
            TermKind::Binary(operator @ (Operator::And | Operator::Or), operands) => self.among(
                operands.iter().map(inner).collect(),
                wanted,
                (*operator == Operator::And) == wanted,
                depth,
            ),
            TermKind::Unary(Unary::Not, term) => self.within(inner(term), !wanted, depth),
            TermKind::If(_) => {
                self.within(inner(self.branch(site.step, site.term)?), wanted, depth)
            }
            TermKind::Def(_) | TermKind::Field(..) | TermKind::Call(..) => {
                let (step, formula) = self.definition_of(site.step, site.term)?;
                self.within(
                    TermSite {
                        step,
                        formula,
                        term: &formula.term,
                    },
                    wanted,
                    depth.checked_sub(1)?,
                )
            }
            _ => None,
        })
    }

    /// The unit that either side of a comparison is declared or written in.
    fn unit_of(self, sides: [&Term; 2]) -> Option<Unit> {
        let declared = |term: &&Term| term.unit(self.library).cloned();
        let written = |term: &&Term| match &term.what {
            TermKind::Number(_, unit) => Some(Unit::clone(unit)),
            _ => None,
        };
        sides
            .iter()
            .find_map(declared)
            .or_else(|| sides.iter().find_map(written))
    }

    /// The link of a chain of comparisons at this position.
    fn pair(
        self,
        site: TermSite<'a>,
        relations: &[Relation],
        operands: &[Term],
        at: usize,
        wanted: bool,
    ) -> Option<Comparison> {
        // The middle of a chain is the actual value, and a plain number is always a limit.
        let is_number = |at: usize| matches!(operands[at].what, TermKind::Number(..));
        let mirrored = at == 0 && relations.len() > 1 || is_number(at) && !is_number(at + 1);
        let (terms, relation) = if mirrored {
            ([&operands[at + 1], &operands[at]], relations[at].mirrored())
        } else {
            ([&operands[at], &operands[at + 1]], relations[at])
        };
        let relation = if wanted { relation } else { relation.negated() };
        let measure = terms[0].ty.measure()?;
        let node = |term| Some(self.plan.steps[site.step].value_of(term)?.node);
        let nodes = [node(terms[0])?, node(terms[1])?];
        let [a, b] = nodes.map(|node| self.snapshot.value(node));
        if a.is_nan() || b.is_nan() {
            return None;
        }
        let unit = self.unit_of(terms);
        let unit = unit.unwrap_or_else(|| Unit::customary(measure, a.abs().max(b.abs())));
        let gap = if agree(a, b) { 0.0 } else { b - a };
        let holds = relation.holds(a, b);
        let margin = match relation {
            Relation::Less | Relation::AtMost => Some(gap),
            Relation::Greater | Relation::AtLeast => Some(-gap),
            Relation::Equal | Relation::Unequal => None,
        };
        let [actual, limit] = [a, b].map(|si| Quantity::new(si, &unit));
        let digits = if gap == 0.0 {
            DIGITS
        } else {
            actual.digits_apart(&limit)
        };
        Some(Comparison {
            name: self.symbols(site.formula, terms[0]),
            actual: actual.with_digits(digits),
            relation,
            limit: limit.with_digits(digits),
            margin: margin.map(|margin| {
                quantity(margin, measure.difference(), Some(&unit.difference())).with_digits(4)
            }),
            holds,
            is_count: matches!(terms[0].what, TermKind::BuiltIn(BuiltIn::Count, _)),
            share: (measure != Measure::Temperature && b != 0.0).then(|| gap / b),
            nodes,
            unit,
        })
    }
}
