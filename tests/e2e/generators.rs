//! Every generator and filter, on one wiki and on its export.

use std::fs;

use rwb_harness::{Dump, Operator, Proxy, Reply, Setup, Wiki};

use crate::support::{new_operator, operator};

const SETTINGS: &str = "
    $wgFileExtensions[] = 'svg';
    $wgDisableSearchUpdate = false;
    $wgGrantPermissions['basic']['unwatchedpages'] = true;";

const PAGES: [(&str, &str); 11] = [
    ("Template:Box", "box"),
    ("Pears", "#REDIRECT [[Pear]]"),
    ("Category:Fruit", "[[Category:Berries]]"),
    ("Category:Berries", "[[Category:Fruit]]"),
    ("Category:Alone", "x"),
    (
        "Pear",
        "Juicy. [[Tree]] {{Box}} {{Absent}} [[File:Pear.png]] https://orchard.example/a \
         {{DEFAULTSORT:Z}} [[Category:Fruit]] [[de:Birne]]",
    ),
    (
        "Plum",
        "Stone. [[Tree]] [[Pear]] [[Category:Fruit]] [[Category:Purple]]",
    ),
    ("Sloe", "Sour. [[Pears]] [[Category:Berries]]"),
    ("Talk:Pear", "{{Box}}"),
    ("Talk:Pear/Old", "Juicy."),
    ("Quince", "Plain. [[Plum]]"),
];

/// Options that work on an export too, each with the titles that it lists, in order.
const LISTS_ANYWHERE: &[(&str, &str)] = &[
    ("-page:plum -page:Pear -page:Plum", "Plum|Pear"),
    ("-cat:Fruit", "Pear|Plum"),
    ("-catr:Fruit", "Pear|Plum|Sloe"),
    ("-subcats:Fruit", "Category:Berries"),
    ("-subcatsr:Fruit", "Category:Berries|Category:Fruit"),
    ("-transcludes:Box", "Pear|Talk:Pear"),
    (
        "-prefixindex:Pear -ns:0,1",
        "Pear|Pears|Talk:Pear|Talk:Pear/Old",
    ),
    ("-start:P -until:Quince", "Pear|Plum|Quince"),
    ("-until:Category:Berries", "Category:Alone|Category:Berries"),
    ("-start -redirect", "Pears"),
    ("-ref:Pear", "Plum|Sloe"),
    ("-links:Sloe", "Pears"),
    ("-filelinks:Pear.png", "Pear"),
    ("-imagesused:Pear", "File:Pear.png"),
    (
        "-cat:Fruit -transcludes:Box -limit:3",
        "Pear|Plum|Talk:Pear",
    ),
    ("-catr:Fruit -grep:JUICY -grep:sour", "Pear|Sloe"),
    ("-catr:Fruit -grepnot:juicy -titleregex:not:^s", "Plum"),
    ("-prefixindex:Pear -redirect:false", "Pear"),
    ("-catr:Fruit -catfilter:Purple", "Plum"),
    ("-prefixindex:Talk: -subpage:0", "Talk:Pear"),
    ("-cat:Fruit -ref:Pear -intersect", "Plum"),
];

/// Options that need the wiki itself, likewise.
const LISTS_ON_THE_WIKI: &[(&str, &str)] = &[
    ("-pageid:1,3", "Main Page|Pears"),
    ("-cat:Fruit|Q", "Pear"),
    ("-search:Juicy -ns:1", "Talk:Pear/Old"),
    ("-weblink:orchard.example", "Pear"),
    ("-property:defaultsort", "Pear"),
    ("-usercontribs:Admin;2", "Quince|Talk:Pear/Old"),
    ("-recentchanges:3", "Quince|Talk:Pear/Old|Talk:Pear"),
    ("-recentchanges:0,60 -ns:10", "Template:Box"),
    ("-recentchanges:60,60 -ns:10", ""),
    ("-recentchanges:mw-new-redirect,5", "Pears"),
    ("-newpages:2", "Quince|Sloe"),
    ("-newimages", "File:Unused.svg"),
    ("-logevents:create,Admin -limit:2", "Quince|Talk:Pear/Old"),
    ("-logevents:create,,20100101", ""),
    ("-random:5 -ns:10", "Template:Box"),
    ("-randomredirect:1", "Pears"),
    ("-querypage:Listredirects", "Pears"),
    ("-uncat", "Main Page|Quince"),
    ("-uncatcat", "Category:Alone"),
    ("-uncatfiles", "File:Unused.svg"),
    ("-unusedfiles", "File:Unused.svg"),
    ("-lonelypages -titleregex:^[QS]", "Quince|Sloe"),
    ("-unwatched:1", "Main Page"),
    ("-withoutinterwiki -titleregex:^P", "Plum"),
    ("-wantedpages:1", "Tree"),
    ("-wantedcategories -titleregexnot:broken", "Category:Purple"),
    ("-wantedfiles", "File:Pear.png"),
    ("-wantedtemplates", "Template:Absent"),
];

/// Returns the titles that `listpages` prints with these options, with `|` between them.
fn listed(operator: &Operator, options: &str) -> String {
    let output = operator.run_line(&format!("listpages -format:{{page.loc_title}} {options}"));
    output.expect(0, &[]);
    output.stdout.lines().collect::<Vec<_>>().join("|")
}

fn sorted(titles: &str) -> Vec<&str> {
    let mut titles: Vec<&str> = titles.split('|').collect();
    titles.sort_unstable();
    titles
}

