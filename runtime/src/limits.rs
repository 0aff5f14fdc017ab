//! What the reader refuses to go beyond. docs/limits.md lists these for users.

/// Lists and typed values inside one another. This bounds every recursion over values.
pub(crate) const NESTING: usize = 64;

/// Bytes in one statement, with the blanks and comments before it.
pub(crate) const STATEMENT_BYTES: usize = 128 << 20;

/// Attributes of one instance. The reverse index keeps their positions in 16 bits.
pub(crate) const ATTRIBUTES: usize = 65_000;

/// Distinct combinations of entity names and attribute counts.
pub(crate) const FORMS: usize = 50_000;

/// Instances that cannot be read.
pub(crate) const FAULTS: usize = 100_000;

/// Instances, values, and bytes of text, each of which is addressed in 32 bits.
pub(crate) const ITEMS: usize = 4_000_000_000;

/// A container may unpack to this many bytes, whatever its own size.
pub(crate) const UNPACKED_ALLOWANCE: u64 = 64 << 20;

/// Beyond the allowance, a container may unpack to this many times its own size.
pub(crate) const UNPACKED_RATIO: u64 = 100;

/// Containers inside one another, such as a gzip file in a zip archive.
pub(crate) const CONTAINERS: usize = 2;

/// Files in a zip archive that are looked into, to find the one STEP file.
pub(crate) const ARCHIVE_FILES: usize = 10_000;
