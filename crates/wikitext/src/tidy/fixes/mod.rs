//! Each fix has a file here, which declares it with `fix!` and has a function `find`. That function
//! looks at a page and adds the edits that the fix would make.

use super::Context;
use crate::Edits;

/// Declares the `FIX` of a file. The doc comment inside the call is the fix's entry in the manual.
macro_rules! fix {
    ($(#[doc = $line:literal])+ id: $id:literal, keeps_look: $keeps_look:literal,) => {
        pub(super) static FIX: super::Fix = super::Fix {
            id: $id,
            description: concat!($($line),+),
            keeps_look: $keeps_look,
            find,
        };
    };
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

/// This lists every fix, in the order of the manual.
static ALL: &[&Fix] = &[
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

/// A fix is one kind of cosmetic change. A [`Tidier`](crate::Tidier) runs a set of them.
///
/// ```
/// use rwb_wikitext::{Dialect, Fix, Tidier};
///
/// let tidier = Tidier::default().with_fixes(Fix::all().filter(|fix| fix.id() == "headings"));
/// let dialect = Dialect::default();
/// let tidied = tidier.tidy(&dialect, &dialect.title("Pear")?, "==Uses==\n*Perry");
/// assert_eq!(tidied, "== Uses ==\n*Perry");
/// # Ok::<(), rwb_wikitext::TitleError>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Fix {
    id: &'static str,
    description: &'static str,
    keeps_look: bool,
    find: fn(&Context<'_>, &mut Edits),
}

impl Fix {
    /// Returns every fix, the default ones first.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        ALL.iter().copied()
    }

    /// Returns the fix's name, such as `headings`, by which the option `-fixes` knows it.
    pub fn id(&self) -> &'static str {
        self.id
    }

    /// Returns what the fix does, in a sentence or two of Markdown.
    pub fn description(&self) -> &'static str {
        self.description.trim()
    }

    /// Returns whether readers see the same page afterwards. Only such fixes run by default.
    pub fn keeps_look(&self) -> bool {
        self.keeps_look
    }

    /// Adds the edits that the fix would make to the page in `context`.
    pub(super) fn find_edits(&self, context: &Context<'_>, edits: &mut Edits) {
        (self.find)(context, edits);
    }
}
