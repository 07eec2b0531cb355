//! Wikis defined the class `prettytable` for themselves before MediaWiki had `wikitable`. This fix
//! moves tables to the built-in class.

use crate::Edits;
use crate::pattern::Pattern;
use crate::tidy::Context;

fix! {
    /// Gives a table the class `wikitable` in place of the old `prettytable`.
    id: "table-classes",
    keeps_look: false,
}

/// This matches the line that begins a table, up to the old class.
static OLD_CLASS: Pattern = Pattern::new(
    r#"(?mx)
    ^[:\x20]* \{\| [^\n]*?
    \bclass \x20* = \x20*
    # An opening quote, with any other classes.
    (?: "(?:[^"\n]*\x20)? | '(?:[^'\n]*\x20)? )?
    (?<class>prettytable) (?:[\x20"']|$)"#,
);

fn find(context: &Context<'_>, edits: &mut Edits) {
    for found in OLD_CLASS.matches(context.text) {
        if let Some(class) = found.name("class")
            && context.layout.is_outside_constructs(&class.range())
        {
            edits.replace(class.range(), "wikitable");
        }
    }
}
