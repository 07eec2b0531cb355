//! `change_pagelang`, through plans and undo.

use rwb_harness::{Request, Setup, Wiki};

use crate::support::operator;

const SETTINGS: &str = "
    $wgPageLanguageUseDB = true;
    $wgGroupPermissions['sysop']['pagelang'] = true;
    $wgGrantPermissions['editprotected']['pagelang'] = true;";

/// Starts a wiki whose page `P1` has the wiki's language, and whose page `P2` is set to French.
fn wiki_with_two_pages() -> Wiki {
    let wiki = Wiki::start(&Setup::with_php(SETTINGS));
    wiki.save("P1", "a");
    wiki.save("P2", "b");
    set_language(&wiki, "P2", "fr");
    wiki
}

fn set_language(wiki: &Wiki, title: &str, code: &str) {
    wiki.api(&[
        ("action", "setpagelanguage"),
        ("title", title),
        ("lang", code),
    ]);
}

/// Returns the languages of `P1` and `P2`.
fn languages(wiki: &Wiki) -> Vec<String> {
    let mut codes = Vec::new();
    for title in ["P1", "P2"] {
        let answer = wiki.query(&[("prop", "info"), ("titles", title)]);
        let code = answer["pages"][0]["pagelanguage"].as_str().unwrap();
        codes.push(code.to_owned());
    }
    codes
}

#[test]
fn a_language_is_set_once_and_taken_back() {
    let wiki = wiki_with_two_pages();
    let operator = operator(&wiki);
    let asked = ["Change the language of P1 from en to de", "give -always"];
    operator
        .run_line("change_pagelang -prefixindex:P -setlang:de")
        .expect(1, &asked);
    wiki.intercept_nth(0, Request::is_write, |request, admin| {
        admin.forward(request);
        None
    });
    operator
        .run_line("change_pagelang -prefixindex:P -setlang:de -never -summary:Why")
        .expect(0, &["1 saved", "its language is set to fr"]);
    operator
        .run_line("change_pagelang -prefixindex:P -setlang:de -never")
        .expect(0, &["0 saved"]);
    operator
        .run_line("change_pagelang -prefixindex:P -setlang:DE -always")
        .expect(0, &["1 saved"]);
    assert_eq!(languages(&wiki), ["de", "de"]);
    operator
        .run_line("undo last -always")
        .expect(0, &["1 saved"]);
    assert_eq!(languages(&wiki), ["de", "fr"]);
    operator
        .run_line("change_pagelang -prefixindex:P -setlang:default -always")
        .expect(0, &["2 saved"]);
    set_language(&wiki, "P2", "it");
    operator
        .run_line("undo last -always")
        .expect(1, &["someone has set the language of P2 since"]);
    assert_eq!(languages(&wiki), ["de", "it"]);
}

#[test]
fn a_plan_sets_only_the_languages_that_are_as_it_saw_them() {
    let wiki = wiki_with_two_pages();
    let operator = operator(&wiki);
    operator
        .run_line("change_pagelang -prefixindex:P -setlang:de -plan:run.plan")
        .expect(0, &["2 would change"]);
    set_language(&wiki, "P2", "it");
    operator
        .run_line("apply run.plan -always")
        .expect(1, &["1 saved", "P2 has changed"]);
    operator
        .run_line("apply run.plan -always")
        .expect(1, &["applied already"]);
    assert_eq!(languages(&wiki), ["de", "it"]);
    operator
        .run_line("undo -since:1h -always")
        .expect(0, &["1 saved"]);
    assert_eq!(languages(&wiki), ["en", "it"]);
}
