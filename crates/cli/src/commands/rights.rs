//! An account's rights, in words.

use rwb_core::{Account, Site};

/// What each right is for, and the bot password's grant that brings it.
const RIGHTS: [(&str, &str, &str); 12] = [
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
    (
        "undelete",
        "restore pages",
        "Delete pages, revisions, and log entries",
    ),
    ("protect", "protect pages", "Protect and unprotect pages"),
    ("upload", "upload files", "Upload new files"),
    (
        "reupload",
        "replace files",
        "Upload, replace, and move files",
    ),
];

/// What `account` can and cannot do, one thing to a line.
pub(super) fn report(site: &Site, account: &Account) -> String {
    if !site.dialect().is_mediawiki() {
        let ability = if account.has_right("edit") {
            "edit the pages that its access rules allow"
        } else {
            "only read"
        };
        return format!("  can     {ability}");
    }
    let mut lines = Vec::new();
    for (right, purpose, grant) in RIGHTS {
        if account.has_right(right) {
            lines.push(format!("  can     {purpose}"));
        } else {
            lines.push(format!(
                "  cannot  {purpose}: needs the right {right}, and the grant \"{grant}\""
            ));
        }
    }
    if let Some(reason) = account.block_reason() {
        lines.push(format!("The account is blocked: {reason}"));
    }
    lines.join("\n")
}
