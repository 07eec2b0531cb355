//! Groups, conflicts, refusals and exclusion.

use super::{Treat, beside, wiki_with};
use crate::backend::memory::Fault;
use crate::change::{Change, Outcome};
use crate::error::{Error, Result};
use crate::facts::ContentModel;
use crate::run::{Bot, Policy};
use crate::site::{Page, Site};
use crate::testing::MemoryWiki;

fn edit_first(title: &str, text: &str) -> Fault {
    Fault::EditFirst {
        title: title.to_owned(),
        text: text.to_owned(),
    }
}

/// Copies a page's text to Archive, and then empties the page.
async fn file_away(page: &Page) -> Result<Outcome> {
    let archive = beside(page, "Archive").await?;
    let copy = archive.edit(format!("{}\n{}", archive.text(), page.text()));
    Ok(Outcome::group([copy, page.edit("")]))
}

#[tokio::test]
async fn a_group_creates_a_page_and_then_moves_it() {
    let wiki = wiki_with(&[]);
    wiki.treat("Draft", async |page| {
        let moved = page.move_to(page.site().title("Pear")?, "");
        let changes: [Change; 2] = [page.edit("A fruit.").into(), moved.into()];
        Ok(Outcome::group(changes))
    })
    .await;
    wiki.assert_text("Pear", Some("A fruit."));
    wiki.assert_text("Draft", Some("#REDIRECT [[Pear]]"));
}

#[tokio::test]
async fn a_change_that_was_idle_when_its_page_was_read_is_decided_again() {
    let wiki = wiki_with(&[]);
    let bot = Treat(async |page: &Page| {
        let draft = beside(page, "Draft").await?;
        Ok(match page.title().text() {
            "First" => draft.edit("A fruit.").into(),
            _ => draft.move_to(page.site().title("Pear")?, "").into(),
        })
    });
    wiki.run(bot, &["First", "Second"]).await.unwrap();
    wiki.assert_text("Pear", Some("A fruit."));
}

#[tokio::test]
async fn a_conflict_takes_the_group_back_and_the_bot_decides_on_the_new_text() {
    let wiki = wiki_with(&[("Inbox", "One."), ("Archive", "Old.")]);
    wiki.fail_write(1, edit_first("Inbox", "Two."));
    let report = wiki.treat("Inbox", file_away).await;
    assert_eq!((report.changed(), report.failed()), (1, 0));
    // The first copy stays, since someone has removed its original.
    wiki.assert_text("Archive", Some("Old.\nOne.\nTwo."));
    wiki.assert_text("Inbox", Some(""));
}

#[tokio::test]
async fn a_page_that_keeps_changing_fails_as_a_conflict() {
    let wiki = wiki_with(&[("Pear", "0")]);
    for number in 0..10 {
        wiki.fail_write(number, edit_first("Pear", &format!("Edit {number}")));
    }
    let report = wiki
        .treat("Pear", async |page| Ok(page.edit("Ours").into()))
        .await;
    let error = report.error(&wiki.site().title("Pear").unwrap()).unwrap();
    assert_eq!(error.code(), Some("editconflict"));
    wiki.assert_text("Pear", Some("Edit 5"));
}

#[tokio::test]
async fn a_refusal_keeps_the_wikis_code_and_takes_the_group_back() {
    let wiki = wiki_with(&[("Inbox", "One.")]);
    wiki.fail_write(1, Fault::Refused("spamblacklist".to_owned()));
    let report = wiki.treat("Inbox", file_away).await;
    let error = report.error(&wiki.site().title("Inbox").unwrap()).unwrap();
    assert_eq!(error.code(), Some("spamblacklist"));
    wiki.assert_text("Inbox", Some("One."));
    wiki.assert_text("Archive", None);
}

