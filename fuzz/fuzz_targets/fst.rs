//! Bytes that are always taken for an FST dump: all that follows the length of its first block.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    lcdproof_fuzz::exercise_bytes(&[&[0, 0, 0, 0, 0, 0, 0, 1, 0x49], bytes].concat());
});
