//! A fault at each write in turn, a second run, and an undo of both; and the stored formats.

use std::collections::BTreeMap;

use fastrand::Rng;
use rwb_harness::{Operator, Request, Wiki};

use crate::{board, in_repository, old_thread, operator};

/// Stands first on every page, so that the other editor's change touches no line that the bot changes.
const LEAD: &str = "Lead.\n\nMore.\n\n";
const NOTICE: &str = "NOTICE\n";

#[derive(Clone, Copy, Debug)]
enum Fault {
    KillBefore,
    KillAfter,
    LostReply,
    Conflict,
}

fn without_notices(pages: BTreeMap<String, String>) -> BTreeMap<String, String> {
    pages
        .into_iter()
        .map(|(title, text)| (title, text.replace(NOTICE, "")))
        .collect()
}

/// `prepare` makes the pages for one trial under a name of its own, and gives the job's arguments.
fn try_each_fault(
    prepare: impl Fn(&Wiki, &Operator, &str) -> Vec<String>,
    check: impl Fn(&BTreeMap<String, String>, &str) -> bool,
) {
    let (wiki, mut random) = (Wiki::with_pages(&[]), Rng::with_seed(1));
    let (mut trial, mut write, mut writes) = (0, 0, 1);
    while write < writes {
        let kill = if random.bool() {
            Fault::KillBefore
        } else {
            Fault::KillAfter
        };
        for fault in [kill, Fault::LostReply, Fault::Conflict] {
            trial += 1;
            let (operator, name) = (operator(&wiki), format!("Trial {trial}"));
            let arguments = prepare(&wiki, &operator, &name);
            let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
            writes = operator
                .run(&[&arguments[..], &["-simulate"]].concat())
                .stderr
                .matches("\nSummary: ")
                .count();
            let (before, victim) = (without_notices(wiki.pages()), operator.clone());
            wiki.intercept_nth(write, Request::is_write, move |request, admin| {
                // Only an edit to a page that exists has a base revision to conflict with.
                let title = Some(request.get("title"))
                    .filter(|title| request.get("action") == "edit" && admin.text(title).is_some());
                if let (Fault::Conflict, Some(title)) = (fault, title) {
                    admin.edit(&title, &[("prependtext", NOTICE)]);
                }
                let reply = (!matches!(fault, Fault::KillBefore)).then(|| admin.forward(request));
                if matches!(fault, Fault::KillBefore | Fault::KillAfter) {
                    victim.kill();
                }
                reply.filter(|_| matches!(fault, Fault::Conflict))
            });
            let first = operator.run(&arguments);
            wiki.behave();
            let second = operator.run(&arguments);
            let after = wiki.pages();
            let mut story = format!(
                "{fault:?} at write {write}\n{}{}",
                first.stderr, second.stderr
            );
            assert!(
                second.status == Some(0) && check(&after, &name),
                "{story}{after:#?}"
            );

            for run in operator
                .run(&["runs"])
                .stdout
                .lines()
                .filter_map(|line| line.split(' ').next())
            {
                let undo = operator.run(&["undo", run, "-always"]);
                story += &undo.stderr;
                assert_eq!(undo.status, Some(0), "{story}");
            }
            let notices = |pages: &BTreeMap<String, String>| {
                pages.values().filter(|text| text.contains(NOTICE)).count()
            };
            let undone = wiki.pages();
            assert_eq!(notices(&undone), notices(&after), "{story}");
            assert_eq!(without_notices(undone), before, "{story}");
        }
        write += 1;
    }
    assert!(writes >= 3);
}

#[test]
fn archiving_survives_a_fault_at_each_write_and_is_undone() {
    let prepare = |wiki: &Wiki, _: &Operator, name: &str| {
        let threads: String = ["A", "B", "C"]
            .map(|mark| old_thread(&format!("{name}{mark}")))
            .concat();
        wiki.save(
            name,
            &format!(
                "{LEAD}{}== New ==\nStays. ~~~~",
                board(name, "|maxarchivesize=2T", &threads)
            ),
        );
        wiki.save(&format!("{name}/1"), &format!("{LEAD}== Earlier ==\nText."));
        vec!["archivebot".into(), format!("-page::{name}")]
    };
    try_each_fault(prepare, |pages, name| {
        let places = |mark: &str| {
            pages
                .iter()
                .flat_map(|(title, text)| {
                    text.matches(&format!("{name}{mark}"))
                        .map(|_| title.replace(name, ""))
                        .collect::<Vec<_>>()
                })
                .collect::<Vec<_>>()
        };
        ["A", "B", "C"].map(places) == [["/1"], ["/2"], ["/2"]]
    });
}

