//! These tests read signatures as people's pages hold them. `tests/e2e/signatures.rs` checks every
//! language against MediaWiki.

use chrono::DateTime;
use proptest::prelude::*;
use rwb_wikitext::{MonthForm, SignatureReader};

use crate::common::{fixed_cases, language};

/// Returns the reader for the language with this code.
fn reader(code: &str) -> SignatureReader {
    SignatureReader::new(language(code))
}

/// Returns the moment of each signature in `text`, in UTC and to the minute.
fn instants(reader: &SignatureReader, text: &str) -> Vec<String> {
    reader
        .find(text)
        .map(|signature| signature.instant().format("%F %R").to_string())
        .collect()
}

#[test]
fn a_name_that_two_months_share_means_the_one_in_the_formats_form() {
    let fijian = reader("fj")
        .month_name(3, MonthForm::Full, "Me")
        .month_name(5, MonthForm::Short, "Me");
    let text = "05:12, 22 Me 2012 (UTC)";
    assert_eq!(instants(&fijian, text), ["2012-03-22 05:12"]);
}

#[test]
fn old_formats_any_case_and_other_scripts_are_read() {
    for (code, text) in [
        ("en", "Ann 10:00, 5 MARCH 2020 (UTC)"),
        ("en", "10:00, Mar 5, 2020 (UTC)"),
        ("en", "<!-- 10:00,&nbsp;5\u{a0}March 2020\u{200e} (UTC) -->"),
        ("de", "1.2.3.4 11:00, 5. Mär 2020 (CET)"),
        ("de", "10:00, 5 March 2020 (UTC)"),
        ("ru", "10:00, 5 Марта 2020 (UTC)"),
        ("th", "17:00, 5 มีนาคม 2563 (+07)"),
        ("th", "10:00, 5 มีนาคม 2020 (UTC)"),
        ("ja", "2020年3月5日 (木) 19:00 (JST)"),
        ("ar", "10:00، 5 مارس 2020 (ت ع م)"),
        ("fa", "۵ مارس ۲۰۲۰، ساعت ۱۰:۰۰ (UTC)"),
        ("en", "15:45, 5 March 2020 (+0545)"),
        ("en", "07:00, 5 March 2020 (-03)"),
    ] {
        let found = instants(&reader(code), text);
        assert_eq!(found, ["2020-03-05 10:00"], "{text}");
    }
}

#[test]
fn an_impossible_date_is_plain_text() {
    for text in [
        "10:00, 30 February 2020 (UTC)",
        "25:00, 5 March 2020 (UTC)",
        "10:00, 5 March 20200 (UTC)",
        "5 March 2020 (UTC)",
    ] {
        assert_eq!(reader("en").find(text).next(), None, "{text}");
    }
}

#[test]
fn an_impossible_date_is_not_retried_in_another_era() {
    // The Thai year 2564 is 2021, which had no 29 February. The Gregorian year 2564 has one.
    let text = "10:00, 29 กุมภาพันธ์ 2564 (UTC)";
    assert_eq!(reader("th").find(text).next(), None);
}

#[test]
fn the_wikis_own_zone_has_the_first_claim_to_an_abbreviation() {
    let in_china = reader("en").zone("Asia/Shanghai").unwrap();
    let text = "18:00, 5 March 2020 (CST)";
    assert_eq!(instants(&in_china, text), ["2020-03-05 10:00"]);

    let elsewhere = reader("en");
    let text = "04:00, 5 March 2020 (CST)";
    assert_eq!(instants(&elsewhere, text), ["2020-03-05 10:00"]);
}

/// Returns the reader of a wiki that has its own words for January and for UTC.
fn viennese_reader() -> SignatureReader {
    reader("de")
        .zone("Europe/Vienna")
        .unwrap()
        .month_name(1, MonthForm::Full, "Jänner")
        .zone_label("Weltzeit", "utc")
}

#[test]
fn the_wikis_own_words_are_read() {
    let text = "11:00, 5. Jänner 2020 (MEZ) 10:00, 5. Jan. 2020 (Weltzeit)";
    assert_eq!(instants(&viennese_reader(), text), ["2020-01-05 10:00"; 2]);
}

#[test]
fn the_label_decides_in_the_hour_that_is_repeated() {
    let text = "02:30, 25. Okt. 2020 (CEST) 02:30, 25. Okt. 2020 (CET)";
    let expected = ["2020-10-25 00:30", "2020-10-25 01:30"];
    assert_eq!(instants(&viennese_reader(), text), expected);
}

#[test]
fn a_zone_must_be_in_the_database() {
    assert!(reader("he").zone("Asia/Tel_Aviv").is_ok());
    assert!(reader("en").zone("Mars/Olympus").is_err());
}

proptest! {
    #![proptest_config(fixed_cases(1000))]

    #[test]
    fn a_signature_is_found_in_any_surroundings(
        before in "[\\PC()0-9:]{0,20}",
        after in "\\PC{0,20}",
        minutes in 0..60_000_000_i64,
    ) {
        let instant = DateTime::from_timestamp(1_000_000_020 + minutes * 60, 0).unwrap();
        let signed = instant.format("%H:%M, %-d %B %Y (UTC)").to_string();
        let text = format!("{before} {signed}{after}");

        let found: Vec<_> = reader("km").find(&text).collect();
        prop_assert_eq!(found.len(), 1);
        prop_assert_eq!(&text[found[0].span()], signed);
        prop_assert_eq!(found[0].instant(), instant);
    }
}
