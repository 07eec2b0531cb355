use super::is_paired;
use crate::tidy::Context;
use crate::{Edits, Kind, Span};

fix! {
    /// Writes `<b>`, `<strong>`, `<i>` and `<em>` with apostrophes where those can only be read one way, and a line
    /// that holds only `<hr>` or `<h2>…</h2>` as wikitext.
    "html", keeps_look: true
}

const EMPHASIS: [(&str, &str, &str); 4] = [
    ("<b>", "</b>", "'''"),
    ("<strong>", "</strong>", "'''"),
    ("<i>", "</i>", "''"),
    ("<em>", "</em>", "''"),
];
/// A line is read once for each tag in it, so a longer one is left alone.
const LONGEST_LINE: usize = 20_000;

fn find(context: &Context<'_>, edits: &mut Edits) {
    for at in context.places("<") {
        let starts_with = |tag: &str| {
            context.text[at..]
                .get(..tag.len())
                .is_some_and(|found| found.eq_ignore_ascii_case(tag))
        };
        let Some(line) = context
            .layout
            .line_at(at)
            .filter(|line| line.is_prose && line.span.len() <= LONGEST_LINE)
        else {
            continue;
        };
        if let Some(&(open, close, marks)) = EMPHASIS.iter().find(|(open, ..)| starts_with(open)) {
            let inner = at + open.len();
            let end = context.text[inner.min(line.span.end)..line.span.end]
                .find('<')
                .map(|length| inner + length);
            let is_closed = |&end: &usize| {
                context.text[end..]
                    .get(..close.len())
                    .is_some_and(|found| found.eq_ignore_ascii_case(close))
            };
            if let Some(end) = end.filter(is_closed).filter(|&end| {
                is_unambiguous(context, &line.span, &(at..end + close.len()), &(inner..end))
            }) {
                edits.replace(
                    at..end + close.len(),
                    format!("{marks}{}{marks}", &context.text[inner..end]),
                );
            }
        } else if at == line.span.start
            && let Some(block) = block(&context.text[line.span.clone()])
        {
            edits.replace(line.span.clone(), block);
        }
    }
}

fn block(line: &str) -> Option<String> {
    if ["<hr>", "<hr/>", "<hr />"]
        .iter()
        .any(|rule| line.eq_ignore_ascii_case(rule))
    {
        return Some("----".to_owned());
    }
    let (level, text) = (2..=6).find_map(|level| {
        Some((
            level,
            line.strip_prefix(&format!("<h{level}>"))?
                .strip_suffix(&format!("</h{level}>"))?,
        ))
    })?;
    let is_plain = !text.is_empty()
        && text.trim() == text
        && text.chars().all(|c| c.is_alphanumeric() || c == ' ');
    is_plain.then(|| format!("{marks} {text} {marks}", marks = "=".repeat(level)))
}

/// The wiki pairs apostrophes over a whole line, and guesses when they do not add up.
fn is_unambiguous(context: &Context<'_>, line: &Span, whole: &Span, inner: &Span) -> bool {
    let (before, content, after) = (
        &context.text[line.start..whole.start],
        &context.text[inner.clone()],
        &context.text[whole.end..line.end],
    );
    let is_alone = !before.ends_with(['\'', '>', '}', ']']) && !after.starts_with(['\'', '<', '{']);
    let is_simple = !content.trim().is_empty()
        && !content.contains(['\'', '{', '}', '\n'])
        && !content.contains("||")
        && !content.contains("!!");
    let nodes = context.document.nodes_within(line);
    let is_contained = nodes.iter().all(|node| {
        let is_apart = node.span.end <= whole.start || node.span.start >= whole.end;
        let hides_marks = context.text[node.span.clone()].contains("''")
            || context.text[node.span.clone()].contains('\n');
        !hides_marks
            && (is_apart
                || (node.kind == Kind::Link
                    && inner.start <= node.span.start
                    && node.span.end <= inner.end))
    });
    let is_in_a_tag = before
        .rfind(['<', '>'])
        .is_some_and(|at| before[at..].starts_with('<'));
    is_alone && is_simple && is_contained && !is_in_a_tag && is_paired(before) && is_paired(after)
}
