//! Sequences of C calls against the Rust API.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| flowbound_fuzz::c_api::check(input));
