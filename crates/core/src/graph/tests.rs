use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rwb_wikitext::{Dialect, Reference};

use super::store::About;
use super::writer::{Row, Writer};
use super::*;
use crate::clock::Clock;
use crate::facts::Referrer;

async fn names(pages: Pages) -> Vec<String> {
    pages
        .titles()
        .await
        .unwrap()
        .iter()
        .map(Title::to_string)
        .collect()
}

fn site(pages: &[(&str, &str)]) -> Site {
    Site::with_pages(Dialect::default(), Clock::default(), pages.iter().copied()).unwrap()
}

#[tokio::test]
async fn a_template_counts_only_if_it_exists_and_lists_go_by_namespace() {
    let site = site(&[
        (
            "A",
            "{{Box}} {{PAGENAME}} [[Category:C]] [[User:U]] [[B]] [[A]]",
        ),
        ("B", "[[user:U]] {{Linked}} [[Template:Linked]]"),
        ("Template:Box", ""),
    ]);
    let graph = LinkGraph::open(&site).await.unwrap();
    assert_eq!(
        names(graph.refers_to(&site.title("A").unwrap())).await,
        ["B", "User:U", "Template:Box", "Category:C"]
    );
    assert_eq!(
        names(graph.uncreated()).await,
        ["User:U", "Template:Linked", "Category:C"]
    );
    assert_eq!(names(graph.unreferenced()).await, ["A"]);
    assert_eq!(names(graph.top().limit(2)).await, ["User:U", "B"]);
}

#[tokio::test]
async fn a_file_that_is_no_graph_is_left_alone() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "Pear\nPlum\n").unwrap();
    let error = LinkGraph::builder()
        .file(file.path())
        .rebuild(true)
        .open(&site(&[]))
        .await
        .unwrap_err();
    assert!(error.to_string().contains("as a link graph"), "{error}");
    assert_eq!(std::fs::read_to_string(&file).unwrap(), "Pear\nPlum\n");
}

async fn agrees_with_a_map(saves: Vec<(u8, Option<BTreeSet<u8>>)>) {
    let (site, store) = (site(&[]), Store::temporary().unwrap());
    let page = |number: &u8| site.title(&number.to_string()).unwrap();
    let (mut writer, mut model) = (
        Writer::new(store.clone(), store.database.begin_write().unwrap()),
        BTreeMap::new(),
    );
    for (source, targets) in saves {
        let references = targets
            .iter()
            .flatten()
            .map(page)
            .map(Reference::Link)
            .collect();
        let referrer = Referrer {
            title: page(&source),
            revision: targets.as_ref().map(|_| 1),
            references,
        };
        writer.set(Row::of(&referrer)).unwrap();
        model.insert(source, targets.unwrap_or_default());
    }
    writer
        .commit(&About::new(&site, site.clock().now(), None))
        .unwrap();
    let graph = LinkGraph::of(store, &site).unwrap();
    for target in 0..6 {
        let sources = model
            .iter()
            .filter(|(source, targets)| **source != target && targets.contains(&target));
        let expected: Vec<Title> = sources.map(|(source, _)| page(source)).collect();
        assert_eq!(
            graph.referrers(&page(&target)).titles().await.unwrap(),
            expected
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_saves_and_deletions_leave_the_right_referrers(
        saves in prop::collection::vec((0..6_u8, prop::option::of(prop::collection::btree_set(0..6_u8, 0..5))), 0..25)
    ) {
        tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(agrees_with_a_map(saves));
    }
}
