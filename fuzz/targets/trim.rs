//! The trimmer against Lemma 1.
#![no_main]

libfuzzer_sys::fuzz_target!(|case: flowbound_fuzz::trim::Case| case.check());
