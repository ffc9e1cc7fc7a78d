//! Recursion as deep as a user's formulas.

/// Runs one level of a recursion, on a fresh stack if this one is nearly spent.
pub(crate) fn deeper<T>(level: impl FnOnce() -> T) -> T {
    const NEARLY_SPENT: usize = 256 << 10;
    const FRESH: usize = 8 << 20;
    stacker::maybe_grow(NEARLY_SPENT, FRESH, level)
}

/// Runs a whole command with the stack that a main thread has on Unix. Windows gives it 1 MiB.
pub(crate) fn for_command<T>(work: impl FnOnce() -> T) -> T {
    const ENOUGH: usize = 4 << 20;
    const FRESH: usize = 8 << 20;
    stacker::maybe_grow(ENOUGH, FRESH, work)
}

/// Runs work that recurses over formulas of at most this many levels.
///
/// Rulesets are parsed side by side, so the stack for the deepest formula that is allowed, on every
/// thread, would exhaust a cap on address space.
pub(crate) fn for_levels<T>(levels: usize, work: impl FnOnce() -> T) -> T {
    const LEAST: usize = 1 << 20;
    const EACH_LEVEL: usize = 128 << 10;
    const MOST: usize = 128 << 20;
    let bytes = levels.saturating_mul(EACH_LEVEL).min(MOST);
    stacker::grow(LEAST + bytes, work)
}

/// Runs work that recurses over any formula that the limits allow.
pub(crate) fn for_any_formula<T>(work: impl FnOnce() -> T) -> T {
    for_levels(usize::MAX, work)
}
