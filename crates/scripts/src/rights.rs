//! An account's rights, in words.

use rwb_core::{Account, Site};

/// What each right is for, and the bot password's grant that brings it.
const RIGHTS: [(&str, &str, &str); 8] = [
    ("edit", "edit pages", "Edit existing pages"),
    ("createpage", "create pages", "Create, edit, and move pages"),
    (
        "move-categorypages",
        "move categories",
        "Create, edit, and move pages",
    ),
    ("bot", "mark edits as a bot's", "High-volume editing"),
    (
        "apihighlimits",
        "read 500 pages a request",
        "High-volume editing",
    ),
    (
        "noratelimit",
        "write without the wiki's rate limit",
        "High-volume editing",
    ),
    (
        "editprotected",
        "edit protected pages",
        "Edit protected pages",
    ),
    (
        "delete",
        "delete pages",
        "Delete pages, revisions, and log entries",
    ),
];

pub(crate) fn report(site: &Site, account: &Account) -> String {
    if !site.dialect().is_mediawiki() {
        let ability = if account.has_right("edit") {
            "edit the pages that its access rules allow"
        } else {
            "only read"
        };
        return format!("  can     {ability}\n");
    }
    let line = |(right, purpose, grant)| {
        if account.has_right(right) {
            format!("  can     {purpose}\n")
        } else {
            format!("  cannot  {purpose}: needs the right {right}, and the grant \"{grant}\"\n")
        }
    };
    let block = account
        .block_reason()
        .map(|reason| format!("The account is blocked: {reason}\n"));
    RIGHTS.into_iter().map(line).chain(block).collect()
}
