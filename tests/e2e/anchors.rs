//! Headings' anchors against the wiki's own.

use rwb::wikitext::Dialect;
use rwb_harness::Wiki;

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

#[test]
fn anchors_are_the_wikis() {
    let (wiki, dialect) = (Wiki::with_pages(&[]), Dialect::default());
    let headings = HEADINGS
        .lines()
        .map(|text| format!("== {text} ==\n"))
        .collect::<Vec<_>>()
        .concat();
    let parse = |text: &str| {
        wiki.api(&[
            ("action", "parse"),
            ("contentmodel", "wikitext"),
            ("prop", "sections|text"),
            ("text", text),
        ])["parse"]
            .clone()
    };
    let document = dialect.scan(&headings);
    let anchors: Vec<_> = document
        .anchors()
        .into_iter()
        .map(|(_, anchor)| anchor.unwrap())
        .collect();
    let written = anchors
        .iter()
        .map(|anchor| format!("[[#{}|x]]", anchor.wikitext()))
        .collect::<Vec<_>>()
        .concat();

    let sections = parse(&headings)["sections"].clone();
    let theirs: Vec<&str> = sections
        .as_array()
        .unwrap()
        .iter()
        .map(|section| section["anchor"].as_str().unwrap())
        .collect();
    let html = parse(&written)["text"].as_str().unwrap().to_owned();
    let reached = html
        .split("href=\"#")
        .skip(1)
        .map(|rest| rwb::wikitext::decode_entities(rest.split('"').next().unwrap()));
    let reached: Vec<_> = reached
        .map(|href| {
            percent_encoding::percent_decode_str(&href)
                .decode_utf8_lossy()
                .into_owned()
        })
        .collect();
    assert_eq!(reached, theirs);
    assert_eq!(
        dialect
            .scan(&written)
            .links()
            .map(|link| link.anchor().unwrap())
            .collect::<Vec<_>>(),
        anchors
    );
}
