//! Solution files into the verifier.
#![no_main]

libfuzzer_sys::fuzz_target!(|case: flowbound_fuzz::solutions::Case| {
    _ = case.check();
});
