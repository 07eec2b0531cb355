//! The default fixes on generated markup, with MediaWiki as the judge.

use rwb::wikitext::Tidier;
use rwb::wikitext::{Dialect, Interwiki, Language};
use rwb_harness::Wiki;

const PIECES: &str = "a·word·s·5· · ·  ·  ·\n·\n·\n\n· \n·\n*·\n#·\n:·\n;·\n ·\n==H==\n·\n=== H===·?·:·«·%·'·''·'''·<b>x</b>·<i>y z</i>·<b>·</b>·<br>·\n<hr>\n·\
    &eacute;·&ndash;·&nbsp;·&nbsp;%·&#42;·[[tree|trees]]·[[A_b|a b]]·[[Caf%C3%A9]]·[[a]]·[[image:A.png|thumbnail|c  d]]·[[category:C]]·[[de:D]]·\
    {{DEFAULTSORT:k}}·{{Empty}}·{{Item}}·<!-- c -->·<nowiki>a  b</nowiki>·<ref name = a>r</ref>·<ref name=a></ref>·http://a.test/·[http://a.test b  c]·\
    \n{|\n|a  b\n|}\n·<span title=\"a  b\">·</span>·<div>·</div>·__NOTOC__·<noinclude>·-{a  b}-";

#[test]
fn generated_pages_look_the_same_afterwards() {
    let (wiki, mut random) = (
        Wiki::with_pages(&[("Template:Empty", "<!-- -->"), ("Template:Item", "* item")]),
        fastrand::Rng::with_seed(1),
    );
    let mut builder = Dialect::builder(Language::english());
    builder.interwiki("de", Interwiki::Language);
    let (dialect, pieces) = (builder.build(), PIECES.split('·').collect::<Vec<_>>());
    let (title, mut changed, mut harmed) = (dialect.title("Pear").unwrap(), 0, Vec::new());
    for _ in 0..700 {
        let text: String = (0..random.usize(2..14))
            .map(|_| pieces[random.usize(..pieces.len())])
            .collect();
        let text = text.trim_ascii_end();
        let tidied = Tidier::default().tidy(&dialect, &title, text);
        changed += usize::from(tidied != text);
        if tidied != text && wiki.look("Pear", text) != wiki.look("Pear", &tidied) {
            harmed.push((text.to_owned(), tidied));
        }
    }
    assert!(
        harmed.is_empty() && changed > 350,
        "{changed} changed, and these look different: {harmed:#?}"
    );
}
