//! Headings' anchors against the wiki's own.

use std::fmt::Write;

use percent_encoding::percent_decode_str;
use rwb::wikitext::{Dialect, decode_entities};
use rwb_harness::Wiki;
use serde_json::Value;

const HEADINGS: &str = r#"Taste
taste
Taste 2
Taste
Taste_3
Éa
éa
a  b _ c
''a'' '''b''' '''''c''''' l''''d'''
[[Pear|a]]s and [[:Category:B]]
[[Category:C]]d
[https://example.org/a label] https://example.org/b
<span class="x">a</span> <b>b</b> 1 < 2 > 0
a &amp; b &eacute;&nbsp;&#65;
<nowiki>[[a]] ''b'' <i></nowiki>
a<!-- c -->b
<mark>a</mark> <bdi>b</bdi> [mailto:a@example.org mail]
Why ?
100% [sic] a|b {c}
C#
%41
梨の味
"a" it's"#;

fn parse(wiki: &Wiki, text: &str) -> Value {
    let mut answer = wiki.api(&[
        ("action", "parse"),
        ("contentmodel", "wikitext"),
        ("prop", "sections|text"),
        ("text", text),
    ]);
    answer["parse"].take()
}

/// Returns the anchors that the wiki gives to the headings of `text`.
fn anchors_of_headings(wiki: &Wiki, text: &str) -> Vec<String> {
    let mut anchors = Vec::new();
    for section in parse(wiki, text)["sections"].as_array().unwrap() {
        anchors.push(section["anchor"].as_str().unwrap().to_owned());
    }
    anchors
}

/// Returns the anchors that the links of `text` lead to in a browser.
fn anchors_of_links(wiki: &Wiki, text: &str) -> Vec<String> {
    let parsed = parse(wiki, text);
    let mut anchors = Vec::new();
    for rest in parsed["text"].as_str().unwrap().split("href=\"#").skip(1) {
        let href = decode_entities(rest.split('"').next().unwrap());
        anchors.push(percent_decode_str(&href).decode_utf8_lossy().into_owned());
    }
    anchors
}

#[test]
fn anchors_are_the_wikis() {
    let wiki = Wiki::with_pages(&[]);
    let dialect = Dialect::default();
    let mut headings = String::new();
    for text in HEADINGS.lines() {
        writeln!(headings, "== {text} ==").unwrap();
    }
    let mut anchors = Vec::new();
    let mut links = String::new();
    for (_, anchor) in dialect.scan(&headings).anchors() {
        let anchor = anchor.unwrap();
        write!(links, "[[#{}|x]]", anchor.wikitext()).unwrap();
        anchors.push(anchor);
    }

    assert_eq!(
        anchors_of_links(&wiki, &links),
        anchors_of_headings(&wiki, &headings)
    );
    let scanned = dialect.scan(&links);
    let read_back: Vec<_> = scanned.links().map(|link| link.anchor().unwrap()).collect();
    assert_eq!(read_back, anchors);
}
