//! Every limit on input size and work, each set well above real use.
//!
//! `docs/limits.md` lists the same figures for users.

/// The largest file that is read, in bytes. Byte offsets therefore fit in a `u32`.
pub(crate) const FILE_BYTES: u64 = 1 << 30;

/// How deep brackets may nest in any parser.
pub(crate) const NESTING: usize = 64;

/// The longest text that is read as a callout, in bytes.
pub(crate) const CALLOUT_BYTES: usize = 1000;

/// How many times over the instances of a STEP file may be read while its references are followed.
pub(crate) const STEP_REREADS: usize = 8;

/// How many bytes of instances may be read besides, so that a small STEP file is never refused.
pub(crate) const STEP_SPARE_BYTES: usize = 16 << 20;

/// The longest STEP instance that is read as part of the PMI, in bytes. Geometry may be longer.
pub(crate) const STEP_INSTANCE_BYTES: usize = 4 << 20;
