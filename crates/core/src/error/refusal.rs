//! A wiki's no to one write.

use std::fmt;

use rwb_wikitext::Title;

/// The reason why one page may not be written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    pub(crate) title: Title,
    pub(crate) code: String,
    pub(crate) reason: String,
    pub(crate) matches: Vec<String>,
    pub(crate) warnings: Vec<Warning>,
}

/// One of the wiki's warnings against an upload.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    pub(crate) code: String,
    pub(crate) files: Vec<Title>,
}

impl Refusal {
    pub(crate) fn new(title: &Title, code: &str, reason: impl Into<String>) -> Self {
        Self {
            title: title.clone(),
            code: code.to_owned(),
            reason: reason.into(),
            matches: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// The page.
    pub fn title(&self) -> &Title {
        &self.title
    }

    /// The wiki's code for the reason, such as `protectedpage`.
    pub fn code(&self) -> &str {
        &self.code
    }

    /// The parts of the text that the wiki objects to, if it names any.
    pub fn matches(&self) -> &[String] {
        &self.matches
    }

    /// For an upload, the warnings that were not to be ignored.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.reason, self.code)
    }
}

impl Warning {
    pub(crate) fn new(code: &str, files: Vec<Title>) -> Self {
        let code = code.to_owned();
        Self { code, files }
    }

    /// What it says, as a clause.
    pub(crate) fn reason(&self) -> String {
        let names: Vec<String> = self.files.iter().map(Title::to_string).collect();
        let names = names.join(", ");
        match self.code.as_str() {
            "exists" => "the name is taken by another file".to_owned(),
            "exists-normalized" => format!("the name is nearly that of {names}"),
            "page-exists" => "the name is taken by a page with no file".to_owned(),
            "was-deleted" => "a file of this name was deleted".to_owned(),
            "duplicate" => format!("the same file is there as {names}"),
            "duplicate-archive" => format!("the same file was deleted as {names}"),
            "duplicateversions" => "the file is the same as an earlier version".to_owned(),
            "badfilename" => format!("the file would be called {names}"),
            other => format!("something is wrong with the file: {other}"),
        }
    }

    /// The wiki's code for it, such as `exists`, `was-deleted` or `duplicate`.
    pub fn code(&self) -> &str {
        &self.code
    }

    /// The files that it is about, such as the duplicates.
    pub fn files(&self) -> &[Title] {
        &self.files
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.reason(), self.code)
    }
}
