//! The bot on a wiki in memory, which needs no server.

use rwb::prelude::*;
use rwb::{Fault, MemoryWiki};

use crate::Tag;

fn bot() -> Tag {
    Tag::parse_from(["tag"])
}

#[tokio::test]
async fn a_short_page_is_tagged_once_and_the_tag_can_be_undone() -> Result<()> {
    let wiki = MemoryWiki::builder().page("Pear", "A fruit.").build()?;

    wiki.run(bot(), &["Pear"]).await?;
    wiki.run(bot(), &["Pear"]).await?;
    assert_eq!(wiki.text("Pear")?.as_deref(), Some("A fruit.\n{{Stub}}"));

    wiki.undo().await?;
    assert_eq!(wiki.text("Pear")?.as_deref(), Some("A fruit."));
    Ok(())
}

#[tokio::test]
async fn a_page_that_someone_fills_meanwhile_is_left_alone() -> Result<()> {
    let wiki = MemoryWiki::builder().page("Pear", "A fruit.").build()?;
    let long = "Much about pears.".repeat(50);
    let edit = Fault::EditFirst {
        title: "Pear".to_owned(),
        text: long.clone(),
    };
    wiki.fail_write(0, edit);

    let report = wiki.run(bot(), &["Pear"]).await?;
    assert_eq!(report.changed(), 0);
    assert_eq!(wiki.text("Pear")?, Some(long));
    Ok(())
}
