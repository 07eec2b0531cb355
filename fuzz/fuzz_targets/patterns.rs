//! Fuzzes [`rwb_fuzz::patterns`].
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| rwb_fuzz::patterns(text));
