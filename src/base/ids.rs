//! Typed indices, so that an index into one list cannot be used on another.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

/// A position in an [`Arena`] of `T`, or in one that has `T` as its tag.
pub(crate) struct Id<T>(u32, PhantomData<fn() -> T>);

impl<T> Id<T> {
    pub(crate) const fn new(index: usize) -> Self {
        Self(index as u32, PhantomData)
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

// Deriving these would demand them of `T` as well.
impl<T> Copy for Id<T> {}
impl<T> Eq for Id<T> {}

impl<T> Clone for Id<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> PartialEq for Id<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Ord for Id<T> {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.0.cmp(&other.0)
    }
}

impl<T> PartialOrd for Id<T> {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> std::hash::Hash for Id<T> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<T> std::fmt::Debug for Id<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "#{}", self.0)
    }
}

/// A list that only grows, so that an [`Id`] it gave out is always good.
///
/// Its ids may be those of a `Tag`, so that they can be named where `T` is not known.
#[derive(Debug)]
pub(crate) struct Arena<T, Tag = T>(Vec<T>, PhantomData<fn() -> Tag>);

impl<T, Tag> Arena<T, Tag> {
    pub(crate) fn add(&mut self, item: T) -> Id<Tag> {
        self.0.push(item);
        Id::new(self.0.len() - 1)
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn ids(&self) -> impl DoubleEndedIterator<Item = Id<Tag>> + use<T, Tag> {
        (0..self.len()).map(Id::new)
    }

    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = (Id<Tag>, &T)> {
        self.ids().map(|id| (id, &self[id]))
    }

    pub(crate) fn values(&self) -> std::slice::Iter<'_, T> {
        self.0.iter()
    }

    pub(crate) fn values_mut(&mut self) -> std::slice::IterMut<'_, T> {
        self.0.iter_mut()
    }
}

impl<T, Tag> Default for Arena<T, Tag> {
    fn default() -> Self {
        Self(Vec::new(), PhantomData)
    }
}

impl<T, Tag> Index<Id<Tag>> for Arena<T, Tag> {
    type Output = T;

    fn index(&self, id: Id<Tag>) -> &T {
        &self.0[id.index()]
    }
}

impl<T, Tag> IndexMut<Id<Tag>> for Arena<T, Tag> {
    fn index_mut(&mut self, id: Id<Tag>) -> &mut T {
        &mut self.0[id.index()]
    }
}
