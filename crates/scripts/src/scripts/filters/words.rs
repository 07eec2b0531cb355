//! This module applies any number of word rules in one pass.
//!
//! One automaton holds each literal spelling, and the literal beginning of each spelling that is a
//! pattern. A pattern is tried only where its beginning was found.

use std::cmp::Reverse;

use aho_corasick::AhoCorasick;
use rwb::wikitext::Span;
use rwb::{Error, Pattern, Result};
use unicode_normalization::char::is_combining_mark;

use crate::shared::summary::quoted;

/// A pattern is tried on each run of whole words that has up to this many bytes.
const LONGEST_PHRASE: usize = 120;

/// These characters have a meaning of their own in a pattern.
const SPECIAL: &str = r"\.^$*+?()[]{}|";

/// A `WordRule` replaces the other spellings of a word or a phrase, in any case, with the correct
/// one.
pub(super) struct WordRule {
    correct: String,
    spellings: Vec<Spelling>,
}

/// A spelling is one thing that a word rule looks for.
struct Spelling {
    /// Every match begins with this, in lower case. Unless it is a pattern, this is all of it.
    beginning: String,
    kind: Kind,
}

/// This tells how a spelling is matched, and what becomes of a match.
enum Kind {
    Literal,
    /// The pattern must match the whole of some words.
    Pattern(Pattern),
    /// This is the correct spelling itself, which is left as it is. Otherwise a rule that makes
    /// `Sentry Gun` of `sentry` would add a word on each run.
    Correct,
}

/// `WordRules` holds the word rules of one scope, ready to be applied together.
pub(super) struct WordRules {
    rules: Vec<WordRule>,
    /// This finds the beginnings of the spellings in `with_beginning`, in that order.
    automaton: AhoCorasick,
    with_beginning: Vec<SpellingId>,
    /// These patterns have no literal beginning, and are tried at every word.
    without_beginning: Vec<SpellingId>,
}

/// A `SpellingId` names one spelling of one rule, by their indexes.
#[derive(Clone, Copy)]
struct SpellingId {
    rule: usize,
    spelling: usize,
}

/// A match is some whole words that a spelling fits. Of matches that overlap, the one that sorts
/// first wins.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Match {
    start: usize,
    /// The longer comes first.
    end: Reverse<usize>,
    /// A rule that corrects the words comes before one that leaves them.
    is_correct: bool,
    /// This is the rule's index, and the earlier comes first.
    rule: usize,
}

impl WordRule {
    /// Creates a rule from Python patterns. With none, it corrects the case of the word itself.
    pub fn new(correct: &str, patterns: &[&str]) -> Result<Self> {
        if correct.is_empty() || patterns.contains(&"") {
            return Err(Error::usage("a word is empty"));
        }
        if patterns.is_empty() {
            return Ok(Self::literal(correct, correct));
        }
        let mut spellings = Vec::new();
        for &pattern in patterns {
            if pattern == correct || !pattern.contains(is_special) {
                spellings.push(Spelling::literal(pattern));
            } else {
                spellings.push(Spelling::pattern(pattern)?);
            }
        }
        Ok(Self::with_spellings(correct, spellings))
    }

    /// Creates a rule that replaces one spelling, which is no pattern.
    pub fn literal(correct: &str, wrong: &str) -> Self {
        Self::with_spellings(correct, vec![Spelling::literal(wrong)])
    }

    fn with_spellings(correct: &str, mut spellings: Vec<Spelling>) -> Self {
        spellings.push(Spelling {
            beginning: lower_case(correct),
            kind: Kind::Correct,
        });
        Self {
            correct: correct.to_owned(),
            spellings,
        }
    }
}

impl Spelling {
    fn literal(text: &str) -> Self {
        Self {
            beginning: lower_case(text),
            kind: Kind::Literal,
        }
    }

    fn pattern(source: &str) -> Result<Self> {
        let whole = match Pattern::new(&format!(r"\A(?:{source})\Z"), "i") {
            Ok(whole) => whole,
            Err(error) => {
                // If the pattern is wrong as it was typed, that error is the clearer one.
                Pattern::new(source, "")?;
                return Err(error);
            }
        };
        Ok(Self {
            beginning: lower_case(literal_beginning(source)),
            kind: Kind::Pattern(whole),
        })
    }

    /// Returns the end of the most whole words that this spelling fits, given where in `text` its
    /// `beginning` is.
    fn end_of_match(&self, text: &str, beginning: &Span) -> Result<Option<usize>> {
        let Kind::Pattern(pattern) = &self.kind else {
            return Ok(is_word_end(text, beginning.end).then_some(beginning.end));
        };
        let start = beginning.start;
        let nearest = beginning.end.max(start + 1);
        let farthest = text.len().min(start + LONGEST_PHRASE);
        for end in (nearest..=farthest).rev() {
            if is_word_end(text, end) && pattern.is_match(&text[start..end])? {
                return Ok(Some(end));
            }
        }
        Ok(None)
    }
}

