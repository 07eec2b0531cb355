//! Texts to measure with: generated ones, or the files of the folder that `RWB_BENCH_PAGES` names.
#![allow(dead_code, reason = "each benchmark uses a part")]

use std::fmt::Write as _;
use std::fs::{self, File};
use std::io::{BufWriter, Write as _};
use std::path::Path;
use std::process::Stdio;

use fastrand::Rng;
use quick_xml::escape::partial_escape;
use rwb_harness::Operator;

pub const HEADER: &str = r#"<mediawiki xml:lang="en"><siteinfo><base>http://127.0.0.1/wiki/Main_Page</base><namespaces>
<namespace key="0"/><namespace key="2">User</namespace><namespace key="10">Template</namespace></namespaces></siteinfo>"#;
const WORDS: &str = "the of and in a to was orchard pear fruit grown autumn harvest valley café 1987 known early river";

fn words(random: &mut Rng, count: usize) -> String {
    let words: Vec<&str> = WORDS.split(' ').collect();
    (0..count)
        .map(|_| words[random.usize(..words.len())])
        .collect::<Vec<_>>()
        .join(" ")
}

/// Forty articles of about 35 kB, unless a folder is named.
pub fn articles() -> Vec<String> {
    let Some(folder) = std::env::var_os("RWB_BENCH_PAGES") else {
        return (0..40)
            .map(|seed| article(&mut Rng::with_seed(seed)))
            .collect();
    };
    let mut paths: Vec<_> = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    paths
        .iter()
        .filter_map(|path| fs::read_to_string(path).ok())
        .collect()
}

fn article(random: &mut Rng) -> String {
    let mut text = format!(
        "{{{{Infobox\n| name = {}\n| area = {{{{convert|3|km2}}}}\n}}}}\n",
        words(random, 2)
    );
    while text.len() < 35_000 {
        let [long, short] = [14, 2].map(|count| words(random, count));
        match random.u8(..16) {
            0 => write!(text, "\n\n=={short}==\n"),
            1 => write!(text, "\n*{long}\n"),
            2 | 3 => write!(
                text,
                "<ref>{{{{cite web |url=https://example.org/a |title={long} |year=2001}}}}</ref> "
            ),
            4 => write!(text, "[[{short}|{short}s]] "),
            5..9 => write!(text, "[[{short}]] "),
            9 => write!(text, "''{short}'' <!-- {short} --> &eacute; "),
            _ => write!(text, "{long}. "),
        }
        .unwrap();
    }
    text + "\n[[Category:Fruit]]"
}

/// A talk page of `threads` threads of about 400 bytes, all from 2020, that `template` archives after `days`.
pub fn talk_page(title: &str, template: &str, days: usize, threads: usize) -> String {
    let mut random = Rng::with_seed(1);
    let mut text = format!(
        "{{{{{template}\n|archive = {title}/%(year)d\n|algo = old({days}d)\n|minthreadsleft = 1\n|archiveheader = x\n}}}}\n"
    );
    for number in 0..threads {
        let signed = format!(
            "[[User:Example|Example]] 10:{:02}, {} March 2020 (UTC)",
            number % 60,
            number % 28 + 1
        );
        let (question, answer) = (words(&mut random, 30), words(&mut random, 25));
        write!(
            text,
            "== Topic {number} ==\n{question} {signed}\n:{answer} {signed}\n\n"
        )
        .unwrap();
    }
    text
}

/// `header` is an export's beginning, up to its first page.
pub fn write_dump(
    path: &Path,
    header: &str,
    pages: impl Iterator<Item = (String, impl AsRef<str>)>,
) {
    let mut file = BufWriter::new(File::create(path).unwrap());
    writeln!(file, "{header}").unwrap();
    for (id, (title, text)) in (1..).zip(pages) {
        let facts = format!(
            "<id>{id}</id><timestamp>2020-01-01T00:00:00Z</timestamp><contributor><ip>::1</ip></contributor>"
        );
        let revision = format!(
            "<revision>{facts}<text>{}</text></revision>",
            partial_escape(text.as_ref())
        );
        writeln!(
            file,
            "<page><title>{title}</title><ns>0</ns><id>{id}</id>{revision}</page>"
        )
        .unwrap();
    }
    writeln!(file, "</mediawiki>").unwrap();
}

/// `line` is split at its spaces.
pub fn run(operator: &Operator, line: &str) {
    let mut command = operator.command(&line.split(' ').collect::<Vec<_>>());
    assert!(
        command
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .status()
            .unwrap()
            .success(),
        "{line}"
    );
}
