//! Tests that read whole dumps.

use std::io::{Cursor, Write};
use std::path::Path;
use std::time::Duration;

use bzip2::write::BzEncoder;
use encoding_rs::WINDOWS_1252;
use flate2::write::GzEncoder;
use futures::{StreamExt, TryStreamExt};
use liblzma::write::XzEncoder;
use memchr::memmem;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use quick_xml::escape::escape;
use rwb_wikitext::Dialect;

use crate::{Dump, DumpError, DumpedPage, Input, PageRecord, RevisionRecord};

const HEADER: &str = r#"<mediawiki xml:lang="de"><siteinfo><namespaces>
<namespace key="0"/><namespace key="1">Diskussion</namespace></namespaces></siteinfo>
"#;
/// Texts that hold what the dump is cut at.
const TRICKY_TEXT: &str = "(</page>|</revision>|<page>|&amp;|[a-zé梨\n]{0,400}){0,20}";

fn revision_xml(id: usize, year: usize, content: &str) -> String {
    let timestamp = format!("<timestamp>{year}-01-01T00:00:00Z</timestamp>");
    format!("<revision><id>{id}</id>\n{timestamp}{content}</revision>\n")
}

/// Writes a page with one revision that holds `content`, which is XML.
fn page_with_content(title: &str, content: &str) -> String {
    let revision = revision_xml(1, 2020, content);
    format!("<page><title>{title}</title>{revision}</page>\n")
}

fn page_xml(title: &str, text: &str) -> String {
    page_with_content(title, &format!("<text>{}</text>", escape(text)))
}

fn dump_xml(pages: &str) -> String {
    format!("{HEADER}{pages}</mediawiki>\n")
}

/// A dump that is large enough to make many chunks and, when it is packed, several parts.
struct LargeDump {
    xml: String,
    /// Its pages as [`describe`] writes them.
    pages: Vec<String>,
}

impl LargeDump {
    fn new() -> Self {
        let mut random = fastrand::Rng::with_seed(1);
        let mut pages_xml = String::new();
        let mut pages = Vec::new();
        for number in 0..600 {
            let mut text: String = (0..900).map(|_| random.alphanumeric()).collect();
            text.push_str("<é&>");
            pages_xml.push_str(&page_xml(&format!("P{number}"), &text));
            pages.push(format!("0 P{number}={text}"));
        }
        let xml = dump_xml(&pages_xml);
        Self { xml, pages }
    }
}

fn block_on<T>(future: impl Future<Output = T>) -> T {
    let runtime = tokio::runtime::Builder::new_current_thread().build();
    runtime.unwrap().block_on(future)
}

fn open(bytes: impl Into<Vec<u8>>) -> Result<Dump, DumpError> {
    let bytes = bytes.into();
    let size = Some(bytes.len() as u64);
    let input = Input::new(Path::new("dump"), Cursor::new(bytes), size);
    block_on(Dump::open(input))
}

/// Writes a page as `namespace title=text`, with `?` for a text that the dump lacks.
fn describe(page: &DumpedPage<'_>) -> Result<Option<String>, DumpError> {
    let namespace = page.title().namespace();
    let title = page.title().text();
    let text = page.read()?.text.unwrap_or_else(|| "?".to_owned());
    Ok(Some(format!("{namespace} {title}={text}")))
}

fn pages_of(dump: Dump) -> Result<Vec<String>, DumpError> {
    block_on(dump.map_pages(describe).try_concat())
}

fn read(bytes: impl Into<Vec<u8>>) -> Result<Vec<String>, DumpError> {
    pages_of(open(bytes)?)
}

fn read_starting_at(xml: &str, start: &str) -> Result<Vec<String>, DumpError> {
    let dump = open(xml)?;
    let start = dump.header().dialect().title(start).unwrap();
    pages_of(dump.starting_at(Some(start)))
}

fn assert_fails_with(bytes: impl Into<Vec<u8>>, beginning: &str) {
    let message = read(bytes).unwrap_err().to_string();
    assert!(message.starts_with(beginning), "{message}");
}

