//! Finds the equality that joins a loop over a kind to one feature, as `g.surface == self` does.
//!
//! A join only narrows the features that the loop runs through. Its condition is still evaluated.

use super::ids::{DefId, KindId};
use super::implicit::{Implicit, Join};
use super::library::Library;
use super::term::{BuiltIn, Each, Term, TermKind};
use super::types::Type;
use crate::language::syntax::ast::{Operator, Relation};

/// How many `let`s that merely name another value are looked through.
const ALIASES: usize = 8;

/// A join, with what it is made from in its formula.
pub(crate) struct JoinSite<'t> {
    pub(crate) join: Join,
    pub(crate) holder: KeyRoot,
    /// The holder's side of the equality.
    pub(crate) holder_side: &'t Term,
}

/// The feature that a key starts from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum KeyRoot {
    This,
    /// A loop's variable, by its depth.
    Local(usize),
}

struct KeyPath {
    root: KeyRoot,
    kind: KindId,
    inputs: Vec<DefId>,
}

impl Join {
    /// The join of the loop's variable at this position, if that runs over a kind and has one.
    pub(crate) fn of<'t>(library: &Library, each: &'t Each, at: usize) -> Option<JoinSite<'t>> {
        let kind = each.looped_kind(library, at)?;
        let depth = each.depth + at;
        let site = |[side, holder_side]: [&'t Term; 2]| {
            let key = KeyPath::of_local(library, side, depth)?;
            let holder = KeyPath::of(library, holder_side, ALIASES)?;
            if matches!(holder.root, KeyRoot::Local(other) if other >= depth) {
                return None;
            }
            let join = Self {
                kind,
                required: key.required(library, each, side),
                key: key.inputs,
                holder: holder.kind,
                holder_key: holder.inputs,
            };
            Some(JoinSite {
                join,
                holder: holder.root,
                holder_side,
            })
        };
        // A reference tells features apart better than a text or a number does.
        let sites = each.equalities().filter_map(site);
        sites.min_by_key(|it| !matches!(it.holder_side.ty, Type::Feature(_)))
    }
}

impl Each {
    /// The kind that the variable at this position runs over, if it does.
    pub(crate) fn looped_kind(&self, library: &Library, at: usize) -> Option<KindId> {
        match library.implicit.get(self.bindings[at].1.def()?)? {
            Implicit::All(kind) => Some(*kind),
            _ => None,
        }
    }

    /// The references of a kind's variable that the loop equates with something, such as
    /// `g.surface`. A feature that names nothing there is no match, and is not undecided.
    pub(crate) fn equated_references(&self, library: &Library, at: usize) -> Vec<&Term> {
        if self.looped_kind(library, at).is_none() {
            return Vec::new();
        }
        let is_reference = |side: &&Term| {
            let key = KeyPath::of_local(library, side, self.depth + at);
            key.is_some_and(|key| key.is_reference(library, side))
        };
        self.equalities()
            .map(|[side, _]| side)
            .filter(is_reference)
            .collect()
    }

    /// The conditions that must all hold for an iteration to count.
    fn conditions(&self) -> Vec<&Term> {
        let value = self.is_in_any.then_some(&self.value);
        let mut pending: Vec<&Term> = value.into_iter().chain(&self.filter).collect();
        let mut conditions = Vec::new();
        while let Some(term) = pending.pop() {
            match &term.what {
                TermKind::Binary(Operator::And, sides) => pending.extend(sides.iter().rev()),
                _ => conditions.push(term),
            }
        }
        conditions
    }

    /// The sides of each condition that is an equality, both ways round.
    fn equalities(&self) -> impl Iterator<Item = [&Term; 2]> {
        let pairs = self
            .conditions()
            .into_iter()
            .filter_map(|term| match &term.what {
                TermKind::Compare(relations, sides) if relations[..] == [Relation::Equal] => {
                    Some([&sides[0], &sides[1]])
                }
                _ => None,
            });
        pairs.flat_map(|[a, b]| [[a, b], [b, a]])
    }
}

impl KeyPath {
    fn of_local(library: &Library, term: &Term, depth: usize) -> Option<Self> {
        Self::of(library, term, ALIASES).filter(|key| key.root == KeyRoot::Local(depth))
    }

    fn of(library: &Library, term: &Term, aliases: usize) -> Option<Self> {
        let start = |root, kind| Self {
            root,
            kind,
            inputs: Vec::new(),
        };
        match (&term.what, &term.ty) {
            (&TermKind::Local(depth, _), &Type::Feature(kind)) => {
                Some(start(KeyRoot::Local(depth), kind))
            }
            (&TermKind::Def(id), _) => {
                start(KeyRoot::This, library.defs[id].kind?).then(library, id, aliases)
            }
            (TermKind::Field(owner, id), _) => {
                Self::of(library, owner, aliases)?.then(library, *id, aliases)
            }
            _ => None,
        }
    }

    /// This path, continued by a member of the feature that it leads to.
    fn then(mut self, library: &Library, member: DefId, aliases: usize) -> Option<Self> {
        let def = &library.defs[member];
        if !def.is_input() {
            let named = Self::of(
                library,
                &def.formula.as_ref()?.term,
                aliases.checked_sub(1)?,
            )?;
            self.inputs.extend(named.inputs);
        } else if !library.implicit.contains(member) {
            self.inputs.push(member);
        }
        Some(self)
    }

    /// Whether this is a reference that is missing exactly where the drawing does not give it.
    fn is_reference(&self, library: &Library, term: &Term) -> bool {
        matches!(term.ty, Type::Feature(_)) && !self.has_default(library)
    }

    fn has_default(&self, library: &Library) -> bool {
        self.inputs
            .iter()
            .any(|&id| library.defs[id].formula.is_some())
    }

    /// How many of its inputs a feature must give: all for a reference, and otherwise those that
    /// the loop asks to be `present`.
    fn required(&self, library: &Library, each: &Each, term: &Term) -> usize {
        if self.is_reference(library, term) {
            return self.inputs.len();
        }
        let asked = each
            .conditions()
            .into_iter()
            .filter_map(|condition| match &condition.what {
                TermKind::BuiltIn(BuiltIn::Present, arguments) => {
                    Self::of(library, arguments.first()?, ALIASES)
                }
                _ => None,
            });
        let is_start = |it: &Self| {
            it.root == self.root && self.inputs.starts_with(&it.inputs) && !it.has_default(library)
        };
        asked
            .filter(is_start)
            .map(|it| it.inputs.len())
            .max()
            .unwrap_or(0)
    }
}
