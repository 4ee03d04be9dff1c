//! Limits on input, set well above real use and low enough that reading stays within 2 GB.

/// The most bytes in a problem or demands file, once unpacked. A million demands take about a quarter.
pub const MAX_FILE_BYTES: usize = 400_000_000;
/// The most bytes that a problem's names, tags, risks and piecewise curves take together.
pub const MAX_DETAIL_BYTES: usize = 250_000_000;
/// The deepest nesting of JSON, XML or GML. Real files stay under 10.
pub const MAX_DEPTH: usize = 64;
/// The most fields in a JSON record, attributes on an XML element, or keys in a GraphML file.
pub const MAX_FIELDS: usize = 1_000;
/// The most tags or risks that one link has, or tags that one demand avoids.
pub const MAX_TAGS: usize = 1_000;
/// The most columns in a table: a matrix this wide is past the limit on bytes anyway.
pub const MAX_COLUMNS: usize = 50_000;
/// The most bytes in a table's cell or an attribute's value. A spreadsheet's cell holds a thirtieth.
pub const MAX_VALUE_BYTES: usize = 1_000_000;
/// The most bytes in a GraphML default that is used, since every node or link reads it again.
pub const MAX_DEFAULT_BYTES: usize = 200;
/// The most rows in a series with time stamps: half a year of five-minute readings on a dozen nodes fit.
pub const MAX_READINGS: usize = 10_000_000;
/// The most time stamps in a series.
pub const MAX_STAMPS: usize = 4_000_000;
/// The most sheets in a workbook, or tables in a text.
pub const MAX_TABLES: usize = 1_000;
/// The most different texts in a workbook.
pub const MAX_WORKBOOK_TEXTS: usize = 10_000_000;
/// The most styles, fonts, fills and borders in a workbook. Excel stops at 65,490 styles.
pub const MAX_WORKBOOK_STYLES: usize = 200_000;

/// The most bytes that one demand or link, or all that is neither, takes in a solution file.
pub const MAX_RECORD_BYTES: usize = 32_000_000;
/// What a solution file may take whatever its problem: a warm start's may have been far larger.
pub const SOLUTION_BASE_BYTES: u64 = 400_000_000;
/// What a solution file may take on top, per link, and per demand for each node: a name and a number.
pub const SOLUTION_BYTES_PER_ITEM: u64 = 64;
/// What each class of a solution file may take on top, per link: a price.
pub const CLASS_BYTES_PER_LINK: usize = 40;
/// The most memory that a solution's paths take once read: 200 million hops, less overhead.
pub const MAX_PATH_BYTES: usize = 800_000_000;
