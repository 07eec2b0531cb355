//! What goes with a notice.

use rwb::wikitext::Span;

/// The spans of `notices`, with the `<noinclude>` and the line that held only them.
pub(super) fn spans(text: &str, mut notices: Vec<Span>) -> Vec<Span> {
    notices.sort_by_key(|span| span.start);
    let wrapped = joined(text, notices, char::is_whitespace)
        .into_iter()
        .map(|span| with_wrapper(text, span))
        .collect();
    let whole = joined(text, wrapped, |c| c == ' ')
        .into_iter()
        .map(|span| with_line(text, span))
        .collect();
    joined(text, whole, |_| false)
}

/// Makes one of spans that have only such characters between them.
fn joined(text: &str, mut spans: Vec<Span>, is_gap: fn(char) -> bool) -> Vec<Span> {
    spans.dedup_by(|later, earlier| {
        let joins = text
            .get(earlier.end..later.start)
            .is_none_or(|between| between.chars().all(is_gap));
        earlier.end = if joins { later.end } else { earlier.end };
        joins
    });
    spans
}

fn with_wrapper(text: &str, span: Span) -> Span {
    let (before, after) = (
        text[..span.start].trim_end().strip_suffix("<noinclude>"),
        text[span.end..].trim_start().strip_prefix("</noinclude>"),
    );
    before.zip(after).map_or(span, |(before, after)| {
        before.len()..text.len() - after.len()
    })
}

/// Spaces that would be left at the start of a line go too, since they would make it preformatted.
fn with_line(text: &str, span: Span) -> Span {
    if span.start > 0 && !text[..span.start].ends_with('\n') {
        return span;
    }
    let after = text[span.end..].trim_start_matches([' ', '\t']);
    span.start..text.len() - after.strip_prefix('\n').unwrap_or(after).len()
}

#[cfg(test)]
mod tests {
    use rwb::wikitext::Edits;

    use super::*;

    #[test]
    fn only_what_held_nothing_else_goes() {
        for (text, expected) in [
            ("<noinclude>\n{{p}}\n{{p}}\n</noinclude>\na", "a"),
            ("a\n<noinclude>{{p}}</noinclude> {{p}} \nb", "a\nb"),
            (
                "<noinclude>{{p}}{{doc}}</noinclude>\na",
                "<noinclude>{{doc}}</noinclude>\na",
            ),
            ("{{p}} a {{p}}\nb", "a \nb"),
            ("<noinclude>{{p}}</noinclude>\n{{p}}\n\na", "\na"),
        ] {
            let mut edits = Edits::new();
            for span in spans(
                text,
                text.match_indices("{{p}}")
                    .map(|(at, found)| at..at + found.len())
                    .collect(),
            ) {
                edits.delete(span);
            }
            assert_eq!(edits.apply(text).unwrap(), expected);
        }
    }
}
