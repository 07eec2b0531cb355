//! Signatures as MediaWiki itself writes them.

use rwb::wikitext::{Language, SignatureReader};
use rwb_harness::{Setup, Wiki};

use crate::{board, in_repository, old_thread, operator, places, wiki_with_one_thread};

#[test]
fn every_languages_signatures_are_read() {
    let samples = Wiki::with_pages(&[]).maintain(&in_repository("tests/e2e/signatures.php"), &[]);
    let rows: Vec<Vec<&str>> = samples
        .lines()
        .map(|row| row.splitn(3, '\t').collect())
        .collect();
    assert!(rows.len() >= 469 * 24);
    for rows in rows.chunk_by(|a, b| a[0] == b[0]) {
        let reader = SignatureReader::new(Language::new(rows[0][0]).unwrap());
        for row in rows {
            let read: Vec<String> = reader
                .find(&format!("[[User:A|A]] {}", row[2]))
                .map(|found| found.instant().timestamp().to_string())
                .collect();
            assert_eq!(read, [row[1]], "{row:?}");
        }
    }
}

#[test]
fn the_wikis_own_month_names_zone_label_and_date_style_are_read() {
    let wiki = Wiki::start(&Setup {
        zone: "Asia/Kathmandu".into(),
        php: "$wgDefaultUserOptions['date'] = 'ymd';".into(),
        ..Setup::default()
    });
    wiki.save("MediaWiki:March", "Lenzing");
    wiki.save("MediaWiki:Timezone-+0545", "Nepal time");
    let threads = "== A ==\nOLD 00:10, 2020 Lenzing 1 (Nepal time)\n== B ==\nNEW ~~~~";
    wiki.save("T", &board("T", "|archive=T/%(monthname)s", threads));
    operator(&wiki).run(&["archivebot"]).expect(0, &[]);
    assert_eq!(
        [places(&wiki, "OLD"), places(&wiki, "NEW")],
        [["T/Lenzing"], ["T"]]
    );
}

#[test]
fn a_wiki_whose_signatures_cannot_be_read_is_not_archived() {
    let wiki = Wiki::start(&Setup {
        lang: "fa".into(),
        php: "$wgDefaultUserOptions['date'] = 'persian';".into(),
        ..Setup::default()
    });
    wiki.save("T", &board("T", "", &old_thread("OLD")));
    operator(&wiki)
        .run(&["archivebot"])
        .expect(1, &["refusing to archive", "cannot read the time"]);
    assert_eq!(places(&wiki, "OLD"), ["T"]);
}

#[test]
fn locale_and_timezone_widen_what_is_read() {
    let wiki = wiki_with_one_thread();
    wiki.save(
        "T",
        &board("T", "", "== A ==\nOLD 10:00, 5. Mär. 2020 (MEZ)"),
    );
    operator(&wiki)
        .run(&["archivebot", "-timezone:Berlin"])
        .expect(2, &["-timezone", "Europe/Berlin"]);
    operator(&wiki).run(&["archivebot"]).expect(0, &["0 saved"]);
    operator(&wiki)
        .run(&[
            "archivebot",
            "-locale:de_DE.UTF-8",
            "-timezone:Europe/Berlin",
            "-async",
        ])
        .expect(0, &["2 saved"]);
}
