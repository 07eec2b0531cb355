//! These tests check rules and closures on single pages, with no server.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rwb::wikitext::{Dialect, Kind, Link, LinkTarget};
use rwb::{Bot, Change, Clock, Site};

use super::locales::Locales;
use super::rulebook::{Rulebook, rules_on_page};
use super::*;

/// Rules know this dictionary as `languages`.
const LOCALES: &str = r#"{
    "TF_A": {"english": "Bat", "german": "Schläger"},
    "TF_B_DESC": {"english": "Axe", "german": "Axt [[x]]"},
    "TF_C": {"english": "Saw", "german": "Säge", "french": "Scie"},
    "UI_D": {"english": "Quit", "german": "Ende"}
}"#;

/// Returns what `filters` make of a page with this title and text.
fn apply(filters: &Filters, title: &str, text: &str) -> Result<String> {
    let runtime = tokio::runtime::Builder::new_current_thread().build();
    runtime.unwrap().block_on(async {
        let site = Site::with_pages(Dialect::default(), Clock::default(), [(title, text)])?;
        let page = site.page(&site.title(title)?).await?;
        match filters.treat_page(&page, &site).await?.changes() {
            [Change::Edit(edit)] => Ok(edit.text().to_owned()),
            _ => Ok(text.to_owned()),
        }
    })
}

/// Reads rules, all of which must be understood.
fn filters(rules: &str) -> Filters {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(file.path(), LOCALES).unwrap();
    let locales = Locales::read(file.path()).unwrap();
    let book = Rulebook::read(rules, Some(&locales)).unwrap();
    assert!(book.skipped.is_empty(), "{:?}", book.skipped);
    book.filters
}

fn filtered(rules: &str, text: &str) -> String {
    apply(&filters(rules), "Pear", text).unwrap()
}

#[test]
fn every_generator() {
    for (rules, text, expected) in [
        (
            "addFilter(dumbReplace('a.', '$1'), dumbReplaces({'b': 'c', 'c': 'd'}))",
            "{{a.}} ax b",
            "{{$1}} ax d",
        ),
        (
            r"addFilter(regex(r'(\d)(x)?', '<$1$2>'), regexes({'^a': 'b', '(?i)C': r'\0\0'}))",
            "a1 c",
            "b<1> cc",
        ),
        (
            "addSafeFilter(wordFilter('Engineer', 'engie?', 'the ma+n'))",
            "Engi, ENGIE's engine; the maan engineer",
            "Engineer, Engineer's engine; Engineer engineer",
        ),
        (
            "addSafeFilter(wordFilter('Spy', '(the )?spah|spie'), wordFilter('Äther'))",
            "the spah, spie äther späther",
            "Spy, Spy Äther späther",
        ),
        (
            "addSafeFilter(wordFilter('Sentry Gun', 'sentry'))",
            "sentry, Sentry Gun, sentry gun",
            "Sentry Gun, Sentry Gun, sentry gun",
        ),
        (
            "enforceCapitalization('Scout', 'Mr. C++')",
            "scout scouts mr. c++",
            "Scout scouts Mr. C++",
        ),
        (
            "associateLocaleWordFilters(languages, 'english', 'german')",
            "bat, Axe, quit",
            "Schläger, Axt &#91;&#91;x&#93;&#93;, Ende",
        ),
        (
            "associateLocaleWordFilters(languagesFilter(languages, commonto=['french']), \
             'english', 'german')",
            "Bat Saw",
            "Bat Säge",
        ),
        (
            "tf = languagesFilter(languages, prefix='TF', exceptions=['TF_A'])\n\
             associateLocaleWordFilters(tf, 'english', 'german')",
            "Bat Saw Quit",
            "Bat Säge Quit",
        ),
        (
            "associateLocaleWordFilters(languagesFilter(languages, None, None, '_C'), \
             'english', toLang='german')",
            "Bat Saw",
            "Bat Säge",
        ),
    ] {
        assert_eq!(filtered(rules, text), expected, "{rules}");
    }
}