impl WordRules {
    pub fn new(rules: Vec<WordRule>) -> Result<Self> {
        let mut beginnings = Vec::new();
        let mut with_beginning = Vec::new();
        let mut without_beginning = Vec::new();
        for (rule_index, rule) in rules.iter().enumerate() {
            for (spelling_index, spelling) in rule.spellings.iter().enumerate() {
                let id = SpellingId {
                    rule: rule_index,
                    spelling: spelling_index,
                };
                if spelling.beginning.is_empty() {
                    without_beginning.push(id);
                } else {
                    beginnings.push(&spelling.beginning);
                    with_beginning.push(id);
                }
            }
        }
        let automaton =
            AhoCorasick::new(beginnings).map_err(|error| Error::usage(error.to_string()))?;
        Ok(Self {
            rules,
            automaton,
            with_beginning,
            without_beginning,
        })
    }

    /// Returns `text` with its words corrected, if that changes it. The correct spelling of each
    /// word that was changed is added to `applied_rules`.
    pub fn rewrite(&self, text: &str, applied_rules: &mut Vec<String>) -> Result<Option<String>> {
        let mut matches = self.find_matches(text)?;
        if matches.is_empty() {
            return Ok(None);
        }
        matches.sort_unstable();
        let mut new = String::new();
        let mut copied_to = 0;
        for found in matches {
            if found.start < copied_to {
                continue;
            }
            let Reverse(end) = found.end;
            let written = &text[found.start..end];
            let correct = &self.rules[found.rule].correct;
            new.push_str(&text[copied_to..found.start]);
            if found.is_correct || written == correct {
                new.push_str(written);
            } else {
                new.push_str(correct);
                applied_rules.push(quoted(correct));
            }
            copied_to = end;
        }
        new.push_str(&text[copied_to..]);
        Ok((new != text).then_some(new))
    }

    /// Returns every match of every spelling, even those that overlap.
    fn find_matches(&self, text: &str) -> Result<Vec<Match>> {
        let mut matches = Vec::new();
        for found in self.automaton.find_overlapping_iter(&lower_case(text)) {
            let id = self.with_beginning[found.pattern()];
            matches.extend(self.match_at(text, &found.range(), id)?);
        }
        for &id in &self.without_beginning {
            for (at, _) in text.char_indices() {
                matches.extend(self.match_at(text, &(at..at), id)?);
            }
        }
        Ok(matches)
    }

    /// Returns the match of one spelling whose `beginning` has been found, if it fits whole words.
    fn match_at(&self, text: &str, beginning: &Span, id: SpellingId) -> Result<Option<Match>> {
        if text[..beginning.start].ends_with(is_in_word) {
            return Ok(None);
        }
        let spelling = &self.rules[id.rule].spellings[id.spelling];
        let Some(end) = spelling.end_of_match(text, beginning)? else {
            return Ok(None);
        };
        Ok(Some(Match {
            start: beginning.start,
            end: Reverse(end),
            is_correct: matches!(spelling.kind, Kind::Correct),
            rule: id.rule,
        }))
    }
}

fn is_special(c: char) -> bool {
    SPECIAL.contains(c)
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || is_combining_mark(c)
}

/// Returns whether the byte `at` is between two characters, and no word goes on there.
fn is_word_end(text: &str, at: usize) -> bool {
    text.get(at..)
        .is_some_and(|rest| !rest.starts_with(is_in_word))
}

/// Returns `text` in lower case, as far as that keeps every character at its byte.
fn lower_case(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    text.chars().map(lower_case_letter).collect()
}

fn lower_case_letter(c: char) -> char {
    // Greek has two small sigmas for one capital.
    if c == 'ς' {
        return 'σ';
    }
    match c.to_lowercase().next() {
        Some(lower) if lower.len_utf8() == c.len_utf8() => lower,
        _ => c,
    }
}

/// Returns a text that every match of `pattern` begins with, which may be empty.
fn literal_beginning(pattern: &str) -> &str {
    if may_have_outer_alternatives(pattern) {
        return "";
    }
    let length = pattern.find(is_special).unwrap_or(pattern.len());
    let (literal, rest) = pattern.split_at(length);
    if rest.starts_with(['?', '*', '{']) {
        // The quantifier may leave the last character out.
        let mut characters = literal.chars();
        characters.next_back();
        return characters.as_str();
    }
    literal
}

/// Returns whether `pattern` may have a `|` outside all its groups.
fn may_have_outer_alternatives(pattern: &str) -> bool {
    // A bracket that is escaped, or in a class, would upset the count of open groups.
    if pattern.contains(['\\', '[']) {
        return pattern.contains('|');
    }
    let mut open_groups: usize = 0;
    for c in pattern.chars() {
        match c {
            '(' => open_groups += 1,
            ')' => open_groups = open_groups.saturating_sub(1),
            '|' if open_groups == 0 => return true,
            _ => {}
        }
    }
    false
}