fn wiki_with_every_kind_of_page() -> Wiki {
    let wiki = Wiki::start(&Setup::with_php(SETTINGS));
    for (title, text) in PAGES {
        wiki.save(title, text);
    }
    let svg = r#"<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>"#;
    wiki.upload("Unused.svg", svg.as_bytes(), "A picture.");
    // The upload is not to count among the newest changes, creations and contributions.
    wiki.sql(
        "DELETE FROM recentchanges WHERE rc_namespace = 6;
         DELETE FROM logging WHERE log_namespace = 6 AND log_type = 'create';
         UPDATE revision
         SET rev_actor = (SELECT actor_id FROM actor WHERE actor_name = 'MediaWiki default')
         WHERE rev_page IN (SELECT page_id FROM page WHERE page_namespace = 6)",
    );
    wiki
}

#[test]
fn every_generator_lists_its_pages() {
    let wiki = wiki_with_every_kind_of_page();
    let operator = operator(&wiki);
    let mut wrong = Vec::new();
    for &(options, expected) in LISTS_ANYWHERE.iter().chain(LISTS_ON_THE_WIKI) {
        // `-grepnot` has the texts read, so both ways of listing are tried.
        for options in [options, &format!(r"{options} -grepnot:^\x01")] {
            let found = listed(&operator, options);
            if found != expected {
                wrong.push(format!("{options}: {found}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
    operator
        .run_line("listpages -pageid:999|1")
        .expect(1, &["no page has the id 999", "Main Page"]);
}

#[test]
fn an_export_lists_the_same_pages_in_its_own_order() {
    let wiki = wiki_with_every_kind_of_page();
    let operator = operator(&wiki);
    operator.write("wiki.xml", wiki.dump(Dump::Current));
    for (options, expected) in LISTS_ANYWHERE {
        let found = listed(&operator, &format!("{options} -offline:wiki.xml"));
        assert_eq!(sorted(&found), sorted(expected), "{options}");
    }
    operator
        .run_line("listpages -search:x -offline:wiki.xml")
        .expect(2, &["cannot be had from an export"]);
}

fn is_in_a_list(flag: &str) -> bool {
    let mut lists = LISTS_ANYWHERE.iter().chain(LISTS_ON_THE_WIKI);
    lists.any(|(options, _)| options.split([' ', ':']).any(|word| word == flag))
}

#[test]
fn the_lists_lack_only_the_generators_that_have_tests_of_their_own() {
    let help = new_operator().run(&["listpages", "-help"]).stdout;
    let (_, generators) = help.split_once("Generators:").unwrap();
    let mut lacking = Vec::new();
    for line in generators.lines().filter(|line| line.starts_with("  -")) {
        let flag = line.trim().split([':', '[', ' ', ',']).next().unwrap();
        if !is_in_a_list(flag) {
            lacking.push(flag);
        }
    }
    assert_eq!(
        lacking.join(" "),
        "-file -url -xml -liverecentchanges -xmlstart -shard"
    );
}

#[test]
fn scripts_pipe_and_a_url_gets_no_credentials() {
    let wiki = Wiki::with_pages(&PAGES);
    let operator = operator(&wiki);
    let list = operator.run_line("listpages -format:{page.loc_title} -cat:Fruit");
    operator
        .answer(&["add_text", "-file:-", "-text:x", "-always"], &list.stdout)
        .expect(0, &["2 saved"]);

    let server = Proxy::start();
    server.handle(|_| Some(Reply::new(200, &[], "* [[sloe]]")));
    let option = format!("-url:http://127.0.0.1:{}/list", server.port);
    assert_eq!(listed(&operator, &option), "Sloe");
    assert!(!server.take_requests()[0].headers.contains_key("cookie"));
}

#[test]
fn live_changes_come_as_they_are_made() {
    let wiki = Wiki::with_pages(&PAGES[..2]);
    wiki.intercept_nth(
        1,
        |request| request.get("rcdir") == "newer",
        |request, admin| {
            admin.save("Fresh", "One.");
            admin.save("Fresh", "Two.");
            Some(admin.forward(request))
        },
    );
    let found = listed(&operator(&wiki), "-liverecentchanges:2");
    assert_eq!(found, "Fresh|Fresh");
}

#[test]
fn listpages_prints_saves_and_puts() {
    let wiki = Wiki::with_pages(&[("A/b", "Café"), ("A b", "Two"), ("Talk:A", "Ж")]);
    let operator = operator(&wiki);
    let with_text = operator.run_line("listpages -page:Talk:A -get");
    assert_eq!(with_text.stdout, "   1 A\nЖ\n");
    let in_german = operator.run_line("listpages -page:Talk:A -format:7 -outputlang:de");
    let columns: Vec<&str> = in_german.stdout.split_whitespace().collect();
    assert_eq!(columns, ["1", "Talk:A", "Diskussion:A"]);

    let saved = operator.run_line("listpages -prefixindex:A -save:texts -notitle");
    assert_eq!(saved.stdout, "");
    assert_eq!(operator.read("texts/A_b"), "Café");
    assert_eq!(operator.read("texts/A_b~2"), "Two");
    operator
        .run_line("listpages -page:A/b -page:Talk:A -save:old -encode:latin-1")
        .expect(1, &["Talk:A: it has characters that windows-1252 lacks"]);
    assert_eq!(fs::read(operator.path("old/A_b")).unwrap(), b"Caf\xE9");

    operator
        .run_line("listpages -prefixindex:A -format:4 -tofile:list.txt -put:List -always")
        .expect(0, &["1 saved"]);
    assert_eq!(operator.read("list.txt"), "[[A/b]]\n[[A b]]\n");
    assert_eq!(wiki.text("List").unwrap(), "[[A/b]]\n[[A b]]");
    operator
        .run_line("listpages -page:A -put:List -always")
        .expect(2, &["-overwrite"]);
    operator
        .run_line("listpages -page:A -put:List -always -overwrite -summary:New")
        .expect(0, &["1 saved"]);
}