#[test]
fn a_batch_of_category_moves_survives_a_fault_at_each_write_and_is_undone() {
    let prepare = |wiki: &Wiki, operator: &Operator, name: &str| {
        for (title, text) in [
            ("Category:@ A", "About A."),
            ("Category talk:@ A", "Chat."),
            ("Category:@ B", "About B."),
            ("@ one", "[[Category:@ A|key]]\n[[Category:@ B]]"),
            ("@ two", "[[Category:@ B]]"),
        ] {
            wiki.save(
                &title.replace('@', name),
                &format!("{LEAD}{}", text.replace('@', name)),
            );
        }
        operator.write("moves.txt", "@ A\t@ X\n@ B\t@ Y".replace('@', name));
        ["category", "move", "-pairsfile:moves.txt", "-batch"]
            .map(String::from)
            .into()
    };
    try_each_fault(prepare, |pages, name| {
        let ours = pages
            .iter()
            .filter(|(title, _)| title.contains(&format!("{name} ")));
        let found: Vec<String> = ours
            .map(|(title, text)| {
                format!("{title}={}", text.replace(NOTICE, "").replace(LEAD, "")).replace(name, "@")
            })
            .collect();
        found
            == [
                "Category talk:@ X=Chat.",
                "Category:@ X=About A.",
                "Category:@ Y=About B.",
                "@ one=[[Category:@ X]]\n[[Category:@ Y]]",
                "@ two=[[Category:@ Y]]",
            ]
    });
}

#[test]
fn an_unfinished_run_is_not_undone_alone_once_a_later_one_relies_on_it() {
    let wiki = crate::wiki_with_one_thread();
    let operator = operator(&wiki);
    let victim = operator.clone();
    wiki.intercept_nth(0, crate::edit_of("T/1"), move |request, admin| {
        admin.forward(request);
        victim.kill();
        None
    });
    operator.run(&["archivebot"]);
    operator.run(&["archivebot"]).expect(0, &["1 saved"]);
    let runs = operator.run(&["runs"]).stdout;
    let first = runs
        .lines()
        .find(|line| line.ends_with("(unfinished)"))
        .unwrap()
        .split(' ')
        .next()
        .unwrap();
    operator
        .run(&["undo", first, "-always"])
        .expect(1, &["not back where it came from"]);
    assert_eq!(crate::places(&wiki, "OLD"), ["T/1"]);
}

fn fixture(name: &str, wiki: &Wiki) -> String {
    let text = std::fs::read_to_string(in_repository(&format!("tests/fixtures/{name}"))).unwrap();
    text.replace("https://wiki.example/", &wiki.url().replace("api.php", ""))
}

#[test]
fn the_first_version_of_a_plan_is_applied_and_a_doubtful_one_is_refused() {
    let wiki = Wiki::with_pages(&[("Pear", "A fruit."), ("Category:US", "A country.")]);
    let (operator, plan) = (operator(&wiki), fixture("plan-1.jsonl", &wiki));
    for (text, cause) in [
        (
            plan.replace("127.0.0.1", "elsewhere.example"),
            "bad.plan is a plan for Orchard at http://elsewhere.example",
        ),
        (
            plan.replace("\"rwb_plan\":1", "\"rwb_plan\":2"),
            "bad.plan is a plan of version 2",
        ),
        (
            plan.replace("{\"end\":{}}\n", ""),
            "bad.plan:9: the plan is damaged",
        ),
        (
            plan.replace("\"delete\"", "\"burn\""),
            "bad.plan:4: the plan is damaged",
        ),
        ("Pear\n".to_owned(), "bad.plan is not a plan"),
    ] {
        operator.write("bad.plan", text);
        operator
            .run(&["apply", "bad.plan", "-always"])
            .expect(2, &[cause]);
    }
    operator.write(
        "good.plan",
        format!("\u{FEFF}{}", plan.replace('\n', "\r\n\r\n")),
    );
    operator
        .run(&["apply", "good.plan", "-always"])
        .expect(0, &["4 saved, 3 skipped", "its email may have been sent"]);
    assert_eq!(
        [wiki.text("Pear"), wiki.text("Category:US")],
        [Some("A ripe fruit.\n{{Stub}}".into()), None]
    );
}

#[test]
fn the_first_version_of_a_journal_is_undone_even_with_its_last_line_cut() {
    let wiki = Wiki::with_pages(&[("Pear", "A fruit."), ("Pear", "A fruit.\n{{Stub}}")]);
    let operator = operator(&wiki);
    operator.write(
        ".local/state/rwb/runs/old.jsonl",
        fixture("journal-1.jsonl", &wiki).trim_end_matches(['}', '\n']),
    );
    operator
        .run(&["runs", "old", "-report:old.html"])
        .expect(0, &["1 writes", "unfinished"]);
    assert!(operator.read("old.html").contains("<ins>{{Stub}}"));
    operator.run(&["runs", "-json"]).expect(
        0,
        &[r#""event":"run""#, r#""name":"old""#, r#""finished":false"#],
    );
    operator
        .run(&["undo", "old", "-always"])
        .expect(0, &["1 saved"]);
    assert_eq!(wiki.text("Pear").unwrap(), "A fruit.");
}