#[test]
fn a_safe_filter_changes_only_what_is_written_for_readers() {
    let rules = "addSafeFilter(dumbReplace('red', 'RED'), dumbReplace(\"'\", '’'))";
    let kept = "{{red|red}} <!-- red --> <ref>red</ref> <code>red</code> \
        <span class=\"red\"></span> &red; http://red.example/red \
        red.png [{{a}}/red b] [tel:red b] red&shy;s red<!-- -->s ''red''s www.red.example \
        [[File:red.png|red]] [[Category:red]] [[Help:red]] [[#red]] '''b''' [[a{{b}}|red]]\n \
        red\n{| red\n|- red\n|}";
    assert_eq!(filtered(rules, kept), kept);
    for (text, expected) in [
        ("== red ==\n* ''red'' it's", "== RED ==\n* ''RED'' it’s"),
        (
            "[[red|a red ''red'']] [http://red.example red]",
            "[[red|a RED ''RED'']] [http://red.example RED]",
        ),
        (
            "[[red]] [[bored]]om [[a|r]]ed",
            "[[red|RED]] [[bored|boRED]]om [[a|RED]]",
        ),
        (
            "{|\n| style=\"red\" | red || red\n|}",
            "{|\n| style=\"red\" | RED || RED\n|}",
        ),
    ] {
        assert_eq!(filtered(rules, text), expected);
    }
    assert_eq!(
        filtered(
            "addSafeFilter(regex('a|-', ''))",
            "[[b (c)|a]] ISBN 3-16 a."
        ),
        "[[b (c)|a]] ISBN 3-16 ."
    );
    assert_eq!(
        filtered(
            "enforceCapitalization('Scout', 'S')",
            "[[scout]] [[scout]]s"
        ),
        "[[Scout]] [[scout]]s"
    );
}

#[test]
fn a_link_filter_keeps_what_readers_see() {
    let rules = "addLinkFilter(dumbReplace('Old map', 'New'), dumbReplace('Cat', 'Category:C'), \
        dumbReplace('Bad', 'a]]b'))";
    let before = "Old map [[Old_map#a|b]] <ref>[[Old map]]s</ref> [[Cat]] \
        [[File:Old map.png]] [[a|Old map]]";
    let after = "Old map [[New#a|b]] <ref>[[New|Old map]]s</ref> [[:Category:C|Cat]] \
        [[File:Old map.png]] [[a|Old map]]";
    assert_eq!(filtered(rules, before), after);

    let error = apply(&filters(rules), "Pear", "[[Bad]]").unwrap_err();
    assert_eq!(error.to_string(), "a filter would break the link to Bad");
}

#[test]
fn languages_and_priorities() {
    let filters = filters(
        "addFilter(dumbReplace('a', 'D'), language='de')\n\
         addFilter(dumbReplace('a', 'E'), language='en')\n\
         addFilter(dumbReplace('b', 'L'), lowPriority=True)\n\
         associateLocaleWordFilters(languages, 'english', 'french', 'fr')",
    );
    for (title, expected) in [
        ("P/de", "D L SAW"),
        ("P", "E L SAW"),
        ("P/Maps", "E L SAW"),
        ("P/fr", "a L Scie"),
        ("P/it", "a b SAW"),
    ] {
        assert_eq!(apply(&filters, title, "a b SAW").unwrap(), expected);
    }
}

#[test]
fn closures_are_filters_too() {
    fn relink(link: &mut LinkParts) {
        let anchor = link.anchor().unwrap_or_default();
        link.set_label(&format!("{} {anchor}", link.label()));
        link.set_target(&link.target().to_uppercase());
        link.set_anchor(None);
    }
    let all = [
        Filter::link("l", relink),
        Filter::safe("s", str::to_uppercase),
        Filter::raw("r", |text| format!("{text}!")).language("de"),
    ];
    assert_eq!(
        apply(&Filters::from_iter(all), "P", "a {{b}} [[cd#e|f]]").unwrap(),
        "A {{b}} [[CD|F E]]"
    );
}

