//! The inputs that no spec writes, by which a formula reaches the rest of the drawing.
//!
//! `self`, `sheet` and a kind's name in a loop each stand for one of these. The engine fills them,
//! and treats them like any other input.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::ids::{DefId, KindId};

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Implicit {
    /// `self`, for a feature of this kind.
    This(KindId),
    /// `sheet`: the one feature of this kind, which stands for the drawing.
    Sheet(KindId),
    /// All the features of this kind.
    All(KindId),
    /// Those features of a kind that may meet an equality.
    Joined(Join),
    /// Whether there is a feature that was not read. It is false, except where a failure is tested
    /// for whether such a feature could overturn it.
    Unread,
}

/// Their definitions follow all the declared ones, in this order.
#[derive(Debug, Default)]
pub(crate) struct ImplicitInputs {
    pub(super) first: usize,
    pub(super) inputs: IndexSet<Implicit, FxBuildHasher>,
}

impl ImplicitInputs {
    pub(crate) fn id(&self, input: &Implicit) -> Option<DefId> {
        Some(DefId::new(self.first + self.inputs.get_index_of(input)?))
    }

    pub(crate) fn get(&self, id: DefId) -> Option<&Implicit> {
        self.inputs.get_index(id.index().checked_sub(self.first)?)
    }

    pub(crate) fn contains(&self, id: DefId) -> bool {
        self.get(id).is_some()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (DefId, &Implicit)> {
        (self.first..).map(DefId::new).zip(&self.inputs)
    }
}

/// An equality between a key of each feature of `kind` and a key of a `holder`. A key is a chain of
/// inputs, such as `size.nominal`. An empty one is the feature itself.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Join {
    pub(crate) kind: KindId,
    pub(crate) key: Vec<DefId>,
    /// A feature that does not give this many inputs from the start of its key is no match.
    pub(crate) required: usize,
    pub(crate) holder: KindId,
    pub(crate) holder_key: Vec<DefId>,
}
