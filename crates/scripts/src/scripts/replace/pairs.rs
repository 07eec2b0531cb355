//! Old and new texts, from the command line and from files.

use std::path::{Path, PathBuf};

use rwb::{Error, Pattern, Result, Substitution, read_source_file};

use crate::shared::summary::quoted;

/// An old text and the new one for it.
pub(super) struct Pair {
    pub substitution: Substitution,
    /// For summaries.
    pub description: String,
}

/// How the operator's texts are read.
pub(super) struct Syntax {
    pub is_regex: bool,
    /// Python's letters.
    pub flags: String,
}

impl Syntax {
    /// The patterns that are the values of `option`.
    pub fn patterns(&self, option: &str, typed: &[String]) -> Result<Vec<Pattern>> {
        let patterns: Result<Vec<Pattern>> = typed.iter().map(|one| self.pattern(one)).collect();
        patterns.map_err(|error| error.in_option(option))
    }

    fn pattern(&self, typed: &str) -> Result<Pattern> {
        match typed {
            "" => Err(Error::usage(
                "the text to look for is empty, and would be found everywhere",
            )),
            _ if self.is_regex => Pattern::new(typed, &self.flags),
            _ => Pattern::literal(&with_line_breaks(typed), &self.flags),
        }
    }

    fn pair(&self, old: &str, new: &str) -> Result<Pair> {
        let pattern = self.pattern(old)?;
        let substitution = if self.is_regex {
            Substitution::new(pattern, new)?
        } else {
            Substitution::literal(pattern, &with_line_breaks(new))
        };
        Ok(Pair {
            substitution,
            description: format!("{} → {}", quoted(old), quoted(new)),
        })
    }
}

/// Those of the command line come first.
pub(super) fn read(words: &[String], files: &[PathBuf], syntax: &Syntax) -> Result<Vec<Pair>> {
    let (typed, odd) = words.as_chunks();
    if let [old] = odd {
        return Err(Error::usage(format!(
            "{old:?} has no new text to go with it; write \"\" to remove it"
        )));
    }
    let mut pairs = typed
        .iter()
        .map(|[old, new]| syntax.pair(old, new))
        .collect::<Result<Vec<_>>>()?;
    for path in files {
        pairs.extend(parse(&read_source_file(path)?, path, syntax)?);
    }
    if pairs.is_empty() {
        return Err(Error::usage(
            "give an old and a new text, as in `rwb replace teh the`, or -pairsfile:FILE",
        ));
    }
    Ok(pairs)
}

/// Every space counts, and an empty line is an empty new text. Only blank lines at the very end mean nothing.
fn parse(text: &str, path: &Path, syntax: &Syntax) -> Result<Vec<Pair>> {
    let lines: Vec<&str> = text.lines().collect();
    let used = &lines[..count_used(&lines)];
    if let Some(index) = used
        .iter()
        .position(|line| line.ends_with(char::is_whitespace))
    {
        tracing::warn!(
            "{}:{}: the line ends in a space, which counts as part of its text",
            path.display(),
            index + 1
        );
    }
    let mut pairs = Vec::new();
    for (index, old) in used.iter().enumerate().step_by(2) {
        let pair = match lines.get(index + 1) {
            Some(new) => syntax.pair(old, new),
            None => Err(Error::usage(
                "this old text has no new one below it; an empty line removes it",
            )),
        };
        pairs.push(
            pair.map_err(|error| error.at(format_args!("{}:{}", path.display(), index + 1)))?,
        );
    }
    Ok(pairs)
}

/// How many of `lines` come before the blank ones at the end. A new text may well be spaces, but an
/// old one of spaces with nothing after it is a slip.
fn count_used(lines: &[&str]) -> usize {
    let mut count = 0;
    for (index, line) in lines.iter().enumerate() {
        let is_new_text = index % 2 == 1;
        if !line.trim_ascii().is_empty() || (is_new_text && !line.is_empty()) {
            count = index + 1;
        }
    }
    count
}

fn with_line_breaks(typed: &str) -> String {
    typed.replace("\\n", "\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn described(text: &str) -> Result<Vec<String>, String> {
        let pairs = parse(
            text,
            Path::new("pairs"),
            &Syntax {
                is_regex: true,
                flags: String::new(),
            },
        );
        Ok(pairs
            .map_err(|error| error.to_string())?
            .into_iter()
            .map(|pair| pair.description)
            .collect())
    }

    #[test]
    fn spaces_count_and_only_the_last_empty_lines_are_dropped() {
        assert_eq!(
            described("a \nb\nc\n\n\n\n").unwrap(),
            ["\"a \" → \"b\"", "\"c\" → \"\""]
        );
        assert_eq!(described("a\nb\n\u{a0}\n\n").unwrap().len(), 2);
        assert_eq!(described("  \n \n \n").unwrap(), ["\"  \" → \" \""]);
        assert_eq!(
            described("a\n[[User:A]] /* b\n\n").unwrap(),
            ["\"a\" → \"[\u{2060}[User:A]] /\u{2060}* b\""]
        );
    }

    #[test]
    fn a_slip_names_its_line() {
        assert!(
            described("a\nb\nc\n")
                .unwrap_err()
                .starts_with("pairs:3: this old text has no new one")
        );
        assert!(
            described("a\nb\n\nc\nd\n")
                .unwrap_err()
                .starts_with("pairs:3: the text to look for is empty")
        );
        assert!(
            described("a\nb\n(c)\n\\2\n")
                .unwrap_err()
                .ends_with("the pattern has no group 2")
        );
    }
}