fn record_of(xml: &str) -> PageRecord {
    let dialect = Dialect::default();
    DumpedPage::new(xml, &dialect).unwrap().read().unwrap()
}

fn packed(format: &str, bytes: &[u8]) -> Vec<u8> {
    let mut output = Vec::new();
    let mut encoder: Box<dyn Write> = match format {
        "gzip" => Box::new(GzEncoder::new(&mut output, flate2::Compression::fast())),
        "bzip2" => Box::new(BzEncoder::new(&mut output, bzip2::Compression::fast())),
        "xz" => Box::new(XzEncoder::new(&mut output, 0)),
        "zstd" => Box::new(zstd::Encoder::new(&mut output, 1).unwrap().auto_finish()),
        _ => panic!("there is no format {format}"),
    };
    encoder.write_all(bytes).unwrap();
    drop(encoder);
    output
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn windows_1252(text: &str) -> Vec<u8> {
    let (bytes, ..) = WINDOWS_1252.encode(text);
    bytes.into_owned()
}

fn declared_as(encoding: &str, xml: &str) -> String {
    format!("<?xml version=\"1.0\" encoding=\"{encoding}\"?>\n{xml}")
}

#[test]
fn every_packing_gives_the_same_pages_and_tells_when_it_is_cut_off() {
    let dump = LargeDump::new();
    for format in ["gzip", "bzip2", "xz", "zstd"] {
        let one_stream = packed(format, dump.xml.as_bytes());
        let mut many_streams = Vec::new();
        for part in dump.xml.as_bytes().chunks(20_001) {
            many_streams.extend(packed(format, part));
        }
        for bytes in [one_stream, many_streams] {
            assert!(read(bytes.clone()).unwrap() == dump.pages, "{format}");
            for length in [20, bytes.len() / 2, bytes.len() - 2] {
                let error = read(&bytes[..length]).unwrap_err().to_string();
                assert!(error.contains("cut off"), "{format} at {length}: {error}");
            }
        }
    }
}

#[test]
fn every_encoding_gives_the_same_pages() {
    let xml = dump_xml(&page_xml("Diskussion:Café", "é\nx"));
    for bytes in [
        format!("\u{FEFF}{}", xml.replace('\n', "\r\n")).into_bytes(),
        utf16(&format!("\u{FEFF}{xml}"), u16::to_le_bytes),
        utf16(&declared_as("UTF-16", &xml), u16::to_be_bytes),
        packed("gzip", &utf16(&xml, u16::to_le_bytes)),
        declared_as("UTF-16", &xml).into_bytes(),
        windows_1252(&declared_as("ISO-8859-1", &xml)),
    ] {
        assert_eq!(read(bytes).unwrap(), ["1 Café=é\nx"]);
    }
}

#[test]
fn the_header_tells_the_wiki_and_its_rules() {
    let xml = r#"<mediawiki xml:lang="de-XX"><siteinfo><sitename>Obst</sitename>
        <base>https://example.org/wiki/Start</base><case>case-sensitive</case>
        <namespace key="0"/><namespace key="100" case="first-letter">Sorte</namespace>
        </siteinfo></mediawiki>"#;
    let dump = open(xml).unwrap();
    let header = dump.header();
    assert_eq!(header.site_name(), "Obst");
    assert_eq!(header.main_page_url(), "https://example.org/wiki/Start");

    let dialect = header.dialect();
    assert_eq!(dialect.language().code(), "de");
    assert_eq!(dialect.title("birne").unwrap().text(), "birne");
    assert_eq!(dialect.title("sorte:birne").unwrap().text(), "Birne");
}

#[test]
fn a_record_holds_the_newest_revision_and_the_first() {
    let record = record_of(
        "<page><title>Pear</title><ns>0</ns><id>9</id>
          <revision><id>1</id><timestamp>2001-01-01T00:00:00Z</timestamp>
            <contributor><ip>192.0.2.1</ip></contributor><comment deleted='deleted'/>
            <model>wikitext</model><text>old</text></revision>
          <revision><id>2</id><parentid>1</parentid><timestamp>2002-01-01T00:00:00Z</timestamp>
            <contributor><username>Bot</username><id>7</id></contributor><minor/>
            <comment>Fix</comment><model>text</model><text>new</text></revision>
        </page>",
    );
    let first = RevisionRecord {
        id: 1,
        timestamp: "2001-01-01T00:00:00Z".parse().unwrap(),
        user: Some("192.0.2.1".to_owned()),
        ..RevisionRecord::default()
    };
    let newest = RevisionRecord {
        id: 2,
        parent: Some(1),
        timestamp: "2002-01-01T00:00:00Z".parse().unwrap(),
        user: Some("Bot".to_owned()),
        summary: Some("Fix".to_owned()),
        is_minor: true,
    };
    assert_eq!(record.first_revision, Some(first));
    assert_eq!(record.revision, newest);
    assert_eq!(record.model.as_deref(), Some("text"));
    assert_eq!(record.text.as_deref(), Some("new"));
}

#[test]
fn a_redirect_is_known_by_its_mark_or_by_its_text() {
    assert!(record_of("<page><title>P</title><redirect/></page>").is_redirect);
    assert!(record_of(&page_xml("P", "#redirect [[Q]]")).is_redirect);
    assert!(!record_of(&page_xml("P", "# [[Q]]")).is_redirect);
}

#[test]
fn a_long_history_gives_its_newest_revision_and_keeps_the_count_of_lines() {
    let mut revisions = String::new();
    for id in 1..200 {
        let year = if id == 70 { 2024 } else { 2001 };
        revisions.push_str(&revision_xml(id, year, &format!("<text>{id:>500}</text>")));
    }
    let history = format!("<page><title>Old</title>{revisions}</page>\n");

    let sound = dump_xml(&format!("{history}{}", page_xml("New", "x")));
    let newest = format!("0 Old={:>500}", 70);
    assert_eq!(read(sound).unwrap(), [newest.as_str(), "0 New=x"]);

    let damaged = dump_xml(&format!("{history}<page><title>&nbsp;</title></page>"));
    let (before_damage, _) = damaged.split_once("&nbsp;").unwrap();
    let line = before_damage.lines().count();
    assert_fails_with(damaged, &format!("dump:{line}: the XML is damaged"));
}

/// Reads a page with 200 revisions, which take many steps to read. The one at the place `first`
/// created the page, and the one at `newest` was saved last. The ids count the places from 1.
fn long_history(first: usize, newest: usize) -> PageRecord {
    let mut revisions = String::new();
    for id in 1..=200 {
        let year = if id == newest { 2024 } else { 2001 };
        let parent = if id == first {
            ""
        } else {
            "<parentid>1</parentid>"
        };
        let content = format!("{parent}<model>wikitext</model><text>{id:>500}</text>");
        revisions.push_str(&revision_xml(id, year, &content));
    }
    let xml = dump_xml(&format!("<page><title>Old</title>{revisions}</page>\n"));
    let records = open(xml).unwrap().map_pages(|page| page.read().map(Some));
    block_on(records.try_concat()).unwrap().remove(0)
}

#[test]
fn a_long_history_keeps_the_revision_that_created_the_page() {
    // Imported revisions are out of order, so either of the two can stand anywhere.
    for (first, newest) in [(1, 200), (1, 2), (70, 130), (130, 70), (200, 1), (70, 70)] {
        let record = long_history(first, newest);
        let first_id = record.first_revision.map(|revision| revision.id);
        assert_eq!(first_id, Some(first as u64));
        assert_eq!(record.revision.id, newest as u64);
        assert_eq!(record.text, Some(format!("{newest:>500}")));
    }
}

#[test]
fn only_the_main_slot_counts_and_a_hidden_text_is_not_an_empty_one() {
    let mut pages = String::new();
    for content in [
        r#"<text deleted="deleted"/>"#,
        r#"<text bytes="0"/>"#,
        r#"<text bytes="7" id="3"/>"#,
        "<text>a<![CDATA[<b>]]><!-- c -->&#233;</text>\
         <content><role>x</role><text>other</text></content>",
    ] {
        pages.push_str(&page_with_content("P", content));
    }
    let expected = ["0 P=?", "0 P=", "0 P=?", "0 P=a<b>é"];
    assert_eq!(read(dump_xml(&pages)).unwrap(), expected);
}

#[test]
fn a_file_of_no_use_gets_its_cause() {
    let stubs = dump_xml(&page_with_content("P", r#"<text id="5"/>"#));
    assert_fails_with(stubs, "dump: this is a stub dump");
    let logs = dump_xml("<logitem></logitem>");
    assert_fails_with(logs, "dump: this is a dump of the wiki's logs");

    let sound = dump_xml(&page_xml("P", "é"));
    let with_dtd = format!(r#"<!DOCTYPE m [<!ENTITY a "b">]>{sound}"#);
    assert_fails_with(with_dtd, "dump: it has a DTD");
    let without_end = sound.replace("</mediawiki>", "");
    assert_fails_with(without_end, "dump:7: the file is cut off");
    assert_fails_with(windows_1252(&sound), "dump:4: this is not UTF-8");

    assert_fails_with(b"7z\xBC\xAF\x27\x1C", "dump: rwb does not read 7z");
    assert_fails_with(b"\x1F\x8Bnot really packed", "dump: it cannot be unpacked");
    assert_fails_with("<!DOCTYPE html><html>", "dump: this is a web page");
    assert_fails_with("Pear\nPlum", "dump: this is not a MediaWiki export");
    assert_fails_with("", "dump: this is not a MediaWiki export");
}

#[test]
fn an_error_of_the_work_names_the_line_of_its_page() {
    let dump = open(dump_xml(&page_xml("P", "x"))).unwrap();
    let results = dump.map_pages::<()>(|_| Err(DumpError::new("no room")));
    let error = block_on(results.try_concat()).unwrap_err();
    assert_eq!(error.to_string(), "dump:3: no room");
}

#[test]
fn the_pages_before_a_read_error_come_first() {
    let dump = LargeDump::new();
    let cut_off = &dump.xml.as_bytes()[..30_000];
    let results = open(cut_off).unwrap().map_pages(|page| {
        // The reader gets to the error while earlier pages are still being worked on.
        std::thread::sleep(Duration::from_millis(5));
        describe(page)
    });
    let mut results: Vec<_> = block_on(results.collect());

    let error = results.pop().unwrap().unwrap_err();
    assert!(error.to_string().contains("cut off"), "{error}");
    let pages: Vec<String> = results.into_iter().flat_map(Result::unwrap).collect();
    // These are the pages that end in the seven whole steps before the cut.
    let whole_pages = memmem::find_iter(&cut_off[..7 * 4096], "</page>").count();
    assert!(pages == dump.pages[..whole_pages]);
}

#[test]
fn a_pass_starts_at_the_named_page() {
    let dump = LargeDump::new();
    assert!(read_starting_at(&dump.xml, "p345").unwrap() == dump.pages[345..]);
    let error = read_starting_at(&dump.xml, "Q").unwrap_err();
    assert_eq!(error.to_string(), "dump has no page Q to start at");
}

#[test]
fn progress_keeps_up_with_the_pass() {
    let dump = open(LargeDump::new().xml).unwrap();
    let progress = dump.progress();
    let size = progress.size().unwrap();
    assert!(progress.position() < size);
    pages_of(dump).unwrap();
    assert_eq!(progress.position(), size);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_comes_back(texts in vec(TRICKY_TEXT, 0..12)) {
        let pages: String = texts.iter().map(|text| page_xml("P", text)).collect();
        let expected: Vec<String> = texts.iter().map(|text| format!("0 P={text}")).collect();
        prop_assert_eq!(read(dump_xml(&pages)).unwrap(), expected);
    }

    #[test]
    fn a_dump_that_lacks_its_end_is_never_taken_for_whole(length in 0..9_000_usize) {
        let xml = dump_xml(&page_xml("P", &"é<".repeat(100)).repeat(20));
        prop_assert!(read(&xml.as_bytes()[..length]).is_err());
    }
}
