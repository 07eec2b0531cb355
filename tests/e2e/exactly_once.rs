//! Random talk pages, a random failure at a random write, and a second run.

use std::fmt::Write;

use fastrand::Rng;
use rwb_harness::{Operator, Reply, Request, Session, Wiki};

use crate::{board, operator};

const ROUNDS: u64 = 48;
const CLUEBOT: &str = "User:ClueBot III/ArchiveThis";
const SPAM: &str = "https://spam.example/";

#[derive(Clone, Copy, Debug)]
enum Failure {
    KillBefore,
    KillAfter,
    KillAfterThenAnswer,
    LostReply,
    Answer,
    EditTheSamePage,
    Protect,
    Blacklist,
}

const FAILURES: [Failure; 8] = [
    Failure::KillBefore,
    Failure::KillAfter,
    Failure::KillAfterThenAnswer,
    Failure::LostReply,
    Failure::Answer,
    Failure::EditTheSamePage,
    Failure::Protect,
    Failure::Blacklist,
];

/// The page's text, and the line that marks each thread. Some threads are unsigned, and some stand twice.
fn random_board(
    title: &str,
    random: &mut Rng,
    has_spam: bool,
    is_cluebots: bool,
) -> (String, Vec<String>) {
    let (mut threads, mut marks) = (String::new(), Vec::new());
    for number in 0..random.usize(3..8) {
        let signature = [
            "10:00, 5 March 2019 (UTC)",
            "10:00, 5 March 2020 (UTC)",
            "",
            "10:00, 5 March 2090 (UTC)",
        ][random.usize(..if number < 2 { 2 } else { 4 })];
        let mark = format!(
            "MARK{number}. {}{signature}.",
            if has_spam && number == 1 { SPAM } else { "" }
        );
        let tail = [
            "",
            "\n",
            "=== Aside ===\n",
            "<pre>\n== Sample ==\n</pre>\n",
            "{{Quote|\n== Draft ==\n}}\n",
        ][random.usize(..5)];
        for _ in 0..if random.u8(..4) == 0 { 2 } else { 1 } {
            write!(threads, "== Topic ==\n{mark}\n{tail}").unwrap();
            marks.push(mark.clone());
        }
    }
    if is_cluebots {
        let (format, left) = (["%%i", "Y", "Y/%%i"][random.usize(..3)], random.u8(..3));
        let settings = format!(
            "{CLUEBOT}|archiveprefix={title}/|format={format}|age=720|minkeepthreads={left}"
        );
        return (
            format!("{{{{{settings}}}}}\n{threads}[[Category:Boards]]"),
            marks,
        );
    }
    let name = ["%(counter)d", "%(year)d", "%(year)d/%(counter)d"][random.usize(..3)];
    let settings = format!(
        "|archive={title}/{name}|maxarchivesize={}T|minthreadsleft={}",
        random.u8(1..4),
        random.u8(..3)
    );
    (
        board(title, &settings, &format!("{threads}[[Category:Boards]]")),
        marks,
    )
}

/// Answers the first thread that is still on the page.
fn answer(admin: &Session, title: &str) {
    let text = admin.text(title).unwrap();
    if let Some(end) = text
        .find("MARK")
        .and_then(|start| Some(start + text[start..].find('\n')?))
    {
        admin.save(
            title,
            &format!("{}\n:ANSWER ~~~~{}", &text[..end], &text[end..]),
        );
    }
}

fn inject(
    failure: Failure,
    title: &str,
    request: &Request,
    admin: &Session,
    operator: &Operator,
) -> Option<Reply> {
    match failure {
        Failure::KillBefore => operator.kill(),
        Failure::KillAfter | Failure::KillAfterThenAnswer => {
            admin.forward(request);
            operator.kill();
        }
        Failure::LostReply => drop(admin.forward(request)),
        Failure::Answer => answer(admin, title),
        Failure::EditTheSamePage => {
            admin.edit(&request.get("title"), &[("prependtext", "NOTICE\n")])
        }
        Failure::Protect => {
            let kind = if admin.text(&request.get("title")).is_some() {
                "edit=sysop"
            } else {
                "create=sysop"
            };
            admin.api(&[
                ("action", "protect"),
                ("title", &request.get("title")),
                ("protections", kind),
            ]);
        }
        Failure::Blacklist => {}
    }
    matches!(
        failure,
        Failure::Answer | Failure::EditTheSamePage | Failure::Protect | Failure::Blacklist
    )
    .then(|| admin.forward(request))
}

#[test]
fn every_thread_ends_in_one_place() {
    let wiki = Wiki::with_pages(&[]);
    let boards: Vec<_> = (0..ROUNDS)
        .zip(FAILURES.into_iter().cycle())
        .map(|(seed, failure)| {
            let (mut random, title) = (Rng::with_seed(seed), format!("Talk:Board {seed}"));
            let (text, marks) = random_board(
                &title,
                &mut random,
                matches!(failure, Failure::Blacklist),
                seed >= ROUNDS / 2,
            );
            wiki.save(&title, &text);
            (random, failure, title, marks)
        })
        .collect();
    // So the history dates the unsigned threads as old.
    wiki.sql("UPDATE revision SET rev_timestamp = '20210101000000'");
    wiki.save("MediaWiki:Spam-blacklist", r"spam\.example");
    // One account may delete what it has to take back. The other may not, and protection stops it.
    let operators = ["app", "plain"].map(|app| {
        operator(&wiki)
            .with("RWB_USERNAME", &format!("TidyBot@{app}"))
            .with("RWB_PASSWORD", rwb_harness::APP_PASSWORD)
    });

    for (mut random, failure, title, marks) in boards {
        let operator =
            operators[usize::from(matches!(failure, Failure::Protect) || random.bool())].clone();
        let page = format!("-page:{title}");
        let line = ["archivebot", "User:MiszaBot/config", CLUEBOT, &page];
        let writes = operator
            .run(&[&line[..], &["-simulate"]].concat())
            .stderr
            .matches("\nSummary: ")
            .count();
        let (victim, board) = (operator.clone(), title.clone());
        wiki.intercept_nth(
            random.usize(..writes),
            Request::is_write,
            move |request, admin| inject(failure, &board, request, admin, &victim),
        );
        let first = operator.run(&line);
        wiki.behave();
        if matches!(failure, Failure::KillAfterThenAnswer) {
            answer(&wiki, &title);
        }
        let second = operator.run(&line);

        let mut pages = wiki.pages();
        pages.retain(|name, _| *name == title || name.starts_with(&format!("{title}/")));
        let (all, story) = (
            pages.values().cloned().collect::<String>(),
            format!("{failure:?}\n{}{}{pages:#?}", first.stderr, second.stderr),
        );
        for mark in &marks {
            assert_eq!(
                all.matches(mark).count(),
                marks.iter().filter(|other| *other == mark).count(),
                "{mark} after {story}"
            );
        }
        assert_eq!(
            all.matches("== Topic ==\nMARK").count(),
            marks.len(),
            "{story}"
        );
        assert_eq!(
            all.matches(":ANSWER").count(),
            pages[&title].matches(".\n:ANSWER").count(),
            "{story}"
        );
        assert_eq!(
            all.matches("NOTICE").count(),
            usize::from(matches!(failure, Failure::EditTheSamePage)),
            "{story}"
        );
        assert!(pages[&title].ends_with("[[Category:Boards]]"), "{story}");
        assert!(
            second.status == Some(0) || matches!(failure, Failure::Protect | Failure::Blacklist),
            "{story}"
        );
    }
}
