//! Random talk pages, a random failure at a random write, and a second run.

use std::fmt::Write;
use std::ops::Range;

use fastrand::Rng;
use rwb_harness::{Operator, Output, Reply, Request, Session, Wiki};

use crate::support::{count_simulated_writes, operator, talk_page, with_bot_password};

const MISZABOT: &str = "User:MiszaBot/config";
const CLUEBOT: &str = "User:ClueBot III/ArchiveThis";
const SPAM: &str = "https://spam.example/";
const FOOTER: &str = "[[Category:Boards]]";

/// The first two are old, then comes none at all, and the last is in the future.
const SIGNATURES: [&str; 4] = [
    "10:00, 5 March 2019 (UTC)",
    "10:00, 5 March 2020 (UTC)",
    "",
    "10:00, 5 March 2090 (UTC)",
];
const THREAD_ENDINGS: [&str; 5] = [
    "",
    "\n",
    "=== Aside ===\n",
    "<pre>\n== Sample ==\n</pre>\n",
    "{{Quote|\n== Draft ==\n}}\n",
];

/// What happens at one write of the first run.
#[derive(Clone, Copy, Debug, PartialEq)]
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

/// One talk page, and the failure that archiving it meets.
struct Round {
    random: Rng,
    failure: Failure,
    title: String,
    threads: String,
    /// The line that marks each thread.
    marks: Vec<String>,
}

impl Round {
    /// Makes up some threads. Some are unsigned, and some stand twice.
    fn new(seed: usize) -> Self {
        let mut round = Self {
            random: Rng::with_seed(seed as u64),
            failure: FAILURES[seed % FAILURES.len()],
            title: format!("Talk:Board {seed}"),
            threads: String::new(),
            marks: Vec::new(),
        };
        for number in 0..round.random.usize(3..8) {
            round.add_thread(number);
        }
        round
    }

    fn add_thread(&mut self, number: usize) {
        // The first two threads are always due.
        let choices = if number < 2 { 2 } else { SIGNATURES.len() };
        let signature = self.pick(&SIGNATURES[..choices]);
        let has_spam = self.failure == Failure::Blacklist && number == 1;
        let link = if has_spam { SPAM } else { "" };
        let mark = format!("MARK{number}. {link}{signature}.");
        let ending = self.pick(&THREAD_ENDINGS);
        let copies = if self.random.u8(..4) == 0 { 2 } else { 1 };
        for _ in 0..copies {
            write!(self.threads, "== Topic ==\n{mark}\n{ending}").unwrap();
            self.marks.push(mark.clone());
        }
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.random.usize(..choices.len())]
    }

    fn page_for_miszabot(&mut self) -> String {
        let name = self.pick(&["%(counter)d", "%(year)d", "%(year)d/%(counter)d"]);
        let size = self.random.u8(1..4);
        let left = self.random.u8(..3);
        let Self { title, threads, .. } = self;
        let settings =
            format!("|archive={title}/{name}|maxarchivesize={size}T|minthreadsleft={left}");
        talk_page(title, &settings, &format!("{threads}{FOOTER}"))
    }

    fn page_for_cluebot(&mut self) -> String {
        let name = self.pick(&["%%i", "Y", "Y/%%i"]);
        let left = self.random.u8(..3);
        let Self { title, threads, .. } = self;
        let settings =
            format!("archiveprefix={title}/|format={name}|age=720|minkeepthreads={left}");
        format!("{{{{{CLUEBOT}|{settings}}}}}\n{threads}{FOOTER}")
    }

    /// Runs archivebot into the failure and then again, and checks what is left.
    fn play(&mut self, wiki: &Wiki, operator: &Operator) {
        let page = format!("-page:{}", self.title);
        let arguments = ["archivebot", MISZABOT, CLUEBOT, &page];
        let writes = count_simulated_writes(operator, &arguments);
        let failure = self.failure;
        let title = self.title.clone();
        let victim = operator.clone();
        wiki.intercept_nth(
            self.random.usize(..writes),
            Request::is_write,
            move |request, admin| inject(failure, &title, request, admin, &victim),
        );
        let first = operator.run(&arguments);
        wiki.behave();
        if failure == Failure::KillAfterThenAnswer {
            answer_first_thread(wiki, &self.title);
        }
        let second = operator.run(&arguments);
        self.check(wiki, &first, &second);
    }

    fn check(&self, wiki: &Wiki, first: &Output, second: &Output) {
        let Self { failure, title, .. } = self;
        let mut pages = wiki.pages();
        pages.retain(|name, _| name == title || name.starts_with(&format!("{title}/")));
        let story = format!("{failure:?}\n{}{}{pages:#?}", first.stderr, second.stderr);
        let all: String = pages.values().map(String::as_str).collect();
        let page = &pages[title];

        for mark in &self.marks {
            let copies = self.marks.iter().filter(|other| *other == mark).count();
            assert_eq!(all.matches(mark).count(), copies, "{mark} after {story}");
        }
        let threads = all.matches("== Topic ==\nMARK").count();
        assert_eq!(threads, self.marks.len(), "{story}");
        let answers_in_place = page.matches(".\n:ANSWER").count();
        assert_eq!(all.matches(":ANSWER").count(), answers_in_place, "{story}");
        let notices = usize::from(*failure == Failure::EditTheSamePage);
        assert_eq!(all.matches("NOTICE").count(), notices, "{story}");
        assert!(page.ends_with(FOOTER), "{story}");
        if !matches!(failure, Failure::Protect | Failure::Blacklist) {
            assert_eq!(second.status, Some(0), "{story}");
        }
    }
}

