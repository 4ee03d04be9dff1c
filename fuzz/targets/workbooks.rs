//! Excel workbooks.
#![no_main]

use flowbound_fuzz::{readers, workbooks};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (workbook, flags) = workbooks::pack(input);
    _ = readers::check_files(&workbook, b"", flags, readers::WORKBOOKS);
});
