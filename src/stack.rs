//! Recursion as deep as a user's chain of formulas.

/// Runs one level of a recursion, on a fresh stack if this one is nearly spent.
pub(crate) fn deeper<T>(level: impl FnOnce() -> T) -> T {
    const NEARLY_SPENT: usize = 256 << 10;
    const FRESH: usize = 8 << 20;
    stacker::maybe_grow(NEARLY_SPENT, FRESH, level)
}
