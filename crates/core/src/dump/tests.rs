use std::io::{Cursor, Write};
use std::path::Path;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use quick_xml::escape::escape;

use super::*;

const HEADER: &str = r#"<mediawiki xml:lang="de"><siteinfo><namespaces>
<namespace key="0"/><namespace key="1">Diskussion</namespace></namespaces></siteinfo>
"#;

fn revision(id: usize, year: usize, text: &str) -> String {
    format!(
        "<revision><id>{id}</id>\n<timestamp>{year}-01-01T00:00:00Z</timestamp>{text}</revision>\n"
    )
}

fn page(title: &str, text: &str) -> String {
    format!(
        "<page><title>{title}</title>{}</page>\n",
        revision(1, 2020, &format!("<text>{}</text>", escape(text)))
    )
}

fn whole(pages: &str) -> String {
    format!("{HEADER}{pages}</mediawiki>\n")
}

/// Enough to make many chunks and, packed, several parts.
fn many() -> (String, Vec<String>) {
    let mut random = fastrand::Rng::with_seed(1);
    let texts: Vec<String> = (0..600)
        .map(|_| {
            (0..900)
                .map(|_| random.alphanumeric())
                .chain("<é&>".chars())
                .collect()
        })
        .collect();
    let pages: String = texts
        .iter()
        .enumerate()
        .map(|(number, text)| page(&format!("P{number}"), text))
        .collect();
    (
        whole(&pages),
        texts
            .iter()
            .enumerate()
            .map(|(number, text)| format!("0 P{number}={text}"))
            .collect(),
    )
}

fn read_from(bytes: impl Into<Vec<u8>>, start: Option<&str>) -> Result<Vec<String>, String> {
    let read = async {
        let dump = Dump::open(Input::new(
            Path::new("dump"),
            Cursor::new(bytes.into()),
            None,
        ))
        .await?;
        let start = start.map(|name| dump.facts.dialect.title(name).unwrap());
        let describe = |dumped: &DumpedPage<'_>| {
            let text = dumped
                .newest(chrono::DateTime::UNIX_EPOCH)?
                .into_page()
                .map_or("?".into(), |page| page.text().to_owned());
            Ok(Some(format!(
                "{} {}={text}",
                dumped.title.namespace(),
                dumped.title.text()
            )))
        };
        dump.starting_at(start)
            .map_pages(describe)
            .try_concat()
            .await
    };
    tokio::runtime::Builder::new_current_thread()
        .build()
        .unwrap()
        .block_on(read)
        .map_err(|error| error.to_string())
}

fn read(bytes: impl Into<Vec<u8>>) -> Result<Vec<String>, String> {
    read_from(bytes, None)
}

fn packed(format: &str, bytes: &[u8]) -> Vec<u8> {
    let mut output = Vec::new();
    let mut encoder: Box<dyn Write> = match format {
        "gzip" => Box::new(flate2::write::GzEncoder::new(
            &mut output,
            flate2::Compression::fast(),
        )),
        "bzip2" => Box::new(bzip2::write::BzEncoder::new(
            &mut output,
            bzip2::Compression::fast(),
        )),
        "xz" => Box::new(liblzma::write::XzEncoder::new(&mut output, 0)),
        _ => Box::new(zstd::Encoder::new(&mut output, 1).unwrap().auto_finish()),
    };
    encoder.write_all(bytes).unwrap();
    drop(encoder);
    output
}

#[test]
fn every_packing_gives_the_same_pages_and_tells_when_it_is_cut_off() {
    let (xml, expected) = many();
    for format in ["gzip", "bzip2", "xz", "zstd"] {
        let in_one = packed(format, xml.as_bytes());
        let in_many: Vec<u8> = xml
            .as_bytes()
            .chunks(20_001)
            .flat_map(|part| packed(format, part))
            .collect();
        for bytes in [in_one, in_many] {
            assert!(read(bytes.clone()).unwrap() == expected, "{format}");
            for length in [20, bytes.len() / 2, bytes.len() - 2] {
                let error = read(&bytes[..length]).unwrap_err();
                assert!(error.contains("cut off"), "{format} at {length}: {error}");
            }
        }
    }
}

