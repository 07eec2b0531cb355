use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rwb::wikitext::{Dialect, Kind};
use rwb::{Bot, Change, Clock, Site};

use super::locales::Locales;
use super::rulebook::{Rulebook, rules_on_page};
use super::*;

fn apply(filters: &Filters, title: &str, text: &str) -> Result<String> {
    tokio::runtime::Builder::new_current_thread()
        .build()
        .unwrap()
        .block_on(async {
            let site = Site::with_pages(Dialect::default(), Clock::default(), [(title, text)])?;
            let outcome = filters
                .treat_page(&site.page(&site.title(title)?).await?, &site)
                .await?;
            Ok(if let [Change::Edit(edit)] = outcome.changes() {
                edit.text()
            } else {
                text
            }
            .to_owned())
        })
}

fn filters(rules: &str) -> Filters {
    let file = tempfile::NamedTempFile::new().unwrap();
    let json = r#"{"TF_A": {"english": "Bat", "german": "Schläger"}, "TF_B_DESC": {"english": "Axe", "german": "Axt [[x]]"},
        "TF_C": {"english": "Saw", "german": "Säge", "french": "Scie"}, "UI_D": {"english": "Quit", "german": "Ende"}}"#;
    std::fs::write(file.path(), json).unwrap();
    let book = Rulebook::read(rules, Some(&Locales::read(file.path()).unwrap())).unwrap();
    assert_eq!(book.skipped, []);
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
            "associateLocaleWordFilters(languagesFilter(languages, commonto=['french']), 'english', 'german')",
            "Bat Saw",
            "Bat Säge",
        ),
        (
            "tf = languagesFilter(languages, prefix='TF', exceptions=['TF_A'])\nassociateLocaleWordFilters(tf, 'english', 'german')",
            "Bat Saw Quit",
            "Bat Säge Quit",
        ),
        (
            "associateLocaleWordFilters(languagesFilter(languages, None, None, '_C'), 'english', toLang='german')",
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
    let kept = "{{red|red}} <!-- red --> <ref>red</ref> <code>red</code> <span class=\"red\"></span> &red; http://red.example/red \
        red.png [{{a}}/red b] [tel:red b] red&shy;s red<!-- -->s ''red''s www.red.example [[File:red.png|red]] [[Category:red]] [[Help:red]] [[#red]] '''b''' [[a{{b}}|red]]\n red\n{| red\n|- red\n|}";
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
    let rules = "addLinkFilter(dumbReplace('Old map', 'New'), dumbReplace('Cat', 'Category:C'), dumbReplace('Bad', 'a]]b'))";
    assert_eq!(
        filtered(
            rules,
            "Old map [[Old_map#a|b]] <ref>[[Old map]]s</ref> [[Cat]] [[File:Old map.png]] [[a|Old map]]"
        ),
        "Old map [[New#a|b]] <ref>[[New|Old map]]s</ref> [[:Category:C|Cat]] [[File:Old map.png]] [[a|Old map]]"
    );
    assert_eq!(
        apply(&filters(rules), "Pear", "[[Bad]]")
            .unwrap_err()
            .to_string(),
        "a filter would break the link to Bad"
    );
}

#[test]
fn languages_and_priorities() {
    let filters = filters(
        "addFilter(dumbReplace('a', 'D'), language='de')\naddFilter(dumbReplace('a', 'E'), language='en')
addFilter(dumbReplace('b', 'L'), lowPriority=True)\nassociateLocaleWordFilters(languages, 'english', 'french', 'fr')",
    );
    let results = ["P/de", "P", "P/Maps", "P/fr", "P/it"]
        .map(|title| apply(&filters, title, "a b SAW").unwrap());
    assert_eq!(
        results,
        ["D L SAW", "E L SAW", "E L SAW", "a L Scie", "a b SAW"]
    );
}

#[test]
fn closures_are_filters_too() {
    let relink = |link: &mut LinkParts| {
        link.set_label(&format!(
            "{} {}",
            link.label(),
            link.anchor().unwrap_or_default()
        ));
        link.set_target(&link.target().to_uppercase());
        link.set_anchor(None);
    };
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
    assert_eq!(
        book.skipped
            .iter()
            .map(|(line, _)| *line)
            .collect::<Vec<_>>(),
        [2, 4, 5, 10, 11, 12, 13, 14, 15, 15]
    );
    assert!(
        book.skipped[3].1.ends_with("did you mean addFilter(…)?"),
        "{:?}",
        book.skipped
    );
    assert_eq!(apply(&book.filters, "P", "abcdefgh").unwrap(), "abCdefgh");

    let rule = |letter| format!("  addFilter(dumbReplace('{letter}', 'X'))");
    let page = format!(
        " Don't.\n{}\n'''\n{}\n'''\n{} <!--\n{}\n-->",
        rule('a'),
        rule('b'),
        rule('c'),
        rule('d')
    );
    assert_eq!(
        apply(
            &Rulebook::read(&rules_on_page(&page), None).unwrap().filters,
            "P",
            "abcd"
        )
        .unwrap(),
        "Xbcd"
    );
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_rules_are_read_or_skipped_by_line(
        source in "(addFilter\\(|addSafeFilter\\(|wordFilter\\(|regex\\(|languagesFilter\\(|def |'é\\|?'|'\\(a'|[()'\",=:#\\\\\n ]|\"\"\"){0,24}",
    ) {
        let book = Rulebook::read(&source, None).unwrap();
        prop_assert!(book.skipped.iter().all(|(line, _)| *line <= source.split('\n').count()));
        prop_assert!(apply(&book.filters, "P", "é (a").is_ok());
    }

    #[test]
    fn word_rules_settle_and_leave_all_markup_alone(
        text in "(ab|é| |\n|''|\\[\\[|\\]\\]|\\{\\{|\\}\\}|\\||<!--|-->|<nowiki>|</nowiki>|==){0,24}",
    ) {
        let (filters, dialect) = (filters("addSafeFilter(wordFilter('Xyz', 'ab', 'é+'))"), Dialect::default());
        let markup = |text: &str| {
            let document = dialect.scan(text);
            let opaque = document.spans().filter(|(kind, _)| !matches!(kind, Kind::Link | Kind::Heading));
            (opaque.map(|(_, span)| text[span].to_owned()).collect::<Vec<_>>(), document.links().map(rwb::wikitext::Link::target).collect::<Vec<_>>())
        };
        let text = format!("{text}.");
        let once = apply(&filters, "P", &text).unwrap();
        prop_assert_eq!(markup(&once), markup(&text));
        prop_assert_eq!(apply(&filters, "P", &once).unwrap(), once);
    }
}
