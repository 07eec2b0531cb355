//! The default fixes on generated markup, with MediaWiki as the judge.

use fastrand::Rng;
use rwb::wikitext::{Dialect, Interwiki, Language, Tidier};
use rwb_harness::Wiki;

use crate::support::random_text;

/// The pieces that pages are made of, with `·` between them.
const PIECES: &str = "a·word·s·5· · ·  ·  ·\n·\n·\n\n· \n·\n*·\n#·\n:·\n;·\n ·\n==H==\n·\
    \n=== H===·?·:·«·%·'·''·'''·<b>x</b>·<i>y z</i>·<b>·</b>·<br>·\n<hr>\n·\
    &eacute;·&ndash;·&nbsp;·&nbsp;%·&#42;·[[tree|trees]]·[[A_b|a b]]·[[Caf%C3%A9]]·[[a]]·\
    [[image:A.png|thumbnail|c  d]]·[[category:C]]·[[de:D]]·\
    {{DEFAULTSORT:k}}·{{Empty}}·{{Item}}·<!-- c -->·<nowiki>a  b</nowiki>·<ref name = a>r</ref>·\
    <ref name=a></ref>·http://a.test/·[http://a.test b  c]·\
    \n{|\n|a  b\n|}\n·<span title=\"a  b\">·</span>·<div>·</div>·__NOTOC__·<noinclude>·-{a  b}-";

#[test]
fn generated_pages_look_the_same_afterwards() {
    let mut builder = Dialect::builder(Language::english());
    builder.interwiki("de", Interwiki::Language);
    let dialect = builder.build();
    let title = dialect.title("Pear").unwrap();
    let pieces: Vec<&str> = PIECES.split('·').collect();
    let mut random = Rng::with_seed(1);

    let mut old_texts = Vec::new();
    let mut new_texts = Vec::new();
    for _ in 0..700 {
        let text = random_text(&mut random, &pieces, 2..14);
        let text = text.trim_ascii_end();
        let tidied = Tidier::default().tidy(&dialect, &title, text);
        if tidied != text {
            old_texts.push(text.to_owned());
            new_texts.push(tidied);
        }
    }
    assert!(old_texts.len() > 350, "{} changed", old_texts.len());

    let wiki = Wiki::with_pages(&[("Template:Empty", "<!-- -->"), ("Template:Item", "* item")]);
    let old_looks = wiki.looks("Pear", &old_texts);
    let new_looks = wiki.looks("Pear", &new_texts);
    let mut harmed = Vec::new();
    for index in 0..old_texts.len() {
        if old_looks[index] != new_looks[index] {
            harmed.push([&old_texts[index], &new_texts[index]]);
        }
    }
    assert!(harmed.is_empty(), "these look different: {harmed:#?}");
}
