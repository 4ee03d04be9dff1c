//! Limits on input, set well above real use and low enough that reading stays within 2 GB.

/// The most bytes in a problem or demands file, once unpacked. A million demands take about a fifth.
pub const MAX_FILE_BYTES: u64 = 512 << 20;
/// The deepest nesting of JSON, XML or GML. Real files stay under 10.
pub const MAX_DEPTH: usize = 64;
/// The most fields in one JSON object, or attributes on one node or link.
pub const MAX_FIELDS: usize = 1_000;
/// The most bytes in one name. A solution repeats a node's name on every path that crosses it.
pub const MAX_NAME_BYTES: usize = 1_000;
