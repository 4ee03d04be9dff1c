//! Tables of links and demands, series, REPETITA, TNTP and the planar benchmarks.
#![no_main]

use flowbound_fuzz::readers;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    _ = readers::check(input, readers::TABLES);
});
