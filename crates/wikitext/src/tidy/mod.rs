//! Cosmetic fixes are small edits that tidy a page's source.
//!
//! A default fix keeps what readers see. None reaches into a template's parameters, since the
//! template may compare them or show them as typed.

mod context;
mod fixes;
mod layout;
mod lines;
mod typography;

use self::context::Context;
pub use self::fixes::Fix;
use self::layout::Layout;
use crate::{Dialect, Edits, Title};

/// One fix can make work for another, but none undoes another's, so a few passes always do.
const MAX_PASSES: usize = 10;

/// A tidier makes cosmetic changes to pages, with a chosen set of [fixes](Fix).
///
/// The default has every fix that keeps what readers see:
///
/// ```
/// use rwb_wikitext::{Dialect, Tidier};
///
/// let dialect = Dialect::default();
/// let title = dialect.title("Pear")?;
/// let tidied = Tidier::default().tidy(&dialect, &title, "==Uses==\n*[[Tree|trees]]");
/// assert_eq!(tidied, "== Uses ==\n* [[tree]]s");
/// # Ok::<(), rwb_wikitext::TitleError>(())
/// ```
///
/// A tidier works on the text alone. It does not have the wiki render the result, and it tidies a
/// page in any namespace, so the caller should leave templates and interface messages out.
#[derive(Clone, Debug)]
#[must_use]
#[non_exhaustive]
pub struct Tidier {
    fixes: Vec<&'static Fix>,
    deprecated_templates: Vec<DeprecatedTemplate>,
}

/// This is a template that the fix `deprecated-templates` renames or removes.
#[derive(Clone, Debug)]
struct DeprecatedTemplate {
    title: Title,
    /// Its calls get this name. Without one they are removed.
    new_name: Option<String>,
}

impl Default for Tidier {
    fn default() -> Self {
        Self {
            fixes: Fix::all().filter(|fix| fix.keeps_look()).collect(),
            deprecated_templates: Vec::new(),
        }
    }
}

impl Tidier {
    /// Makes the tidier run exactly these fixes, in place of those that it had.
    pub fn with_fixes(mut self, fixes: impl IntoIterator<Item = &'static Fix>) -> Self {
        self.fixes = fixes.into_iter().collect();
        self
    }

    /// Tells the fix `deprecated-templates` to rename the calls of `template` to `replacement`, or
    /// to remove them if that is `None`.
    ///
    /// That fix is not among the default ones, so choose it with [`Tidier::with_fixes`] too.
    pub fn deprecating(mut self, template: Title, replacement: Option<String>) -> Self {
        self.deprecated_templates.push(DeprecatedTemplate {
            title: template,
            new_name: replacement,
        });
        self
    }

    /// Returns the fixes that the tidier runs.
    pub fn fixes(&self) -> impl Iterator<Item = &'static Fix> {
        self.fixes.iter().copied()
    }

    /// Returns `text`, the text of the page `title`, once no fix finds anything more to do.
    pub fn tidy(&self, dialect: &Dialect, title: &Title, text: &str) -> String {
        let mut text = text.to_owned();
        if self.fixes.is_empty() {
            return text;
        }
        for _ in 0..MAX_PASSES {
            let edits = self.find_edits(dialect, title, &text);
            if edits.is_empty() {
                break;
            }
            let Ok(tidied) = edits.apply(&text) else {
                break;
            };
            text = tidied;
        }
        text
    }

    /// Asks every fix about `text`, and returns the edits that can be made in one pass.
    fn find_edits(&self, dialect: &Dialect, title: &Title, text: &str) -> Edits {
        let document = dialect.scan(text);
        let context = Context {
            dialect,
            title,
            text,
            document: &document,
            layout: Layout::new(&document),
            deprecated_templates: &self.deprecated_templates,
        };
        let mut edits = Edits::new();
        for fix in &self.fixes {
            fix.find_edits(&context, &mut edits);
        }
        edits.drop_unchanged(text);
        // Each fix judged its edit by the old surroundings, so of two edits that touch, the later
        // waits for the next pass.
        edits.drop_touching();
        edits
    }
}
