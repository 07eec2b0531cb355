//! The wiki's users.

use chrono::{DateTime, Utc};

use super::Record;

/// A registered user, from [`Site::users`](crate::Site::users).
#[derive(Clone, Debug)]
pub struct User(pub(crate) Record);

impl User {
    /// The user's name, as the wiki spells it.
    pub fn name(&self) -> &str {
        self.0.text("name").unwrap_or_default()
    }

    /// The groups that the user is in, such as `sysop`.
    pub fn groups(&self) -> impl Iterator<Item = &str> {
        let groups = self.0.json()["groups"].as_array().into_iter().flatten();
        groups.filter_map(serde_json::Value::as_str)
    }

    /// How many edits the user has made.
    pub fn edit_count(&self) -> u64 {
        self.0.number("editcount").unwrap_or_default()
    }

    /// When the account was made, unless it is older than the wiki's record of that.
    pub fn registered(&self) -> Option<DateTime<Utc>> {
        self.0.time("registration")
    }

    /// Whether the user is blocked, from the whole wiki or a part of it.
    pub fn is_blocked(&self) -> bool {
        self.0.number("blockid").is_some()
    }

    /// Whether the user takes emails through the wiki.
    pub fn takes_email(&self) -> bool {
        self.0.is("emailable")
    }
}
