//! The operators, pages and checks that many tests share.

use std::fs;
use std::ops::Range;

use fastrand::Rng;
use rwb_harness::{APP_PASSWORD, BOT, Operator, Request, Wiki, in_repository, program};

/// Makes an operator of rwb who has Pywikibot's settings for `wiki`.
pub fn operator(wiki: &Wiki) -> Operator {
    Operator::of(program("rwb"), wiki)
}

/// Makes an operator of rwb who has no settings.
pub fn new_operator() -> Operator {
    Operator::new(program("rwb"))
}

/// Returns the same operator with the bot password `app` or `plain` in the environment.
pub fn with_bot_password(operator: &Operator, name: &str) -> Operator {
    operator
        .with("RWB_USERNAME", &format!("{BOT}@{name}"))
        .with("RWB_PASSWORD", APP_PASSWORD)
}

/// Returns the text of a file that is named from the repository's root.
pub fn read_in_repository(path: &str) -> String {
    fs::read_to_string(in_repository(path)).unwrap()
}

/// Returns the text of a fixture, as if it had been made on `wiki`.
pub fn fixture(name: &str, wiki: &Wiki) -> String {
    let text = read_in_repository(&format!("tests/fixtures/{name}"));
    text.replace("https://wiki.example/", &wiki.url().replace("api.php", ""))
}

/// Returns the option that runs a script on the sample wiki's export.
pub fn offline_demo() -> String {
    format!("-offline:{}", in_repository("examples/demo-wiki.xml"))
}

/// Returns a talk page that sends every old thread to `TITLE/1`, `TITLE/2` and so on.
pub fn talk_page(title: &str, settings: &str, threads: &str) -> String {
    format!(
        "{{{{User:MiszaBot/config|archive={title}/%(counter)d|counter=1|minthreadsleft=0\
         |minthreadstoarchive=1|archiveheader=Header{settings}}}}}\n{threads}"
    )
}

/// Returns a thread that holds `mark` and is due to be archived.
pub fn old_thread(mark: &str) -> String {
    format!("== Topic ==\n{mark} 10:00, 5 March 2020 (UTC)\n\n")
}

/// Starts a wiki whose page `T` is a talk page with these settings and threads.
pub fn wiki_with_threads(settings: &str, threads: &str) -> Wiki {
    Wiki::with_pages(&[("T", &talk_page("T", settings, threads))])
}

/// Starts a wiki whose page `T` has one thread to archive, marked `OLD`.
pub fn wiki_with_one_thread() -> Wiki {
    wiki_with_threads("", &old_thread("OLD"))
}

/// Returns the title of each page that holds `mark`, once for each time.
pub fn places(wiki: &Wiki, mark: &str) -> Vec<String> {
    let mut titles = Vec::new();
    for (title, text) in wiki.pages() {
        for _ in text.matches(mark) {
            titles.push(title.clone());
        }
    }
    titles
}

/// Returns a test of whether a request edits the page `title`.
pub fn edit_of(title: &'static str) -> impl Fn(&Request) -> bool {
    move |request| request.get("action") == "edit" && request.get("title") == title
}

/// Counts the requests that `matches`, among those since the proxy was last asked.
pub fn count_requests(wiki: &Wiki, matches: impl Fn(&Request) -> bool) -> usize {
    let requests = wiki.proxy.take_requests();
    requests.iter().filter(|request| matches(request)).count()
}

/// Counts the writes that a run with these arguments would make.
pub fn count_simulated_writes(operator: &Operator, arguments: &[&str]) -> usize {
    let output = operator.run(&[arguments, &["-simulate"]].concat());
    output.stderr.matches("\nSummary: ").count()
}

/// Joins a random number of random pieces.
pub fn random_text(random: &mut Rng, pieces: &[&str], count: Range<usize>) -> String {
    let mut text = String::new();
    for _ in 0..random.usize(count) {
        text.push_str(pieces[random.usize(..pieces.len())]);
    }
    text
}
