//! Signatures as MediaWiki itself writes them.

use rwb::wikitext::{Language, SignatureReader};
use rwb_harness::{Setup, Wiki, in_repository};

use crate::support::{old_thread, operator, places, talk_page, wiki_with_threads};

/// Building and storing the whole localisation cache of every language would take most of a minute.
/// Dates need only the core's messages.
const ONLY_CORE_MESSAGES: &str = "
    class CoreMessagesCache extends LocalisationCache {
        public function getMessagesDirs(): array {
            return [ 'core' => parent::getMessagesDirs()['core'] ];
        }
    }
    $wgLocalisationCacheConf['class'] = CoreMessagesCache::class;
    $wgLocalisationCacheConf['storeClass'] = LCStoreNull::class;";

/// A line that `signatures.php` prints.
#[derive(Debug)]
struct Sample<'a> {
    language: &'a str,
    unix_time: i64,
    signature: &'a str,
}

impl<'a> Sample<'a> {
    fn read(line: &'a str) -> Self {
        let mut fields = line.splitn(3, '\t');
        Self {
            language: fields.next().unwrap(),
            unix_time: fields.next().unwrap().parse().unwrap(),
            signature: fields.next().unwrap(),
        }
    }
}

#[test]
fn every_languages_signatures_are_read() {
    let wiki = Wiki::start(&Setup::with_php(ONLY_CORE_MESSAGES));
    let printed = wiki.maintain(&in_repository("tests/e2e/signatures.php"), &[]);
    let samples: Vec<Sample<'_>> = printed.lines().map(Sample::read).collect();
    assert!(samples.len() >= 469 * 24);
    let mut wrong = Vec::new();
    for samples in samples.chunk_by(|one, next| one.language == next.language) {
        let Some(language) = Language::new(samples[0].language) else {
            wrong.push(format!("{} is unknown", samples[0].language));
            continue;
        };
        let reader = SignatureReader::new(language);
        for sample in samples {
            let text = format!("[[User:A|A]] {}", sample.signature);
            let found = reader.find(&text);
            let times: Vec<i64> = found.map(|time| time.instant().timestamp()).collect();
            if times != [sample.unix_time] {
                wrong.push(format!("{sample:?} is read as {times:?}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn the_wikis_own_month_names_zone_label_and_date_style_are_read() {
    let wiki = Wiki::start(&Setup {
        zone: "Asia/Kathmandu".into(),
        ..Setup::with_php("$wgDefaultUserOptions['date'] = 'ymd';")
    });
    wiki.save("MediaWiki:March", "Lenzing");
    wiki.save("MediaWiki:Timezone-+0545", "Nepal time");
    let threads = "== A ==\nOLD 00:10, 2020 Lenzing 1 (Nepal time)\n== B ==\nNEW ~~~~";
    wiki.save("T", &talk_page("T", "|archive=T/%(monthname)s", threads));
    operator(&wiki).run(&["archivebot"]).expect(0, &[]);
    assert_eq!(places(&wiki, "OLD"), ["T/Lenzing"]);
    assert_eq!(places(&wiki, "NEW"), ["T"]);
}

#[test]
fn a_wiki_whose_signatures_cannot_be_read_is_not_archived() {
    let wiki = Wiki::start(&Setup {
        lang: "fa".into(),
        ..Setup::with_php("$wgDefaultUserOptions['date'] = 'persian';")
    });
    wiki.save("T", &talk_page("T", "", &old_thread("OLD")));
    operator(&wiki)
        .run(&["archivebot"])
        .expect(1, &["refusing to archive", "cannot read the time"]);
    assert_eq!(places(&wiki, "OLD"), ["T"]);
}

#[test]
fn locale_and_timezone_widen_what_is_read() {
    let wiki = wiki_with_threads("", "== A ==\nOLD 10:00, 5. Mär. 2020 (MEZ)");
    let operator = operator(&wiki);
    operator
        .run_line("archivebot -timezone:Berlin")
        .expect(2, &["-timezone", "Europe/Berlin"]);
    operator.run(&["archivebot"]).expect(0, &["0 saved"]);
    operator
        .run_line("archivebot -locale:de_DE.UTF-8 -timezone:Europe/Berlin -async")
        .expect(0, &["2 saved"]);
}
