//! Bytes that start as an OLS file does.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    lcdproof_fuzz::exercise_bytes(&[b";Rate: 1000000\n", bytes].concat());
});
