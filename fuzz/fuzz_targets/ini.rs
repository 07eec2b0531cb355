//! Fuzzes [`rwb_fuzz::ini`].
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| rwb_fuzz::ini(text));
