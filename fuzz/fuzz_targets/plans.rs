//! Fuzzes [`rwb_fuzz::plans`].
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| rwb_fuzz::plans(text));
