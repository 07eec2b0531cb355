use crate::Edits;
use crate::tidy::Context;

fix! {
    /// Renames or removes the templates that `-deprecated` lists.
    "deprecated-templates", keeps_look: false
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    for template in context
        .document
        .templates()
        .take_while(|_| !context.deprecated.is_empty())
    {
        let Some(title) = template.title() else {
            continue;
        };
        let span = template.span();
        match context.deprecated.iter().find(|(old, _)| *old == title) {
            Some((_, Some(name))) => edits.replace(
                context
                    .document
                    .trimmed(context.document.head(template.node)),
                name,
            ),
            Some((_, None)) => {
                let is_a_line = (span.start == 0 || context.text[..span.start].ends_with('\n'))
                    && context.text[span.end..].starts_with('\n');
                edits.delete(span.start..span.end + usize::from(is_a_line));
            }
            None => {}
        }
    }
}
