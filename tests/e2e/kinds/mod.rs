//! Every kind of write on a real wiki, through a user's bot: the script in `tests/bots/changes.rs`.

mod any_job;
mod formats;
mod models;
mod pages;
mod uploads;
mod wikis;

use std::collections::BTreeMap;

use rwb_harness::{Operator, Output, Wiki, program};

use crate::support::operator;

/// An operator who has both rwb and the bot.
struct Author {
    rwb: Operator,
    bot: Operator,
}

impl Author {
    fn of(wiki: &Wiki) -> Self {
        Self::new(operator(wiki))
    }

    fn new(rwb: Operator) -> Self {
        let bot = rwb.running(&program("changes"));
        Self { rwb, bot }
    }

    /// Runs the bot with these groups and options.
    fn run(&self, arguments: &[&str]) -> Output {
        self.bot.run(&[arguments, &["-always"]].concat())
    }

    fn undo(&self) -> Output {
        self.rwb.run_line("undo last -always")
    }
}

/// Returns the text, protection, language and file of each title that has any.
fn state(wiki: &Wiki) -> BTreeMap<String, Vec<String>> {
    let mut state: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (title, text) in wiki.pages() {
        state.insert(title, vec![text]);
    }
    let rows = wiki.select(
        "SELECT page_namespace || ':' || page_title, \
                pr_type || '=' || pr_level || ' ' || pr_expiry || ' ' || pr_cascade \
           FROM page_restrictions JOIN page ON page_id = pr_page \
         UNION SELECT pt_namespace || ':' || pt_title, 'create=' || pt_create_perm \
           FROM protected_titles \
         UNION SELECT page_namespace || ':' || page_title, page_lang \
           FROM page WHERE page_lang IS NOT NULL \
         UNION SELECT '6:' || img_name, img_sha1 FROM image",
    );
    for row in rows {
        let facts = state.entry(row[0].as_str().unwrap().to_owned());
        facts.or_default().push(row[1].as_str().unwrap().to_owned());
    }
    state
}

/// Makes `groups` through a plan, has `check` look at the wiki, and undoes them.
#[track_caller]
fn plan_apply_and_undo(wiki: &Wiki, author: &Author, groups: &[&str], check: impl FnOnce()) {
    let start = state(wiki);
    author
        .run(&[groups, &["-plan:run.plan"]].concat())
        .expect(0, &["would change"]);
    assert_eq!(state(wiki), start);
    author.rwb.run_line("apply run.plan -always").expect(0, &[]);
    check();
    author.undo().expect(0, &[]);
    assert_eq!(state(wiki), start);
}
