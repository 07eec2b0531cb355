//! This module has what the check of a file leaves to be said to people.

use rwb::wikitext::Title;

/// A finding is what is to be said about one file, besides the tags on its page.
pub(super) struct Finding {
    pub file: Title,
    /// This is `None` if the uploader's name is hidden.
    pub uploader: Option<String>,
    /// These are for the uploader's talk page.
    pub messages: Vec<Message>,
    /// These are for the file's line on the report page.
    pub reports: Vec<String>,
}

/// A message tells an uploader about one problem of a file.
pub(super) struct Message {
    /// This comes before the file's name in the section's heading.
    pub heading: Option<String>,
    /// This is as the settings give it, with `%(file)s` for a link to the file.
    pub text: String,
    /// A user can opt out of this kind of message with `{{bots|optout=…}}`.
    pub kind: &'static str,
}
