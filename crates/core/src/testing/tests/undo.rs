//! Undo and apply, when other people have been at the pages.

use super::{Treat, wiki_with};
use crate::backend::memory::Fault;
use crate::change::{Change, Outcome};
use crate::error::Result;
use crate::site::Page;
use crate::testing::MemoryWiki;

const LONG: &str = "teh pear\n\nOne.\n\nTwo.\n\nThree.";

async fn spell(page: &Page) -> Result<Outcome> {
    Ok(page.edit(page.text().replace("teh", "the")).into())
}

#[tokio::test]
async fn undo_keeps_a_later_edit_elsewhere_and_refuses_one_on_the_same_line() {
    let wiki = wiki_with(&[("Pear", LONG), ("Plum", "teh plum")]);
    wiki.run(Treat(spell), &["Pear", "Plum"]).await.unwrap();
    wiki.save("Pear", "the pear\n\nOne.\n\nTwo.\n\n3.").unwrap();
    wiki.save("Plum", "the damson").unwrap();

    let report = wiki.undo().await.unwrap();
    assert_eq!((report.changed(), report.failed()), (1, 1));
    wiki.assert_text("Pear", Some("teh pear\n\nOne.\n\nTwo.\n\n3."));
    wiki.assert_text("Plum", Some("the damson"));
}

#[tokio::test]
async fn undoing_a_deletion_brings_back_an_edit_that_slipped_in_and_no_earlier_page() {
    let wiki = wiki_with(&[("Pear", "Libel.")]);
    let delete = async |page: &Page| Ok(page.delete("").into());
    wiki.treat("Pear", delete).await;
    wiki.save("Pear", "A fruit.").unwrap();
    let slipped_in = Fault::EditFirst {
        title: "Pear".to_owned(),
        text: "A ripe fruit.".to_owned(),
    };
    wiki.fail_write(0, slipped_in);
    wiki.treat("Pear", delete).await;

    wiki.undo().await.unwrap();
    wiki.assert_text("Pear", Some("A ripe fruit."));
    let site = wiki.site();
    let left = site.deleted_revisions(&site.title("Pear").unwrap()).await;
    assert_eq!(left.unwrap().len(), 1);
}

#[tokio::test]
async fn an_account_that_may_not_delete_blanks_what_it_created_and_says_so() {
    let builder = MemoryWiki::builder().without_right("delete");
    let wiki = builder.build().unwrap();
    wiki.treat("Pear", async |page| Ok(page.edit("A fruit.").into()))
        .await;
    assert_eq!(wiki.undo().await.unwrap().failed(), 1);
    wiki.assert_text("Pear", Some(""));
}

#[tokio::test]
async fn apply_refuses_a_changed_page_unless_it_may_merge() {
    let wiki = wiki_with(&[("Pear", LONG)]);
    let plan = wiki.state.path().join("plan");
    wiki.plan(Treat(spell), &["Pear"], &plan).await.unwrap();
    wiki.save("Pear", &LONG.replace("Three", "3")).unwrap();

    assert_eq!(wiki.apply(&plan, false).await.unwrap().failed(), 1);
    assert_eq!(wiki.apply(&plan, true).await.unwrap().changed(), 1);
    wiki.assert_text("Pear", Some("the pear\n\nOne.\n\nTwo.\n\n3."));
}

#[tokio::test]
async fn a_planned_deletion_minds_an_edit_that_the_protection_before_it_does_not() {
    let wiki = wiki_with(&[("Pear", "Spam.")]);
    let plan = wiki.state.path().join("plan");
    let bot = Treat(async |page: &Page| {
        let protection = page.protect("").restrict("edit", "sysop");
        let changes: [Change; 2] = [protection.into(), page.delete("").into()];
        Ok(Outcome::group(changes))
    });
    wiki.plan(bot, &["Pear"], &plan).await.unwrap();
    wiki.save("Pear", "A fruit.").unwrap();

    assert_eq!(wiki.apply(&plan, false).await.unwrap().failed(), 1);
    wiki.assert_text("Pear", Some("A fruit."));
}
