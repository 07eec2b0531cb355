//! Any number of word rules in one pass.
//!
//! One automaton holds each plain spelling, and the plain beginning of each spelling that is a pattern. A pattern is
//! tried only where its beginning was found.

use std::cmp::Reverse;

use aho_corasick::AhoCorasick;
use rwb::wikitext::Span;
use rwb::{Error, Pattern, Result};
use unicode_normalization::char::is_combining_mark;

use crate::shared::summary::quoted;

/// In bytes. A pattern is tried on each run of whole words up to this length.
const LONGEST_PHRASE: usize = 120;
const SPECIAL: &str = r"\.^$*+?()[]{}|";

pub(super) struct Word {
    correct: String,
    spellings: Vec<Spelling>,
}

struct Spelling {
    /// In lower case.
    beginning: String,
    kind: Kind,
}

enum Kind {
    Plain,
    /// It matches a whole text.
    Pattern(Pattern),
    /// The word itself, which is left as it is: else `Sentry Gun` for `sentry` would grow on each run.
    Correct,
}

pub(super) struct Words {
    rules: Vec<Word>,
    automaton: AhoCorasick,
    /// For each of the automaton's texts, the indexes of its word and its spelling.
    owners: Vec<(usize, usize)>,
    /// The same for patterns with no plain beginning, which are tried at every word.
    unanchored: Vec<(usize, usize)>,
}

impl Word {
    /// `patterns` are Python's. With none, the word itself is the one to look for.
    pub fn new(correct: &str, patterns: &[&str]) -> Result<Self> {
        let spelling = |pattern: &&str| {
            if *pattern == correct || !pattern.contains(|c| SPECIAL.contains(c)) {
                return Ok(Spelling {
                    beginning: folded(pattern),
                    kind: Kind::Plain,
                });
            }
            let whole = Pattern::new(&format!(r"\A(?:{pattern})\Z"), "i")
                .or_else(|error| Pattern::new(pattern, "").and(Err(error)))?;
            Ok(Spelling {
                beginning: folded(plain_beginning(pattern)),
                kind: Kind::Pattern(whole),
            })
        };
        let patterns = if patterns.is_empty() {
            &[correct]
        } else {
            patterns
        };
        if correct.is_empty() || patterns.contains(&"") {
            return Err(Error::usage("a word is empty"));
        }
        Ok(Self::of(
            correct,
            patterns.iter().map(spelling).collect::<Result<_>>()?,
        ))
    }

    pub fn plain(correct: &str, wrong: &str) -> Self {
        Self::of(
            correct,
            vec![Spelling {
                beginning: folded(wrong),
                kind: Kind::Plain,
            }],
        )
    }

    fn of(correct: &str, mut spellings: Vec<Spelling>) -> Self {
        spellings.push(Spelling {
            beginning: folded(correct),
            kind: Kind::Correct,
        });
        Self {
            correct: correct.to_owned(),
            spellings,
        }
    }
}

impl Words {
    pub fn new(words: Vec<Word>) -> Result<Self> {
        let all = words.iter().enumerate().flat_map(|(word, rule)| {
            (0..rule.spellings.len()).map(move |spelling| (word, spelling))
        });
        let beginning =
            |&(word, spelling): &(usize, usize)| words[word].spellings[spelling].beginning.as_str();
        let (unanchored, owners): (Vec<_>, Vec<_>) =
            all.partition(|owner| beginning(owner).is_empty());
        let automaton = AhoCorasick::new(owners.iter().map(beginning))
            .map_err(|error| Error::usage(error.to_string()))?;
        Ok(Self {
            rules: words,
            automaton,
            owners,
            unanchored,
        })
    }

    /// Of spellings that overlap, the first wins, then the longest, then that of the earliest rule.
    pub fn rewrite(&self, text: &str, fired: &mut Vec<String>) -> Result<Option<String>> {
        let lower = folded(text);
        let found = self
            .automaton
            .find_overlapping_iter(&lower)
            .map(|found| (found.range(), self.owners[found.pattern()]));
        let starts = (!self.unanchored.is_empty())
            .then(|| text.char_indices())
            .into_iter()
            .flatten();
        let everywhere =
            starts.flat_map(|(at, _)| self.unanchored.iter().map(move |&owner| (at..at, owner)));
        let mut matches = Vec::new();
        for (span, (word, spelling)) in found
            .chain(everywhere)
            .filter(|(span, _)| !text[..span.start].ends_with(is_in_word))
        {
            let kind = &self.rules[word].spellings[spelling].kind;
            matches.extend(kind.end(text, &span)?.map(|end| {
                (
                    span.start,
                    Reverse(end),
                    matches!(kind, Kind::Correct),
                    word,
                )
            }));
        }
        matches.sort_unstable();
        let (mut new, mut copied) = (String::new(), 0);
        for (start, Reverse(end), is_left, word) in matches {
            if start < copied {
                continue;
            }
            let (written, correct) = (&text[start..end], self.rules[word].correct.as_str());
            let wanted = if is_left { written } else { correct };
            fired.extend((wanted != written).then(|| quoted(correct)));
            new.extend([&text[copied..start], wanted]);
            copied = end;
        }
        Ok((copied > 0)
            .then(|| new + &text[copied..])
            .filter(|new| new != text))
    }
}

impl Kind {
    /// Where the whole words end that this spells, if it spells any from `beginning` on.
    fn end(&self, text: &str, beginning: &Span) -> Result<Option<usize>> {
        let ends_word = |&end: &usize| {
            text.get(end..)
                .is_some_and(|rest| !rest.starts_with(is_in_word))
        };
        let Self::Pattern(pattern) = self else {
            return Ok(Some(beginning.end).filter(ends_word));
        };
        let last = text.len().min(beginning.start + LONGEST_PHRASE);
        for end in (beginning.end.max(beginning.start + 1)..=last)
            .rev()
            .filter(ends_word)
        {
            if pattern.is_match(&text[beginning.start..end])? {
                return Ok(Some(end));
            }
        }
        Ok(None)
    }
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || is_combining_mark(c)
}

/// In lower case, as far as that keeps every character's place.
fn folded(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let lower = |c: char| {
        c.to_lowercase()
            .next()
            .filter(|lower| lower.len_utf8() == c.len_utf8())
            .unwrap_or(c)
    };
    text.chars()
        .map(|c| if c == 'ς' { 'σ' } else { lower(c) })
        .collect()
}

/// What every match of `pattern` begins with.
fn plain_beginning(pattern: &str) -> &str {
    let mut depth = 0_usize;
    let has_choice_at_top = pattern.chars().any(|c| {
        depth = (depth + usize::from(c == '(')).saturating_sub(usize::from(c == ')'));
        c == '|' && depth == 0
    });
    // A bracket that is escaped, or in a class, would upset that count.
    if has_choice_at_top || (pattern.contains('|') && pattern.contains(['\\', '['])) {
        return "";
    }
    let (plain, rest) = pattern.split_at(
        pattern
            .find(|c| SPECIAL.contains(c))
            .unwrap_or(pattern.len()),
    );
    let last = plain.char_indices().next_back().map_or(0, |(at, _)| at);
    if rest.starts_with(['?', '*', '{']) {
        &plain[..last]
    } else {
        plain
    }
}
