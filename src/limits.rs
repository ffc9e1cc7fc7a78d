//! Every limit on input size and work, each set well above real use.
//!
//! `docs/limits.md` lists the same figures for users.

/// The largest file that is read, in bytes. Byte offsets therefore fit in a `u32`.
pub(crate) const FILE_BYTES: u64 = 1 << 30;

/// How deep brackets may nest in any parser.
pub(crate) const NESTING: usize = 64;

/// How many groups (a code and its value) a DXF file may hold.
pub(crate) const DXF_GROUPS: usize = 50_000_000;

/// How many bytes of entities the inserted blocks of a DXF file may add to it.
pub(crate) const DXF_INSERTED_BYTES: u64 = 1 << 28;

/// How many dimensions, frames and lines of text a DXF file may show.
pub(crate) const DXF_ANNOTATIONS: usize = 200_000;

/// How many line segments and letters a picture may hold.
pub(crate) const PICTURE_SEGMENTS: usize = 5_000_000;

/// How many crossings of hatch lines with outlines are worked out. Further hatches are tinted.
pub(crate) const PICTURE_HATCH_WORK: usize = 20_000_000;

/// The longest text that is read as a callout, in bytes.
pub(crate) const CALLOUT_BYTES: usize = 1000;
