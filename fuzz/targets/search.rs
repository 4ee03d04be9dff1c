//! The delay-bounded search against brute force.
#![no_main]

libfuzzer_sys::fuzz_target!(|case: flowbound_fuzz::search::Case| case.check());
