//! This module finds the markup that is removed along with a notice.

use rwb::wikitext::Span;

/// Returns the spans of `notices`, widened by each `<noinclude>` and each line that holds nothing
/// else. No two of them overlap.
pub(super) fn spans(text: &str, mut notices: Vec<Span>) -> Vec<Span> {
    notices.sort_by_key(|span| span.start);
    let mut spans = join_neighbours(text, notices, char::is_whitespace);
    for span in &mut spans {
        widen_to_noinclude(text, span);
    }
    let mut spans = join_neighbours(text, spans, |c| c == ' ');
    for span in &mut spans {
        widen_to_next_text(text, span);
    }
    // Widening may have made some overlap.
    join_neighbours(text, spans, |_| false)
}

/// Makes one of spans that overlap, or that have only characters of a gap between them.
fn join_neighbours(text: &str, spans: Vec<Span>, is_gap: fn(char) -> bool) -> Vec<Span> {
    let mut joined: Vec<Span> = Vec::new();
    for span in spans {
        if let Some(last) = joined.last_mut()
            && (span.start < last.end || text[last.end..span.start].chars().all(is_gap))
        {
            last.end = span.end;
        } else {
            joined.push(span);
        }
    }
    joined
}

/// Takes in the `<noinclude>` tags around `span`, if they hold nothing else.
fn widen_to_noinclude(text: &str, span: &mut Span) {
    if let Some(before) = text[..span.start].trim_end().strip_suffix("<noinclude>")
        && let Some(after) = text[span.end..].trim_start().strip_prefix("</noinclude>")
    {
        *span = before.len()..text.len() - after.len();
    }
}

/// If `span` begins a line, takes in the spaces after it, which would make the rest preformatted.
/// If nothing else is on the line, its line break goes too.
fn widen_to_next_text(text: &str, span: &mut Span) {
    let begins_line = span.start == 0 || text[..span.start].ends_with('\n');
    if begins_line {
        let after = text[span.end..].trim_start_matches([' ', '\t']);
        let after = after.strip_prefix('\n').unwrap_or(after);
        span.end = text.len() - after.len();
    }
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
            let notices = text
                .match_indices("{{p}}")
                .map(|(at, notice)| at..at + notice.len());
            let mut edits = Edits::new();
            for span in spans(text, notices.collect()) {
                edits.delete(span);
            }
            assert_eq!(edits.apply(text).unwrap(), expected);
        }
    }
}
