//! Users' patterns against Python's own `re`.

use std::process::{Command, Stdio};

use rwb::{Pattern, Substitution};
use serde_json::{Value, json};

use crate::in_repository;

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
const PIECES: &str = r"a b é A . * + ? *? {2} {1,} { } [ab] [^a] [\w-] [\s\]] ( ) ( ) (?: (?= (?! (?<=a) (?<!b) | ^ $ \b \B \w \W \d \s \n \1 \. \A \Z ] -";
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

#[test]
fn patterns_mean_what_they_mean_in_python() {
    let (mut random, pieces) = (
        fastrand::Rng::with_seed(1),
        PIECES.split(' ').collect::<Vec<_>>(),
    );
    let generated = (0..600).map(|_| {
        (0..random.usize(1..6))
            .map(|_| pieces[random.usize(..pieces.len())])
            .collect::<String>()
    });
    let patterns: Vec<(String, &str)> = TRAPS
        .map(String::from)
        .into_iter()
        .chain(generated)
        .zip(["", "", "i", "ms"].into_iter().cycle())
        .collect();
    let cases: Vec<Value> = patterns
        .iter()
        .flat_map(|(pattern, flags)| TEXTS.map(|text| json!([pattern, flags, text, TEMPLATES])))
        .collect();
    let mut python = Command::new("python3")
        .arg(in_repository("tests/e2e/patterns.py"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    serde_json::to_writer(python.stdin.take().unwrap(), &cases).unwrap();
    let expected: Vec<Value> =
        serde_json::from_slice(&python.wait_with_output().unwrap().stdout).unwrap();

    let mut wrong = Vec::new();
    for ((source, flags), expected) in patterns.iter().zip(expected.chunks(TEXTS.len())) {
        let pattern = Pattern::new(source, flags);
        for (text, expected) in TEXTS.iter().zip(expected) {
            let found = pattern.as_ref().map_or(json!("error"), |pattern| {
                let spans: Vec<_> = pattern
                    .find_all(text)
                    .unwrap()
                    .iter()
                    .map(|span| [span.start, span.end])
                    .collect();
                let replaced = |template| {
                    Some(
                        Substitution::new(pattern.clone(), template)
                            .ok()?
                            .apply(text, &[])
                            .unwrap(),
                    )
                };
                json!([spans, TEMPLATES.map(replaced)])
            });
            wrong.extend(
                (found != *expected)
                    .then(|| format!("{source} /{flags} on {text:?}: {found}, not {expected}")),
            );
        }
    }
    assert!(
        wrong.is_empty() && expected.len() == cases.len(),
        "{wrong:#?}"
    );
}
