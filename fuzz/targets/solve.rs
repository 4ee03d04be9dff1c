//! Whole solves against the verifier and the oracle.
#![no_main]

libfuzzer_sys::fuzz_target!(|case: flowbound_fuzz::solve::Case| case.check());
