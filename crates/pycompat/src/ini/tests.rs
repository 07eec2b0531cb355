//! Tests of reading INI files.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{entries, section_names};

/// A line of a value, full of characters that mean something elsewhere in an INI file.
const VALUE_LINE: &str = r#"[a-z{\[=:"\\%é][a-z}\]|=:# %]{0,8}[a-z]"#;

/// Returns the settings of the section `[job]`, each as `key=value`.
fn settings_of_job(text: &str) -> Vec<String> {
    let mut settings = Vec::new();
    for entry in entries(text, "job").unwrap() {
        settings.push(format!("{}={}", entry.key, entry.value));
    }
    settings
}

#[test]
fn values_are_read_as_configparser_reads_them() {
    for (body, expected) in [
        ("Text: a=b ; note", "text=a=b"),
        ("text = a;b # c", "text=a;b # c"),
        (r#"text = "a\n" 'b'"#, r#"text="a\n" 'b'"#),
        ("text = 100% or 5%%", "text=100% or 5%"),
        (
            "text = one\n  two ; note\n\n  # dropped\n  [three]\n\n",
            "text=one\ntwo\n\n[three]",
        ),
        ("text =\n  below", "text=\nbelow"),
        ("  text =", "text="),
    ] {
        let text = format!("[job] ; mine\n{body}");
        assert_eq!(settings_of_job(&text), [expected], "{body}");
    }
}

#[test]
fn a_section_inherits_from_default() {
    let text = "[job]\na = 1\n[DEFAULT]\na = 2\nb = 3\n[other]\nc = 4";
    assert_eq!(settings_of_job(text), ["a=1", "b=3"]);

    let found = entries(text, "Job").unwrap();
    assert_eq!(found[0].line, 2);
    assert!(!found[0].is_inherited);
    assert_eq!(found[1].line, 5);
    assert!(found[1].is_inherited);
}

#[test]
fn the_names_of_sections_are_in_lower_case_and_lack_default() {
    let text = "[Replace]\n[DEFAULT]\n[ basic ]";
    assert_eq!(section_names(text).unwrap(), ["replace", "basic"]);
}

#[test]
fn mistakes_name_their_line() {
    for (text, expected) in [
        ("\na = 1", "2: put a [script] line above this one"),
        ("[job]\nwords", r#"2: write "option = value""#),
        ("[job]\n= 1", r#"2: write "option = value""#),
        ("[job]\n[job]", "2: the section [job] stands twice"),
        ("[job]\na = 1\nA = 2", "3: a is set twice in [job]"),
    ] {
        let message = entries(text, "job").unwrap_err().to_string();
        assert!(message.starts_with(expected), "{message}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn an_indented_value_reads_back(lines in vec(VALUE_LINE, 1..4)) {
        let written = lines.join("\n\t").replace('%', "%%");
        let text = format!("[job]\ntext = {written}\n");
        prop_assert_eq!(settings_of_job(&text), [format!("text={}", lines.join("\n"))]);
    }
}
