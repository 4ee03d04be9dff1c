//! Names the files that are not text and that we do not read, each with a way out.

use super::gzip::GZIP_MAGIC;

/// Where a file holds which bytes, and what to do with it.
const MAGIC: &[(usize, &[u8], &str)] = &[
    (
        0,
        b"\xd0\xcf\x11\xe0",
        "it is an .xls workbook, or one with a password; save it as .xlsx without one, or the sheet as CSV",
    ),
    (0, b"\xfd7zXZ\0", "it is packed with xz; unpack it, or use gzip"),
    (0, b"\x28\xb5\x2f\xfd", "it is packed with zstd; unpack it, or use gzip"),
    (0, b"BZh91AY", "it is packed with bzip2; unpack it, or use gzip"),
    (0, b"7z\xbc\xaf", "it is a 7z archive; unpack it"),
    (257, b"ustar\0", "it is a tar archive; unpack it"),
    (257, b"ustar  \0", "it is a tar archive; unpack it"),
    (0, &GZIP_MAGIC, "it is gzipped twice; unpack it once"),
    (0, b"\xff\xfe\0\0", "it is UTF-32; save it as UTF-8"),
    (0, b"\x93NUMPY", "it is a NumPy array, which is not read; save it with numpy.savetxt"),
    (0, b"PAR1\x15", "it is Parquet, which is not read; save the table as CSV"),
    (0, b"\x89HDF", "it is HDF5, which is not read; save the table as CSV"),
    (0, b"MATLAB 5.0 MAT", "it is a MATLAB file, which is not read; save the table as CSV"),
    (0, b"SQLite format 3\0", "it is an SQLite database, which is not read; export the table as CSV"),
    (0, b"%PDF-", "it is a PDF, which is not read; copy the table into a CSV file"),
];

const PICKLE: &str = "it is a Python pickle, which is not read; load it in Python, and save a graph with \
                      networkx.write_graphml or a frame with to_csv";

pub(super) fn advice(bytes: &[u8]) -> Option<&'static str> {
    let is_old_pickle =
        [&b"ccopy_reg\n"[..], b"(dp0\n", b"(lp0\n"].iter().any(|start| bytes.starts_with(start));
    if is_old_pickle || matches!(bytes, [0x80, 2..=5, ..]) {
        return Some(PICKLE);
    }
    let is_found = |at: usize, magic: &[u8]| bytes.get(at..).is_some_and(|rest| rest.starts_with(magic));
    MAGIC.iter().find(|known| is_found(known.0, known.1)).map(|known| known.2)
}
