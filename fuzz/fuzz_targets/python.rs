//! Fuzzes [`rwb_fuzz::python`].
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| rwb_fuzz::python(text));
