//! Users' patterns against Python's own `re`.

use std::io::BufWriter;
use std::process::{Command, Stdio};

use fastrand::Rng;
use rwb::{Pattern, Substitution};
use rwb_harness::in_repository;
use serde_json::{Value, json};

use crate::support::random_text;

const TRAPS: [&str; 20] = [
    r"|a",
    r"a*?",
    r"(a)|b",
    r"(?=(a))",
    r"{{a}}",
    r"[[]",
    r"[^[\]]+",
    r"\<a\>",
    r"a\Z",
    r"a$",
    r"[]a]",
    r"[a&&b]",
    r"[a~~-]",
    r"a{,2}b",
    r"(?P<n>a)(?P=n)",
    r"(a)?(?(1)b|é)",
    r"(?x) a \  b # c",
    r"\bक\b",
    r"(?i:É)a",
    r"\101\x61\0",
];
/// The pieces that patterns are made of, with white space between them.
const PIECES: &str = r"a b é A . * + ? *? {2} {1,} { } [ab] [^a] [\w-] [\s\]] ( ) ( ) (?: (?= (?!
    (?<=a) (?<!b) | ^ $ \b \B \w \W \d \s \n \1 \. \A \Z ] -";
const FLAGS: [&str; 4] = ["", "", "i", "ms"];
const TEXTS: [&str; 6] = [
    "{{a}} [x] <a>",
    "aab a\n",
    "Aa\0 éa É1 a b",
    "का क &~",
    "b\nab\n\n",
    "-.2",
];
const TEMPLATES: [&str; 12] = [
    r"<\g<0>>",
    r"\1$1",
    r"\g<n>\g<1>0",
    r"\2",
    r"\n\t\\\.\é",
    r"\0\101\18",
    r"\10",
    r"\477",
    r"\d",
    r"\g<1",
    r"\g<x>",
    "a\\",
];

/// A pattern as a user writes it.
struct Written {
    source: String,
    flags: &'static str,
}

/// Returns the traps and 600 generated patterns.
fn written_patterns() -> Vec<Written> {
    let mut random = Rng::with_seed(1);
    let pieces: Vec<&str> = PIECES.split_whitespace().collect();
    let mut sources = Vec::from(TRAPS.map(String::from));
    for _ in 0..600 {
        sources.push(random_text(&mut random, &pieces, 1..6));
    }
    let mut patterns = Vec::new();
    for (index, source) in sources.into_iter().enumerate() {
        let flags = FLAGS[index % FLAGS.len()];
        patterns.push(Written { source, flags });
    }
    patterns
}

/// Returns Python's outcome for each pattern on each text.
fn pythons_outcomes(patterns: &[Written]) -> Vec<Value> {
    let mut cases = Vec::new();
    for Written { source, flags } in patterns {
        for text in TEXTS {
            cases.push(json!([source, flags, text, TEMPLATES]));
        }
    }
    let mut python = Command::new("python3")
        .arg(in_repository("tests/e2e/patterns.py"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let input = BufWriter::new(python.stdin.take().unwrap());
    serde_json::to_writer(input, &cases).unwrap();
    let output = python.wait_with_output().unwrap();
    let outcomes: Vec<Value> = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(outcomes.len(), cases.len());
    outcomes
}

/// Returns what `pattern` finds and substitutes in `text`, in the form that `patterns.py` prints.
fn outcome(pattern: &Pattern, text: &str) -> Value {
    let mut spans = Vec::new();
    for span in pattern.find_all(text).unwrap() {
        spans.push([span.start, span.end]);
    }
    let mut substituted = Vec::new();
    for template in TEMPLATES {
        substituted.push(match Substitution::new(pattern.clone(), template) {
            Ok(substitution) => json!(substitution.apply(text, &[]).unwrap()),
            Err(_) => Value::Null,
        });
    }
    json!([spans, substituted])
}

#[test]
fn patterns_mean_what_they_mean_in_python() {
    let patterns = written_patterns();
    let mut pythons = pythons_outcomes(&patterns).into_iter();
    let mut wrong = Vec::new();
    for Written { source, flags } in &patterns {
        let pattern = Pattern::new(source, flags);
        for text in TEXTS {
            let found = match &pattern {
                Ok(pattern) => outcome(pattern, text),
                Err(_) => json!("error"),
            };
            let wanted = pythons.next().unwrap();
            if found != wanted {
                wrong.push(format!(
                    "{source} /{flags} on {text:?}: {found}, not {wanted}"
                ));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}
