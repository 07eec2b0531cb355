//! Fuzzes [`rwb_fuzz::wikitext`].
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| rwb_fuzz::wikitext(text));
