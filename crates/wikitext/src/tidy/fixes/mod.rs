//! One file for each fix. Its doc comment is its entry in the manual.

use super::Fix;

macro_rules! fix {
    ($(#[doc = $doc:literal])+ $id:literal, keeps_look: $keeps_look:literal) => {
        pub(super) static FIX: crate::tidy::Fix = crate::tidy::Fix { id: $id, doc: concat!($($doc),+), keeps_look: $keeps_look, find };
    };
}

/// A pattern of our own, compiled on first use. The tests run every one, so none is invalid.
macro_rules! pattern {
    ($pattern:literal) => {{
        static PATTERN: std::sync::LazyLock<Option<regex::Regex>> =
            std::sync::LazyLock::new(|| regex::Regex::new($pattern).ok());
        let Some(pattern) = &*PATTERN else { return };
        pattern
    }};
}

mod arabic_letters;
mod commons_headings;
mod deprecated_templates;
mod empty_sections;
mod entities;
mod external_links;
mod footer;
mod headings;
mod html;
mod image_options;
mod isbn;
mod links;
mod lists;
mod namespaces;
mod percent;
mod references;
mod self_interwiki;
mod spaces;
mod table_classes;
mod units;

/// In the order of the manual.
pub(super) static ALL: &[&Fix] = &[
    &links::FIX,
    &self_interwiki::FIX,
    &namespaces::FIX,
    &image_options::FIX,
    &headings::FIX,
    &lists::FIX,
    &entities::FIX,
    &html::FIX,
    &references::FIX,
    &spaces::FIX,
    &percent::FIX,
    &footer::FIX,
    &external_links::FIX,
    &deprecated_templates::FIX,
    &commons_headings::FIX,
    &empty_sections::FIX,
    &units::FIX,
    &table_classes::FIX,
    &arabic_letters::FIX,
    &isbn::FIX,
];

/// The wiki makes a space before these, and one after `«` or `‹`, non-breaking.
const SPACED_PUNCTUATION: [char; 7] = ['?', ':', ';', '!', '%', '»', '›'];

/// Whether every bold and italic mark in `text` is closed there.
fn is_paired(text: &str) -> bool {
    let (mut is_italic, mut is_bold) = (false, false);
    for run in text
        .split(|c| c != '\'')
        .map(str::len)
        .filter(|&run| run > 1)
    {
        if !matches!(run, 2 | 3 | 5) {
            return false;
        }
        is_italic ^= run != 3;
        is_bold ^= run != 2;
    }
    !is_italic && !is_bold
}
