//! Fuzzes [`rwb_fuzz::signatures`].
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| rwb_fuzz::signatures(text));
