//! Fuzzes [`rwb_fuzz::directives`].
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| rwb_fuzz::directives(text));
