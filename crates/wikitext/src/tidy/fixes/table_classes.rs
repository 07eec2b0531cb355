use crate::Edits;
use crate::tidy::Context;

fix! {
    /// Gives a table the class `wikitable` in place of the old `prettytable`.
    "table-classes", keeps_look: false
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    let in_class = pattern!(
        r#"(?m)^[: ]*\{\|[^\n]*?\bclass *= *(?:"(?:[^"\n]* )?|'(?:[^'\n]* )?)?(prettytable)(?:[ "']|$)"#
    );
    for span in in_class
        .captures_iter(context.text)
        .filter_map(|found| Some(found.get(1)?.range()))
    {
        if context.layout.is_bare(&span) {
            edits.replace(span, "wikitable");
        }
    }
}