#[tokio::test]
async fn a_group_is_checked_whole_before_its_first_write() {
    let builder = MemoryWiki::builder().without_right("delete");
    let wiki = builder.page("Pear", "A fruit.").build().unwrap();
    let report = wiki
        .treat("Pear", async |page| {
            let changes: [Change; 2] = [page.edit("Bye.").into(), page.delete("").into()];
            Ok(Outcome::group(changes))
        })
        .await;
    assert_eq!((report.failed(), wiki.writes()), (1, 0));
}

#[tokio::test]
async fn nobots_stops_an_edit_and_no_other_kind() {
    let wiki = wiki_with(&[("Pear", "{{nobots}}")]);
    let report = wiki
        .treat("Pear", async |page| Ok(page.edit("Mine.").into()))
        .await;
    assert_eq!((report.changed(), report.failed()), (0, 0));

    let report = wiki
        .treat("Pear", async |page| {
            let protection = page.protect("").restrict("edit", "sysop");
            let changes: [Change; 3] = [
                page.purge().into(),
                protection.into(),
                page.delete("").into(),
            ];
            Ok(Outcome::group(changes))
        })
        .await;
    assert_eq!((report.changed(), wiki.writes()), (1, 3));
}

#[tokio::test]
async fn a_group_spans_wikis_and_is_taken_back_and_undone_on_both() {
    let sister = wiki_with(&[]);
    let builder = MemoryWiki::builder().beside(&sister);
    let home = builder.page("Pear", "A fruit.").build().unwrap();
    let there = sister.site();
    let transfer = async |page: &Page| {
        let copy = there.page(&there.title("Pear")?).await?.edit(page.text());
        Ok(Outcome::group([copy, page.edit("Moved.")]))
    };

    home.fail_write(0, Fault::Refused("protectedpage".to_owned()));
    assert_eq!(home.treat("Pear", &transfer).await.failed(), 1);
    sister.assert_text("Pear", None);

    home.treat("Pear", &transfer).await;
    sister.assert_text("Pear", Some("A fruit."));
    home.undo().await.unwrap();
    sister.assert_text("Pear", None);
    home.assert_text("Pear", Some("A fruit."));
}

#[tokio::test]
async fn one_bad_page_fails_alone_and_an_error_of_the_run_ends_it() {
    let wiki = wiki_with(&[]);
    let bot = Treat(async |page: &Page| match page.title().text() {
        "Bad" => Err(Error::page("it is bad")),
        "Worse" => Err(Error::run("all is lost")),
        _ => Ok(page.edit("Fine.").into()),
    });
    let result = wiki.run(bot, &["Bad", "Good", "Worse", "Late"]).await;
    assert_eq!(result.unwrap_err().to_string(), "all is lost");
    wiki.assert_text("Good", Some("Fine."));
    wiki.assert_text("Late", None);
}

/// Gives a page this text under this policy.
struct Overwrite(&'static str, Policy);

impl Bot for Overwrite {
    async fn treat_page(&self, page: &Page, _: &Site) -> Result<Outcome> {
        Ok(page.edit(self.0).into())
    }

    fn policy(&self) -> Policy {
        self.1
    }
}

#[tokio::test]
async fn only_a_bot_that_opts_in_edits_json_and_bad_json_fails_with_its_line() {
    const DATA: &str = "MediaWiki:Fruit.json";
    let wiki = wiki_with(&[(DATA, "{}")]);
    let editing = Policy::default().editing(&[ContentModel::Json]);
    for policy in [Policy::default(), Policy::default().other_models(true)] {
        wiki.run(Overwrite("[1]", policy), &[DATA]).await.unwrap();
        wiki.assert_text(DATA, Some("{}"));
    }

    let report = wiki.run(Overwrite("[\n1,\n]", editing), &[DATA]).await;
    let title = wiki.site().title(DATA).unwrap();
    let error = report.unwrap().error(&title).unwrap().to_string();
    assert!(error.contains("line 3"), "{error}");

    wiki.run(Overwrite("[1]", editing), &[DATA]).await.unwrap();
    wiki.assert_text(DATA, Some("[1]"));
}
