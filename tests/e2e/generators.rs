//! Every generator and filter, on one wiki and on its export.

use rwb_harness::{Operator, Proxy, Reply, Setup, Wiki};

use crate::operator;

const PAGES: [(&str, &str); 11] = [
    ("Template:Box", "box"),
    ("Pears", "#REDIRECT [[Pear]]"),
    ("Category:Fruit", "[[Category:Berries]]"),
    ("Category:Berries", "[[Category:Fruit]]"),
    ("Category:Alone", "x"),
    (
        "Pear",
        "Juicy. [[Tree]] {{Box}} {{Absent}} [[File:Pear.png]] https://orchard.example/a {{DEFAULTSORT:Z}} [[Category:Fruit]] [[de:Birne]]",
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

/// Options, the titles in order, and whether an export can give them too.
const LISTS: &[(&str, &str, bool)] = &[
    ("-page:plum -page:Pear -page:Plum", "Plum|Pear", true),
    ("-pageid:1,3", "Main Page|Pears", false),
    ("-cat:Fruit", "Pear|Plum", true),
    ("-cat:Fruit|Q", "Pear", false),
    ("-catr:Fruit", "Pear|Plum|Sloe", true),
    ("-subcats:Fruit", "Category:Berries", true),
    ("-subcatsr:Fruit", "Category:Berries|Category:Fruit", true),
    ("-transcludes:Box", "Pear|Talk:Pear", true),
    (
        "-prefixindex:Pear -ns:0,1",
        "Pear|Pears|Talk:Pear|Talk:Pear/Old",
        true,
    ),
    ("-start:P -until:Quince", "Pear|Plum|Quince", true),
    (
        "-until:Category:Berries",
        "Category:Alone|Category:Berries",
        true,
    ),
    ("-start -redirect", "Pears", true),
    ("-ref:Pear", "Plum|Sloe", true),
    ("-links:Sloe", "Pears", true),
    ("-filelinks:Pear.png", "Pear", true),
    ("-imagesused:Pear", "File:Pear.png", true),
    ("-search:Juicy -ns:1", "Talk:Pear/Old", false),
    ("-weblink:orchard.example", "Pear", false),
    ("-property:defaultsort", "Pear", false),
    ("-usercontribs:Admin;2", "Quince|Talk:Pear/Old", false),
    ("-recentchanges:3", "Quince|Talk:Pear/Old|Talk:Pear", false),
    ("-recentchanges:0,60 -ns:10", "Template:Box", false),
    ("-recentchanges:60,60 -ns:10", "", false),
    ("-recentchanges:mw-new-redirect,5", "Pears", false),
    ("-newpages:2", "Quince|Sloe", false),
    ("-newimages", "File:Unused.svg", false),
    (
        "-logevents:create,Admin -limit:2",
        "Quince|Talk:Pear/Old",
        false,
    ),
    ("-logevents:create,,20100101", "", false),
    ("-random:5 -ns:10", "Template:Box", false),
    ("-randomredirect:1", "Pears", false),
    ("-querypage:Listredirects", "Pears", false),
    ("-uncat", "Main Page|Quince", false),
    ("-uncatcat", "Category:Alone", false),
    ("-uncatfiles", "File:Unused.svg", false),
    ("-unusedfiles", "File:Unused.svg", false),
    ("-lonelypages -titleregex:^[QS]", "Quince|Sloe", false),
    ("-unwatched:1", "Main Page", false),
    ("-withoutinterwiki -titleregex:^P", "Plum", false),
    ("-wantedpages:1", "Tree", false),
    (
        "-wantedcategories -titleregexnot:broken",
        "Category:Purple",
        false,
    ),
    ("-wantedfiles", "File:Pear.png", false),
    ("-wantedtemplates", "Template:Absent", false),
    (
        "-cat:Fruit -transcludes:Box -limit:3",
        "Pear|Plum|Talk:Pear",
        true,
    ),
    ("-catr:Fruit -grep:JUICY -grep:sour", "Pear|Sloe", true),
    (
        "-catr:Fruit -grepnot:juicy -titleregex:not:^s",
        "Plum",
        true,
    ),
    ("-prefixindex:Pear -redirect:false", "Pear", true),
    ("-catr:Fruit -catfilter:Purple", "Plum", true),
    ("-prefixindex:Talk: -subpage:0", "Talk:Pear", true),
    ("-cat:Fruit -ref:Pear -intersect", "Plum", true),
];

fn listed(operator: &Operator, options: &str) -> String {
    let output = operator.run(
        &[
            &["listpages", "-format:{page.loc_title}"],
            &options.split(' ').collect::<Vec<_>>()[..],
        ]
        .concat(),
    );
    output.expect(0, &[]);
    output.stdout.lines().collect::<Vec<_>>().join("|")
}

#[test]
fn every_generator_lists_its_pages() {
    let php = "$wgFileExtensions[] = 'svg'; $wgDisableSearchUpdate = false; $wgGrantPermissions['basic']['unwatchedpages'] = true;";
    let wiki = Wiki::start(&Setup {
        php: php.into(),
        ..Setup::default()
    });
    let operator = operator(&wiki);
    for (title, text) in PAGES {
        wiki.save(title, text);
    }
    operator.write(
        "files/Unused.svg",
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>"#,
    );
    wiki.maintain(
        "importImages.php",
        &[operator.path("files").to_str().unwrap()],
    );
    wiki.sql("DELETE FROM recentchanges WHERE rc_namespace = 6");
    operator.write(
        "wiki.xml",
        wiki.maintain("dumpBackup.php", &["--current", "--quiet"]),
    );
    let mut wrong = Vec::new();
    for &(options, expected, is_in_export) in LISTS {
        // `-grepnot` has the texts read, so both ways of listing are tried.
        for more in ["", " -grepnot:^\\x01", " -offline:wiki.xml"]
            .into_iter()
            .take(2 + usize::from(is_in_export))
        {
            let found = listed(&operator, &format!("{options}{more}"));
            // An export lists in its own order.
            let parts = |list: &str| {
                list.split('|')
                    .map(String::from)
                    .collect::<std::collections::BTreeSet<_>>()
            };
            let is_right = found == expected
                || (more.contains("offline")
                    && found.len() == expected.len()
                    && parts(&found) == parts(expected));
            wrong.extend((!is_right).then(|| format!("{options}{more}: {found}")));
        }
    }
    assert_eq!(wrong, [""; 0]);

    let help = operator.run(&["listpages", "-help"]).stdout;
    let flags = help
        .split("Generators:")
        .nth(1)
        .unwrap()
        .lines()
        .filter_map(|line| line.strip_prefix("  -")?.split([':', '[', ' ', ',']).next());
    let is_tested = |flag: &&str| {
        LISTS.iter().any(|(options, ..)| {
            options
                .split([' ', ':'])
                .any(|word| word.strip_prefix('-') == Some(flag))
        })
    };
    assert_eq!(
        flags.filter(|flag| !is_tested(flag)).collect::<Vec<_>>(),
        [
            "file",
            "url",
            "xml",
            "liverecentchanges",
            "xmlstart",
            "shard"
        ]
    );
    operator
        .run(&["listpages", "-search:x", "-offline:wiki.xml"])
        .expect(2, &["cannot be had from an export"]);
    operator
        .run(&["listpages", "-pageid:999|1"])
        .expect(1, &["no page has the id 999", "Main Page"]);
}

#[test]
fn scripts_pipe_and_a_url_gets_no_credentials() {
    let (wiki, server) = (Wiki::with_pages(&PAGES), Proxy::start());
    let operator = operator(&wiki);
    let titles = operator
        .run(&["listpages", "-format:{page.loc_title}", "-cat:Fruit"])
        .stdout;
    operator
        .answer(&["add_text", "-file:-", "-text:x", "-always"], &titles)
        .expect(0, &["2 saved"]);

    server.handle(|_| Some(Reply::new(200, &[], "* [[sloe]]")));
    assert_eq!(
        listed(
            &operator,
            &format!("-url:http://127.0.0.1:{}/list", server.port)
        ),
        "Sloe"
    );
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
    assert_eq!(
        listed(&operator(&wiki), "-liverecentchanges:2"),
        "Fresh|Fresh"
    );
}

#[test]
fn listpages_prints_saves_and_puts() {
    let wiki = Wiki::with_pages(&[("A/b", "Café"), ("A b", "Two"), ("Talk:A", "Ж")]);
    let operator = operator(&wiki);
    let run = |options: &str| {
        operator.run(&[&["listpages"], &options.split(' ').collect::<Vec<_>>()[..]].concat())
    };
    assert_eq!(run("-page:Talk:A -get").stdout, "   1 A\nЖ\n");
    assert_eq!(
        run("-page:Talk:A -format:7 -outputlang:de")
            .stdout
            .split_whitespace()
            .collect::<Vec<_>>(),
        ["1", "Talk:A", "Diskussion:A"]
    );
    assert_eq!(run("-prefixindex:A -save:texts -notitle").stdout, "");
    assert_eq!(
        [operator.read("texts/A_b"), operator.read("texts/A_b~2")],
        ["Café", "Two"]
    );
    run("-page:A/b -page:Talk:A -save:old -encode:latin-1")
        .expect(1, &["Talk:A: it has characters that windows-1252 lacks"]);
    assert_eq!(std::fs::read(operator.path("old/A_b")).unwrap(), b"Caf\xE9");
    run("-prefixindex:A -format:4 -tofile:list.txt -put:List -always").expect(0, &["1 saved"]);
    assert_eq!(
        (operator.read("list.txt"), wiki.text("List").unwrap()),
        ("[[A/b]]\n[[A b]]\n".into(), "[[A/b]]\n[[A b]]".into())
    );
    run("-page:A -put:List -always").expect(2, &["-overwrite"]);
    run("-page:A -put:List -always -overwrite -summary:New").expect(0, &["1 saved"]);
}
