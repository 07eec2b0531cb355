//! Reading a list of moves, from `-pairsfile` or `-pairspage`.
//!
//! A line that is not understood stops the batch, since a mistyped target must never turn a move
//! into a removal.

use rwb::wikitext::{Kind, Link, LinkTarget, Namespace, Title};
use rwb::{Error, Result, Site};

use super::category;
use super::pair::Pair;

/// What stands between the old name and the first new one.
const ARROWS: [&str; 3] = ["to", "->", "→"];
/// What stands between two new names.
const CONJUNCTIONS: [&str; 6] = ["", ",", "and", ", and", "&", "+"];
/// What a note after a removal must begin with, so that it cannot be a mistyped target.
const NOTE_MARKS: [&str; 6] = ["(", "- ", "–", "—", "per ", "[["];
const KEEPS_REDIRECT: &str = "REDIRECT";

/// What one line of the list says.
enum Line {
    Blank,
    /// What the moves below it belong to: a heading, or a link to their discussion.
    Caption(Option<String>),
    Move(Pair),
}

/// The moves in `text`, which comes from `origin`.
pub(super) fn parse(site: &Site, text: &str, origin: &str) -> Result<Vec<Pair>> {
    let mut pairs = Vec::new();
    let mut discussion = None;
    let mut is_in_block = false;
    for (number, line) in (1..).zip(without_comments(site, text).split('\n')) {
        let place = format!("{origin}:{number}");
        match parse_line(site, line, &place).map_err(|error| error.at(&place))? {
            Line::Blank if is_in_block => discussion = None,
            Line::Blank => {}
            Line::Caption(link) => {
                discussion = link;
                is_in_block = false;
            }
            Line::Move(mut pair) => {
                pair.discussion = pair.discussion.or_else(|| discussion.clone());
                pairs.push(pair);
                is_in_block = true;
            }
        }
    }
    if pairs.is_empty() {
        return Err(Error::usage(format!("{origin} lists no move")));
    }
    Ok(pairs)
}

/// `text` with only the line breaks left of its comments, so that its lines keep their numbers.
fn without_comments(site: &Site, text: &str) -> String {
    let mut shown = String::new();
    let mut end = 0;
    for (_, comment) in site
        .scan(text)
        .spans()
        .filter(|(kind, _)| *kind == Kind::Comment)
    {
        shown.push_str(&text[end..comment.start]);
        shown.extend(text[comment.clone()].matches('\n'));
        end = comment.end;
    }
    shown + &text[end..]
}

fn parse_line(site: &Site, line: &str, place: &str) -> Result<Line> {
    if line.trim().is_empty() {
        return Ok(Line::Blank);
    }
    let document = site.scan(line);
    let links: Vec<Link<'_>> = document.links().collect();
    if document.spans().any(|(kind, _)| kind == Kind::Heading) {
        return Ok(Line::Caption(
            links.iter().find_map(|&link| discussion_link(line, link)),
        ));
    }
    match links.as_slice() {
        [] if !line.contains("[[") => parse_cells(site, line, place),
        [link] if !line.starts_with(['*', '#']) && is_about_the_project(*link) => {
            Ok(Line::Caption(discussion_link(line, *link)))
        }
        links => parse_links(line, links, place)
            .map(Line::Move)
            .ok_or_else(not_understood),
    }
}

/// Reads names with tabs between them.
fn parse_cells(site: &Site, line: &str, place: &str) -> Result<Line> {
    // A bare name may be a pair whose tab was lost, and would empty the category.
    if !line.contains('\t') || line.trim_start_matches(' ').starts_with('\t') {
        return Err(not_understood());
    }
    let names = line
        .split('\t')
        .map(unquoted)
        .filter(|name| !name.is_empty());
    let mut titles: Vec<Title> = names
        .map(|name| category(site, &name))
        .collect::<Result<_>>()?;
    if titles.is_empty() {
        return Ok(Line::Blank);
    }
    Ok(Line::Move(Pair::new(titles.remove(0), titles, place)))
}

