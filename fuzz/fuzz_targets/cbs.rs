//! Fuzzes [`rwb_fuzz::cbs`].
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| rwb_fuzz::cbs(text));
