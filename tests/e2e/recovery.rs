//! A fault at each write of a job in turn, a second run, and an undo of both.

use std::collections::BTreeMap;

use fastrand::Rng;
use rwb_harness::{Operator, Reply, Request, Session, Wiki};

use crate::support::{count_simulated_writes, old_thread, operator, talk_page};

/// Stands first on every page, so that another editor's change touches no line that the bot's does.
const LEAD: &str = "Lead.\n\nMore.\n\n";
/// What that editor puts before it.
const NOTICE: &str = "NOTICE\n";

/// The texts of a wiki's pages, by their titles.
type Pages = BTreeMap<String, String>;

/// What happens at one write of the first run.
#[derive(Clone, Copy, Debug)]
enum Fault {
    KillBefore,
    KillAfter,
    LostReply,
    Conflict,
}

/// A command that makes several writes.
struct Job {
    arguments: &'static [&'static str],
    /// Makes the pages and the files that the command works on.
    prepare: fn(&Wiki, &Operator),
    /// Tells whether the pages are as the command must leave them.
    is_done: fn(&Pages) -> bool,
}

const ARCHIVING: Job = Job {
    arguments: &["archivebot", "-page::T"],
    prepare: prepare_talk_page,
    is_done: is_archived,
};

const CATEGORY_MOVES: Job = Job {
    arguments: &["category", "move", "-pairsfile:moves.txt", "-batch"],
    prepare: prepare_categories,
    is_done: are_categories_moved,
};

fn prepare_talk_page(wiki: &Wiki, _: &Operator) {
    let threads = ["MARK1", "MARK2", "MARK3"].map(old_thread).concat();
    let page = talk_page("T", "|maxarchivesize=2T", &threads);
    wiki.save("T", &format!("{LEAD}{page}== New ==\nStays. ~~~~"));
    wiki.save("T/1", &format!("{LEAD}== Earlier ==\nText."));
}

fn is_archived(pages: &Pages) -> bool {
    let mut found = Vec::new();
    for (title, text) in pages {
        for (start, _) in text.match_indices("MARK") {
            found.push(format!("{} on {title}", &text[start..start + 5]));
        }
    }
    found.sort();
    found == ["MARK1 on T/1", "MARK2 on T/2", "MARK3 on T/2"]
}

fn prepare_categories(wiki: &Wiki, operator: &Operator) {
    for (title, text) in [
        ("Category:A", "About A."),
        ("Category talk:A", "Chat."),
        ("Category:B", "About B."),
        ("One", "[[Category:A|key]]\n[[Category:B]]"),
        ("Two", "[[Category:B]]"),
    ] {
        wiki.save(title, &format!("{LEAD}{text}"));
    }
    operator.write("moves.txt", "A\tX\nB\tY");
}

fn are_categories_moved(pages: &Pages) -> bool {
    let mut found = Vec::new();
    for (title, text) in without_notices(pages) {
        if title != "Main Page" {
            found.push(format!("{title}={}", text.replace(LEAD, "")));
        }
    }
    let moved = [
        "Category talk:X=Chat.",
        "Category:X=About A.",
        "Category:Y=About B.",
        "One=[[Category:X]]\n[[Category:Y]]",
        "Two=[[Category:Y]]",
    ];
    found == moved
}

fn without_notices(pages: &Pages) -> Pages {
    let mut pages = pages.clone();
    for text in pages.values_mut() {
        *text = text.replace(NOTICE, "");
    }
    pages
}

fn count_notices(pages: &Pages) -> usize {
    pages.values().filter(|text| text.contains(NOTICE)).count()
}

impl Fault {
    fn inject(self, request: &Request, admin: &Session, operator: &Operator) -> Option<Reply> {
        match self {
            Self::KillBefore => {
                operator.kill();
                None
            }
            Self::KillAfter => {
                admin.forward(request);
                operator.kill();
                None
            }
            Self::LostReply => {
                admin.forward(request);
                None
            }
            Self::Conflict => {
                // Only an edit to a page that exists has a base revision to conflict with.
                let title = request.get("title");
                if request.get("action") == "edit" && admin.text(&title).is_some() {
                    admin.edit(&title, &[("prependtext", NOTICE)]);
                }
                Some(admin.forward(request))
            }
        }
    }
}

impl Job {
    /// Has the fault that `next_fault` gives hit each write in turn, each time on a fresh wiki.
    fn survive_at_each_write(&self, mut next_fault: impl FnMut() -> Fault) {
        let writes = self.count_writes();
        assert!(writes >= 3);
        for write in 0..writes {
            self.survive(next_fault(), write);
        }
    }

    fn survive_kills(&self) {
        let mut random = Rng::with_seed(1);
        self.survive_at_each_write(|| {
            if random.bool() {
                Fault::KillBefore
            } else {
                Fault::KillAfter
            }
        });
    }

    fn count_writes(&self) -> usize {
        let wiki = Wiki::with_pages(&[]);
        let operator = operator(&wiki);
        (self.prepare)(&wiki, &operator);
        count_simulated_writes(&operator, self.arguments)
    }

    fn survive(&self, fault: Fault, write: usize) {
        let wiki = Wiki::with_pages(&[]);
        let operator = operator(&wiki);
        (self.prepare)(&wiki, &operator);
        let before = wiki.pages();

        let victim = operator.clone();
        wiki.intercept_nth(write, Request::is_write, move |request, admin| {
            fault.inject(request, admin, &victim)
        });
        let first = operator.run(self.arguments).stderr;
        wiki.behave();
        let second = operator.run(self.arguments);
        let mut story = format!("{fault:?} at write {write}\n{first}{}", second.stderr);
        let after = wiki.pages();
        assert_eq!(second.status, Some(0), "{story}");
        assert!((self.is_done)(&after), "{story}{after:#?}");

        for line in operator.run(&["runs"]).stdout.lines() {
            let name = line.split(' ').next().unwrap();
            let undo = operator.run(&["undo", name, "-always"]);
            story += &undo.stderr;
            assert_eq!(undo.status, Some(0), "{story}");
        }
        let undone = wiki.pages();
        assert_eq!(count_notices(&undone), count_notices(&after), "{story}");
        assert_eq!(without_notices(&undone), before, "{story}");
    }
}

#[test]
fn archiving_survives_a_kill_at_each_write_and_is_undone() {
    ARCHIVING.survive_kills();
}

#[test]
fn archiving_survives_a_lost_reply_at_each_write_and_is_undone() {
    ARCHIVING.survive_at_each_write(|| Fault::LostReply);
}

#[test]
fn archiving_survives_a_conflict_at_each_write_and_is_undone() {
    ARCHIVING.survive_at_each_write(|| Fault::Conflict);
}

#[test]
fn a_batch_of_category_moves_survives_a_kill_at_each_write_and_is_undone() {
    CATEGORY_MOVES.survive_kills();
}

#[test]
fn a_batch_of_category_moves_survives_a_lost_reply_at_each_write_and_is_undone() {
    CATEGORY_MOVES.survive_at_each_write(|| Fault::LostReply);
}

#[test]
fn a_batch_of_category_moves_survives_a_conflict_at_each_write_and_is_undone() {
    CATEGORY_MOVES.survive_at_each_write(|| Fault::Conflict);
}