#[test]
fn what_is_no_rule_is_reported_with_its_line_and_switches_nothing_on() {
    let page = "addFilter(dumbReplace('a', 'X'))
  def mine(text):
      addFilter(dumbReplace('b', 'X'))
  addFilter(mine)
 Don't edit this.
 addFilter(dumbReplace('c', 'C'))
<!--
 addFilter(dumbReplace('d', 'X'))
-->
 addfilter(dumbReplace('e', 'X'))
 addFilter(dumbReplace('f', 'X'), langauge='de')
 addFilter(regex('(', 'X'))
 addFilter(regex('\\bg', 'X'))
 __import__('os').system('x')
 \"\"\"
 addFilter(dumbReplace('h', 'X'))";
    let book = Rulebook::read(&rules_on_page(page), None).unwrap();
    let lines: Vec<usize> = book.skipped.iter().map(|skipped| skipped.line).collect();
    assert_eq!(lines, [2, 4, 5, 10, 11, 12, 13, 14, 15, 15]);
    let reason = &book.skipped[3].reason;
    assert!(reason.ends_with("did you mean addFilter(…)?"), "{reason}");
    assert_eq!(apply(&book.filters, "P", "abcdefgh").unwrap(), "abCdefgh");

    let page = " Don't.
  addFilter(dumbReplace('a', 'X'))
'''
  addFilter(dumbReplace('b', 'X'))
'''
  addFilter(dumbReplace('c', 'X')) <!--
  addFilter(dumbReplace('d', 'X'))
-->";
    let book = Rulebook::read(&rules_on_page(page), None).unwrap();
    assert_eq!(apply(&book.filters, "P", "abcd").unwrap(), "Xbcd");
}

/// This matches random rules, most of which are broken.
const RANDOM_RULES: &str = "(addFilter\\(|addSafeFilter\\(|wordFilter\\(|regex\\(\
    |languagesFilter\\(|def |'é\\|?'|'\\(a'|[()'\",=:#\\\\\n ]|\"\"\"){0,24}";

/// This matches random wikitext, whose markup need not be closed.
const RANDOM_WIKITEXT: &str =
    "(ab|é| |\n|''|\\[\\[|\\]\\]|\\{\\{|\\}\\}|\\||<!--|-->|<nowiki>|</nowiki>|==){0,24}";

/// Returns the text of all the markup but links and headings, whose words are prose.
fn markup<'t>(dialect: &Dialect, text: &'t str) -> Vec<&'t str> {
    let mut markup = Vec::new();
    for (kind, span) in dialect.scan(text).spans() {
        if !matches!(kind, Kind::Link | Kind::Heading) {
            markup.push(&text[span]);
        }
    }
    markup
}

fn link_targets(dialect: &Dialect, text: &str) -> Vec<Option<LinkTarget>> {
    dialect.scan(text).links().map(Link::target).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_rules_are_read_or_skipped_by_line(source in RANDOM_RULES) {
        let book = Rulebook::read(&source, None).unwrap();
        let lines = source.split('\n').count();
        prop_assert!(book.skipped.iter().all(|skipped| skipped.line <= lines));
        prop_assert!(apply(&book.filters, "P", "é (a").is_ok());
    }

    #[test]
    fn word_rules_settle_and_leave_all_markup_alone(text in RANDOM_WIKITEXT) {
        let filters = filters("addSafeFilter(wordFilter('Xyz', 'ab', 'é+'))");
        let text = format!("{text}.");
        let once = apply(&filters, "P", &text).unwrap();
        let dialect = Dialect::default();
        prop_assert_eq!(markup(&dialect, &once), markup(&dialect, &text));
        prop_assert_eq!(link_targets(&dialect, &once), link_targets(&dialect, &text));
        prop_assert_eq!(apply(&filters, "P", &once).unwrap(), once);
    }
}
