//! The moves of one run, and whether they make sense together.

use std::collections::HashMap;

use rwb_core::{Error, Result, Site};
use rwb_wikitext::{Link, LinkTarget, Namespace, Title};

use super::category;

/// One category, and where its members go: to several categories for a split, and to none for a removal.
#[derive(Clone, Debug)]
pub(super) struct Pair {
    pub old: Title,
    pub targets: Vec<Title>,
    /// Where it was written.
    pub place: String,
}

/// A line is `[[:Category:Old]] to [[:Category:New]]`, or names with tabs between. Headings and comments are ignored.
pub(super) fn parse(site: &Site, text: &str, origin: &str) -> Result<Vec<Pair>> {
    let document = site.scan(text);
    let (mut pairs, mut start) = (Vec::new(), 0);
    let hidden = |(kind, _): &(_, _)| {
        matches!(
            kind,
            rwb_wikitext::Kind::Comment | rwb_wikitext::Kind::Heading
        )
    };
    let mut hidden = document
        .spans()
        .filter(hidden)
        .map(|(_, span)| span)
        .peekable();
    for (number, line) in (1..).zip(text.split('\n')) {
        let mut is_shown = |&(at, _): &(usize, char)| {
            while hidden.next_if(|span| span.end <= start + at).is_some() {}
            hidden.peek().is_none_or(|span| span.start > start + at)
        };
        let shown: String = line
            .char_indices()
            .filter(|c| is_shown(c))
            .map(|(_, c)| c)
            .collect();
        start += line.len() + 1;
        let place = format!("{origin}:{number}");
        let mut names = parse_line(site, &shown)
            .map_err(|error| error.at(&place))?
            .into_iter();
        pairs.extend(names.next().map(|old| Pair {
            old,
            targets: names.collect(),
            place,
        }));
    }
    if pairs.is_empty() {
        Err(Error::usage(format!("{origin} lists no move")))
    } else {
        Ok(pairs)
    }
}

fn parse_line(site: &Site, line: &str) -> Result<Vec<Title>> {
    let unread = || {
        Error::usage(
            "write [[:Category:Old]] to [[:Category:New]], or two names with a tab between",
        )
    };
    if !line.contains("[[") {
        // A bare name may be a pair whose tab was lost, and would empty the category.
        let is_whole = line.trim().is_empty()
            || (line.contains('\t') && !line.trim_start_matches(' ').starts_with('\t'));
        let names = line
            .split('\t')
            .map(unquoted)
            .filter(|name| !name.is_empty());
        return if is_whole {
            names.map(|name| category(site, &name)).collect()
        } else {
            Err(unread())
        };
    }
    let (document, mut titles, mut end) = (site.scan(line), Vec::new(), 0);
    for link in document.links() {
        let between = line.get(end..link.span().start).ok_or_else(unread)?.trim();
        let is_joined = match titles.len() {
            0 => between.trim_start_matches(['*', '#', ':']).is_empty(),
            1 => ["to", "->", "→"].contains(&between.to_lowercase().as_str()),
            _ => ["", ",", "and", ", and", "&", "+"].contains(&between),
        };
        titles.push(
            linked_category(link)
                .filter(|_| is_joined)
                .ok_or_else(unread)?,
        );
        end = link.span().end;
    }
    // A mistyped target must not turn a move into a removal.
    if titles.is_empty() || !line[end..].trim().trim_end_matches('.').is_empty() {
        Err(unread())
    } else {
        Ok(titles)
    }
}

/// A spreadsheet may put quotes around a cell, and then doubles those in it.
fn unquoted(cell: &str) -> String {
    let inner = cell
        .trim()
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    inner
        .filter(|inner| !inner.replace("\"\"", "").contains('"'))
        .map_or(cell.trim().to_owned(), |inner| inner.replace("\"\"", "\""))
}

fn linked_category(link: Link<'_>) -> Option<Title> {
    let (LinkTarget::Page(title) | LinkTarget::Category(title)) = link.target()? else {
        return None;
    };
    (title.namespace() == Namespace::CATEGORY).then_some(title)
}

/// Refuses a batch whose result would depend on its order.
pub(super) fn check(pairs: &[Pair]) -> Result<()> {
    let mut by_old: HashMap<&Title, &Pair> = HashMap::new();
    for pair in pairs {
        if let Some(earlier) = by_old.insert(&pair.old, pair) {
            return Err(Error::usage(format!(
                "{} is already moved at {}",
                pair.old, earlier.place
            ))
            .at(&pair.place));
        }
    }
    for Pair {
        old,
        targets,
        place,
    } in pairs
    {
        for (index, target) in targets.iter().enumerate() {
            let problem = match by_old.get(target) {
                _ if target == old => format!("{old} would be moved onto itself"),
                _ if targets[..index].contains(target) => format!("{target} is named twice"),
                Some(next) if next.targets.contains(old) => {
                    format!("{old} and {target} would swap names, with {}", next.place)
                }
                Some(next) => {
                    format!(
                        "{target} is itself moved at {}; name the final category, or use two runs",
                        next.place
                    )
                }
                None => continue,
            };
            return Err(Error::usage(problem).at(place));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use rwb_core::Clock;
    use rwb_wikitext::Dialect;

    use super::*;

    fn read(text: &str) -> Result<Vec<String>> {
        let pairs = parse(
            &Site::with_pages(Dialect::default(), Clock::default(), [])?,
            text,
            "f",
        )?;
        check(&pairs)?;
        Ok(pairs
            .iter()
            .map(|pair| {
                [&pair.old]
                    .into_iter()
                    .chain(&pair.targets)
                    .map(Title::text)
                    .collect::<Vec<_>>()
                    .join(">")
            })
            .collect())
    }

    #[tokio::test]
    async fn lines_move_split_and_remove() {
        let text = "== Today ==\n* [[:Category:A]] to [[:category:b]] <!-- ok\nstill -->\n\n\"c\"\tHelp:D\r\n[[:Category:E]] to [[:Category:F]] and [[:Category:G]]\n# [[:Category:H]]\nI\t";
        assert_eq!(read(text).unwrap(), ["A>B", "C>Help:D", "E>F>G", "H", "I"]);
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
            ("Not [[:Category:A]]", "f:1: write"),
        ] {
            assert!(
                read(text).unwrap_err().to_string().starts_with(problem),
                "{text}"
            );
        }
    }
}
