//! Every limit on input size and work, each set well above real use.
//!
//! `docs/limits.md` lists the same figures for users.

/// The largest file that is read, in bytes. Byte offsets therefore fit in a `u32`.
pub(crate) const FILE_BYTES: u64 = 1 << 30;

/// How deep brackets may nest in any parser.
pub(crate) const NESTING: usize = 64;

/// The longest text that is read as a callout, in bytes.
pub(crate) const CALLOUT_BYTES: usize = 1000;