/// Reads `[[:Category:Old]] to [[:Category:New]]`, with its `links`.
fn parse_links(line: &str, links: &[Link<'_>], place: &str) -> Option<Pair> {
    let (first, rest) = links.split_first()?;
    let mut pair = Pair::new(linked_category(*first)?, Vec::new(), place);
    match line[..first.span().start]
        .trim_start_matches(['*', '#', ':', ' ', '\t'])
        .trim_end()
    {
        "" => {}
        KEEPS_REDIRECT => pair.keeps_redirect = true,
        _ => return None,
    }

    let mut end = first.span().end;
    let mut rest = rest.iter().copied().peekable();
    while let Some(&link) = rest.peek()
        && let Some(target) = linked_category(link)
        && joins(line.get(end..link.span().start)?, &pair)
    {
        pair.targets.push(target);
        end = link.span().end;
        rest.next();
    }
    let in_note: Vec<Link<'_>> = rest.collect();
    if !is_note(&line[end..], &in_note, &pair)
        || (pair.keeps_redirect && pair.only_target().is_none())
    {
        return None;
    }
    pair.discussion = in_note.iter().find_map(|&link| discussion_link(line, link));
    Some(pair)
}

/// Whether `between` leads from what `pair` has so far to another target.
fn joins(between: &str, pair: &Pair) -> bool {
    let between = between.trim().to_lowercase();
    if pair.targets.is_empty() {
        ARROWS.contains(&between.as_str())
    } else {
        CONJUNCTIONS.contains(&between.as_str())
    }
}

/// Whether `rest`, which follows `pair` and has these `links`, is surely no part of the move.
fn is_note(rest: &str, links: &[Link<'_>], pair: &Pair) -> bool {
    let note = rest
        .trim()
        .trim_start_matches(['.', ',', ';', ' '])
        .to_lowercase();
    if note.is_empty() || note.starts_with('(') {
        return true;
    }
    let first_word = note.split_whitespace().next().unwrap_or_default();
    let has_broken_link = note.matches(['[', ']']).count() != 4 * links.len();
    let may_name_target = ARROWS.contains(&first_word)
        || CONJUNCTIONS.contains(&first_word)
        || has_broken_link
        || !links.iter().copied().all(is_about_the_project);
    let is_marked = NOTE_MARKS.iter().any(|mark| note.starts_with(mark));
    !may_name_target && (is_marked || !pair.targets.is_empty())
}

fn not_understood() -> Error {
    Error::usage("write [[:Category:Old]] to [[:Category:New]], or two names with a tab between")
}

/// A spreadsheet may put quotes around a cell, and then doubles those in it.
fn unquoted(cell: &str) -> String {
    let cell = cell.trim();
    match cell
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
    {
        Some(inner) if !inner.replace("\"\"", "").contains('"') => inner.replace("\"\"", "\""),
        _ => cell.to_owned(),
    }
}

fn linked_category(link: Link<'_>) -> Option<Title> {
    let (LinkTarget::Page(title) | LinkTarget::Category(title)) = link.target()? else {
        return None;
    };
    (title.namespace() == Namespace::CATEGORY).then_some(title)
}

/// Whether `link` leads neither to a category nor to an article, which may be a category that has
/// lost its namespace.
fn is_about_the_project(link: Link<'_>) -> bool {
    match link.target() {
        Some(LinkTarget::Page(title)) => {
            ![Namespace::MAIN, Namespace::CATEGORY].contains(&title.namespace())
        }
        Some(LinkTarget::Interwiki(_)) => true,
        _ => false,
    }
}

/// `link` without its label, for a summary, if it can lead to a discussion.
fn discussion_link(line: &str, link: Link<'_>) -> Option<String> {
    is_about_the_project(link).then(|| format!("[[{}]]", line[link.target_span()].trim()))
}

#[cfg(test)]
mod tests {
    use rwb::Clock;
    use rwb::wikitext::Dialect;

    use super::super::pair::check_together;
    use super::*;

    fn read(text: &str) -> Result<Vec<String>> {
        let site = Site::with_pages(Dialect::default(), Clock::default(), [])?;
        let pairs = parse(&site, text, "f")?;
        check_together(&pairs)?;
        Ok(pairs.iter().map(outline).collect())
    }

    fn outline(pair: &Pair) -> String {
        let mut names = vec![pair.old.text()];
        names.extend(pair.targets.iter().map(Title::text));
        let mark = if pair.keeps_redirect { "+" } else { "" };
        format!(
            "{mark}{}{}",
            names.join(">"),
            pair.discussion.as_deref().unwrap_or_default()
        )
    }

    #[tokio::test]
    async fn lines_move_split_and_remove() {
        let text = "== Today ==\n* [[:Category:A]] to [[:category:b]] <!-- ok\nstill -->\n\n\
            \"c\"\tHelp:D\r\n[[:Category:E]] to [[:Category:F]] and [[:Category:G]]\n\
            # [[:Category:H]]\nI\t";
        assert_eq!(read(text).unwrap(), ["A>B", "C>Help:D", "E>F>G", "H", "I"]);
    }

    #[tokio::test]
    async fn a_discussion_holds_for_its_line_or_for_the_block_below_it() {
        let text = "; [[Project:May#A|In May]]\n\n\
            * REDIRECT [[:Category:A]] to [[:Category:B]] (after [[:Category:C]])\n\
            * [[:Category:C]] per [[Project:June]]\n\n\
            * [[:Category:D]] to [[:Category:E]], a typo\n\
            == [[Project:July]] ==\n* [[:Category:F]]\n== Other ==\n* [[:Category:G]] – empty";
        let expected = [
            "+A>B[[Project:May#A]]",
            "C[[Project:June]]",
            "D>E",
            "F[[Project:July]]",
            "G",
        ];
        assert_eq!(read(text).unwrap(), expected);
    }

    #[tokio::test]
    async fn a_doubtful_batch_is_refused_with_its_line() {
        for (text, problem) in [
            ("A\tB\nA\tC", "f:2: Category:A is already moved at f:1"),
            ("A\tB\nB\tA", "f:1: Category:A and Category:B would swap"),
            ("A\tB\nB\tC\nC\tA", "f:1: Category:B is itself moved at f:2"),
            ("A\ta", "f:1: Category:A would be moved onto itself"),
            ("A B", "f:1: write"),
            ("[[:Category:A]] to [:Category:B]]", "f:1: write"),
            ("[[:Category:A]] to [[B]]", "f:1: write"),
            ("[[:Category:A]] into B", "f:1: write"),
            ("[[:Category:A]] - [[:Category:B]]", "f:1: write"),
            ("[[:Category:A]] [[Catgory:B]]", "f:1: write"),
            (
                "[[:Category:A]] to [[:Category:B]] or [[:Category:C]]",
                "f:1: write",
            ),
            ("[[:Category:A]] to [[:Category:B]] and C", "f:1: write"),
            ("REDIRECT [[:Category:A]]", "f:1: write"),
            ("Not [[:Category:A]]", "f:1: write"),
        ] {
            assert!(
                read(text).unwrap_err().to_string().starts_with(problem),
                "{text}"
            );
        }
    }
}
