//! Texts to measure with: generated ones, or the files of the folder that `RWB_BENCH_PAGES` names.
#![allow(dead_code, reason = "each benchmark uses a part")]

use std::env;
use std::fmt::Write as _;
use std::fs::{self, File};
use std::io::{BufWriter, Write as _};
use std::path::Path;

use fastrand::Rng;
use quick_xml::escape::partial_escape;

/// The beginning of a generated dump, up to its first page.
pub const DUMP_HEADER: &str = r#"<mediawiki xml:lang="en"><siteinfo>
<base>http://127.0.0.1/wiki/Main_Page</base><namespaces><namespace key="0"/>
<namespace key="2">User</namespace><namespace key="10">Template</namespace>
</namespaces></siteinfo>"#;

const WORDS: &str = "the of and in a to was orchard pear fruit grown autumn harvest valley café \
                     1987 known early river";

fn words(random: &mut Rng, count: usize) -> String {
    let choices: Vec<&str> = WORDS.split(' ').collect();
    let mut words = Vec::new();
    for _ in 0..count {
        words.push(choices[random.usize(..choices.len())]);
    }
    words.join(" ")
}

/// Returns forty articles of about 35 kB, unless a folder is named.
pub fn articles() -> Vec<String> {
    match env::var_os("RWB_BENCH_PAGES") {
        Some(folder) => texts_in(Path::new(&folder)),
        None => (0..40).map(article).collect(),
    }
}

fn texts_in(folder: &Path) -> Vec<String> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        paths.push(entry.unwrap().path());
    }
    paths.sort();
    let texts = paths.iter().map(fs::read_to_string);
    texts.filter_map(Result::ok).collect()
}

fn article(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let name = words(&mut random, 2);
    let mut text = format!("{{{{Infobox\n| name = {name}\n| area = {{{{convert|3|km2}}}}\n}}}}\n");
    while text.len() < 35_000 {
        text += &piece_of_article(&mut random);
    }
    text + "\n[[Category:Fruit]]"
}

fn piece_of_article(random: &mut Rng) -> String {
    let long = words(random, 14);
    let short = words(random, 2);
    match random.u8(..16) {
        0 => format!("\n\n=={short}==\n"),
        1 => format!("\n*{long}\n"),
        2 | 3 => format!(
            "<ref>{{{{cite web |url=https://example.org/a |title={long} |year=2001}}}}</ref> "
        ),
        4 => format!("[[{short}|{short}s]] "),
        5..9 => format!("[[{short}]] "),
        9 => format!("''{short}'' <!-- {short} --> &eacute; "),
        _ => format!("{long}. "),
    }
}

/// Returns a talk page that `template` archives after `days`.
///
/// Its threads have about 400 bytes each, and are all from 2020.
pub fn talk_page(title: &str, template: &str, days: usize, threads: usize) -> String {
    let mut random = Rng::with_seed(1);
    let mut text = format!(
        "{{{{{template}\n|archive = {title}/%(year)d\n|algo = old({days}d)\n\
         |minthreadsleft = 1\n|archiveheader = x\n}}}}\n"
    );
    for number in 0..threads {
        let minute = number % 60;
        let day = number % 28 + 1;
        let signature = format!("[[User:Example|Example]] 10:{minute:02}, {day} March 2020 (UTC)");
        writeln!(text, "== Topic {number} ==").unwrap();
        writeln!(text, "{} {signature}", words(&mut random, 30)).unwrap();
        writeln!(text, ":{} {signature}\n", words(&mut random, 25)).unwrap();
    }
    text
}

/// An XML dump that is being written.
pub struct DumpWriter {
    file: BufWriter<File>,
    page_count: usize,
}

impl DumpWriter {
    /// Starts a dump. `header` is its beginning, up to the first page.
    pub fn create(path: &Path, header: &str) -> Self {
        let mut file = BufWriter::new(File::create(path).unwrap());
        writeln!(file, "{header}").unwrap();
        Self {
            file,
            page_count: 0,
        }
    }

    pub fn add_page(&mut self, title: &str, text: &str) {
        self.page_count += 1;
        let id = self.page_count;
        let text = partial_escape(text);
        writeln!(
            self.file,
            "<page><title>{title}</title><ns>0</ns><id>{id}</id><revision><id>{id}</id>\
             <timestamp>2020-01-01T00:00:00Z</timestamp><contributor><ip>::1</ip></contributor>\
             <text>{text}</text></revision></page>"
        )
        .unwrap();
    }

    pub fn finish(mut self) {
        writeln!(self.file, "</mediawiki>").unwrap();
        self.file.flush().unwrap();
    }
}