#[test]
fn every_encoding_gives_the_same_pages() {
    let xml = whole(&page("Diskussion:Café", "é\nx"));
    let utf16 = |bytes: fn(u16) -> [u8; 2], text: &str| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let declared = |name: &str| format!("<?xml version=\"1.0\" encoding=\"{name}\"?>\n{xml}");
    for bytes in [
        format!("\u{FEFF}{}", xml.replace('\n', "\r\n")).into_bytes(),
        utf16(u16::to_le_bytes, &format!("\u{FEFF}{xml}")),
        utf16(u16::to_be_bytes, &declared("UTF-16")),
        packed("gzip", &utf16(u16::to_le_bytes, &xml)),
        declared("UTF-16").into_bytes(),
        encoding_rs::WINDOWS_1252
            .encode(&declared("ISO-8859-1"))
            .0
            .into_owned(),
    ] {
        assert_eq!(read(bytes).unwrap(), ["1 Café=é\nx"]);
    }
}

#[test]
fn a_long_history_gives_its_newest_revision_and_keeps_the_count_of_lines() {
    let version = |id| {
        revision(
            id,
            if id == 70 { 2024 } else { 2001 },
            &format!("<text>{id:>500}</text>"),
        )
    };
    let history = format!(
        "<page><title>Old</title>{}</page>\n",
        (1..200).map(version).collect::<String>()
    );
    assert_eq!(
        read(whole(&(history.clone() + &page("New", "x")))).unwrap(),
        [format!("0 Old={:>500}", 70), "0 New=x".into()]
    );
    let damaged = whole(&(history + "<page><title>&nbsp;</title></page>"));
    let line = damaged
        .lines()
        .position(|line| line.contains("&nbsp;"))
        .unwrap()
        + 1;
    assert!(
        read(damaged)
            .unwrap_err()
            .starts_with(&format!("dump:{line}: the XML is damaged"))
    );
}

#[test]
fn only_the_main_slot_counts_and_a_hidden_text_is_not_an_empty_one() {
    let texts = [
        r#"<text deleted="deleted"/>"#,
        r#"<text bytes="0"/>"#,
        r#"<text bytes="7" id="3"/>"#,
        "<text>a<![CDATA[<b>]]><!-- c -->&#233;</text><content><role>x</role><text>other</text></content>",
    ];
    let pages: String = texts
        .map(|text| {
            format!(
                "<page><title>P</title><ns>0</ns>{}</page>",
                revision(1, 2020, text)
            )
        })
        .concat();
    assert_eq!(
        read(whole(&pages)).unwrap(),
        ["0 P=?", "0 P=", "0 P=?", "0 P=a<b>é"]
    );
}

#[test]
fn a_file_of_no_use_gets_its_cause() {
    let (stub, good) = (
        format!(
            "<page><title>P</title>{}</page>",
            revision(1, 2020, "<text id=\"5\"/>")
        ),
        whole(&page("P", "é")),
    );
    for (bytes, cause) in [
        (whole(&stub).into_bytes(), "dump: this is a stub dump"),
        (
            format!("<!DOCTYPE m [<!ENTITY a \"b\">]>{good}").into_bytes(),
            "dump: it has a DTD",
        ),
        (
            whole("<logitem></logitem>").into_bytes(),
            "dump: this is a dump of the wiki's logs",
        ),
        (
            good.replace("</mediawiki>", "").into_bytes(),
            "dump:7: the file is cut off",
        ),
        (
            encoding_rs::WINDOWS_1252.encode(&good).0.into_owned(),
            "dump:4: this is not UTF-8",
        ),
        (b"7z\xBC\xAF\x27\x1C".to_vec(), "dump: rwb does not read 7z"),
        (
            b"\x1F\x8Bnot really packed".to_vec(),
            "dump: it cannot be unpacked",
        ),
        (
            b"Pear\nPlum".to_vec(),
            "dump: this is not a MediaWiki export",
        ),
        (Vec::new(), "dump: this is not a MediaWiki export"),
    ] {
        let error = read(bytes).unwrap_err();
        assert!(error.starts_with(cause), "{error}");
    }
}

#[test]
fn a_scan_starts_at_the_named_page() {
    let (xml, expected) = many();
    assert!(read_from(xml.clone(), Some("p345")).unwrap() == expected[345..]);
    assert_eq!(
        read_from(xml, Some("Q")).unwrap_err(),
        "dump has no page Q to start at"
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_text_comes_back(texts in prop::collection::vec("(</page>|</revision>|<page>|&amp;|[a-zé梨\n]{0,400}){0,20}", 0..12)) {
        let pages: String = texts.iter().map(|text| page("P", text)).collect();
        prop_assert_eq!(read(whole(&pages)).unwrap(), texts.iter().map(|text| format!("0 P={text}")).collect::<Vec<_>>());
    }

    #[test]
    fn a_dump_that_lacks_its_end_is_never_taken_for_whole(length in 0..9_000_usize) {
        let xml = whole(&page("P", &"é<".repeat(100)).repeat(20));
        prop_assert!(read(&xml.as_bytes()[..length]).is_err());
    }
}
