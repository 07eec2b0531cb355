//! `change_pagelang`, through plans and undo.

use rwb_harness::{Request, Setup, Wiki};

use crate::operator;

fn wiki() -> Wiki {
    let php = "$wgPageLanguageUseDB = $wgGroupPermissions['sysop']['pagelang'] = $wgGrantPermissions['editprotected']['pagelang'] = true;";
    let wiki = Wiki::start(&Setup {
        php: php.into(),
        ..Setup::default()
    });
    wiki.save("P1", "a");
    wiki.save("P2", "b");
    set(&wiki, "P2", "fr");
    wiki
}

fn set(wiki: &Wiki, title: &str, code: &str) {
    wiki.api(&[
        ("action", "setpagelanguage"),
        ("title", title),
        ("lang", code),
    ]);
}

fn languages(wiki: &Wiki) -> [String; 2] {
    ["P1", "P2"].map(|title| {
        wiki.query(&[("prop", "info"), ("titles", title)])["pages"][0]["pagelanguage"]
            .as_str()
            .unwrap()
            .to_owned()
    })
}

#[test]
fn a_language_is_set_once_and_taken_back() {
    let wiki = wiki();
    let operator = operator(&wiki);
    let run =
        |more: &[&str]| operator.run(&[&["change_pagelang", "-prefixindex:P"], more].concat());
    run(&["-setlang:de"]).expect(
        1,
        &["Change the language of P1 from en to de", "give -always"],
    );
    wiki.intercept_nth(0, Request::is_write, |request, admin| {
        admin.forward(request);
        None
    });
    run(&["-setlang:de", "-never", "-summary:Why"])
        .expect(0, &["1 saved", "its language is set to fr"]);
    run(&["-setlang:de", "-never"]).expect(0, &["0 saved"]);
    run(&["-setlang:DE", "-always"]).expect(0, &["1 saved"]);
    assert_eq!(languages(&wiki), ["de", "de"]);
    operator
        .run(&["undo", "last", "-always"])
        .expect(0, &["1 saved"]);
    assert_eq!(languages(&wiki), ["de", "fr"]);
    run(&["-setlang:default", "-always"]).expect(0, &["2 saved"]);
    set(&wiki, "P2", "it");
    operator
        .run(&["undo", "last", "-always"])
        .expect(1, &["someone has set the language of P2 since"]);
    assert_eq!(languages(&wiki), ["de", "it"]);
}

#[test]
fn a_plan_sets_only_the_languages_that_are_as_it_saw_them() {
    let wiki = wiki();
    let operator = operator(&wiki);
    operator
        .run(&[
            "change_pagelang",
            "-prefixindex:P",
            "-setlang:de",
            "-plan:run.plan",
        ])
        .expect(0, &["2 would change"]);
    set(&wiki, "P2", "it");
    operator
        .run(&["apply", "run.plan", "-always"])
        .expect(1, &["1 saved", "P2 has changed"]);
    operator
        .run(&["apply", "run.plan", "-always"])
        .expect(1, &["applied already"]);
    assert_eq!(languages(&wiki), ["de", "it"]);
    operator
        .run(&["undo", "-since:1h", "-always"])
        .expect(0, &["1 saved"]);
    assert_eq!(languages(&wiki), ["en", "it"]);
}