/// Answers the first thread that is still on the page, if any is.
fn answer_first_thread(admin: &Session, title: &str) {
    let mut text = admin.text(title).unwrap();
    if let Some(start) = text.find("MARK")
        && let Some(length) = text[start..].find('\n')
    {
        text.insert_str(start + length, "\n:ANSWER ~~~~");
        admin.save(title, &text);
    }
}

fn protect(admin: &Session, title: &str) {
    let protections = match admin.text(title) {
        Some(_) => "edit=sysop",
        None => "create=sysop",
    };
    admin.api(&[
        ("action", "protect"),
        ("title", title),
        ("protections", protections),
    ]);
}

fn inject(
    failure: Failure,
    talk_page: &str,
    request: &Request,
    admin: &Session,
    operator: &Operator,
) -> Option<Reply> {
    let written = request.get("title");
    match failure {
        Failure::KillBefore => {
            operator.kill();
            return None;
        }
        Failure::KillAfter | Failure::KillAfterThenAnswer => {
            admin.forward(request);
            operator.kill();
            return None;
        }
        Failure::LostReply => {
            admin.forward(request);
            return None;
        }
        Failure::Answer => answer_first_thread(admin, talk_page),
        Failure::EditTheSamePage => admin.edit(&written, &[("prependtext", "NOTICE\n")]),
        Failure::Protect => protect(admin, &written),
        // The wiki refuses the thread with the link by itself.
        Failure::Blacklist => {}
    }
    Some(admin.forward(request))
}

/// Plays a round for each seed, on talk pages that `page_for` writes.
fn play_rounds(seeds: Range<usize>, page_for: fn(&mut Round) -> String) {
    let wiki = Wiki::with_pages(&[]);
    let mut rounds: Vec<Round> = seeds.map(Round::new).collect();
    for round in &mut rounds {
        let text = page_for(round);
        wiki.save(&round.title, &text);
    }
    // So the history dates the unsigned threads as old.
    wiki.sql("UPDATE revision SET rev_timestamp = '20210101000000'");
    wiki.save("MediaWiki:Spam-blacklist", r"spam\.example");

    // One may delete what it has to take back. The other may not, and protection stops it.
    let privileged = with_bot_password(&operator(&wiki), "app");
    let plain = with_bot_password(&operator(&wiki), "plain");
    for mut round in rounds {
        if round.failure == Failure::Protect || round.random.bool() {
            round.play(&wiki, &plain);
        } else {
            round.play(&wiki, &privileged);
        }
    }
}

#[test]
fn every_thread_ends_in_one_place_with_miszabots_settings() {
    play_rounds(0..24, Round::page_for_miszabot);
}

#[test]
fn every_thread_ends_in_one_place_with_cluebots_settings() {
    play_rounds(24..48, Round::page_for_cluebot);
}
