//! From Python's pattern syntax to Rust's.

use std::fmt::Write;

use super::class::Atom;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    /// For `fancy-regex`.
    Exact,
    /// For `regex`: what it cannot do is left out or widened, so that the result matches at least as often.
    Rough,
}

#[derive(Clone, Copy, Default)]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
pub(super) struct Flags {
    pub is_ascii: bool,
    ignores_case: bool,
    is_multiline: bool,
    dot_matches_all: bool,
    is_verbose: bool,
    /// Whether it is written for PHP, which knows more escapes and has the next two flags.
    pub is_pcre: bool,
    is_ungreedy: bool,
    dollar_ends_text: bool,
}

struct Group {
    outer_flags: Flags,
    /// Where it begins in the output.
    start: usize,
    /// What stands for it in a rough pattern, if it cannot stay.
    stand_in: Option<&'static str>,
}

pub(super) struct Translator<'a> {
    pub rest: &'a str,
    pub output: String,
    pub flags: Flags,
    mode: Mode,
    open: Vec<Group>,
    /// Each capturing group's name, in order.
    names: Vec<Option<&'a str>>,
    can_repeat: bool,
}

#[derive(Debug)]
pub(super) struct Translation {
    pub pattern: String,
    /// Each capturing group's name, in order.
    pub names: Vec<Option<String>>,
}

const NOTHING: &str = "(?:)";
const ANYTHING: &str = "(?s:.*)";

pub(super) fn translate(
    source: &str,
    flags: &str,
    is_pcre: bool,
    mode: Mode,
) -> Result<Translation, String> {
    let mut translator = Translator {
        rest: source,
        output: String::new(),
        flags: Flags {
            is_pcre,
            ..Flags::default()
        },
        mode,
        open: Vec::new(),
        names: Vec::new(),
        can_repeat: false,
    };
    translator.set_flags(flags, true)?;
    while let Some((letters, rest)) = translator
        .rest
        .strip_prefix("(?")
        .and_then(|rest| rest.split_once(')'))
        && letters.bytes().all(|letter| letter.is_ascii_alphabetic())
    {
        translator.set_flags(letters, true)?;
        translator.rest = rest;
    }
    translator
        .output
        .push_str(if translator.flags.ignores_case {
            "(?i)"
        } else {
            ""
        });
    while let Some(c) = translator.next() {
        translator.step(c)?;
    }
    if !translator.open.is_empty() {
        return Err("a ( is never closed".to_owned());
    }
    let names = translator
        .names
        .into_iter()
        .map(|name| name.map(str::to_owned))
        .collect();
    Ok(Translation {
        pattern: translator.output,
        names,
    })
}

impl<'a> Translator<'a> {
    fn step(&mut self, c: char) -> Result<(), String> {
        if self.flags.is_verbose && (c.is_ascii_whitespace() || c == '#') {
            self.take(if c == '#' {
                self.rest.find('\n').unwrap_or(self.rest.len())
            } else {
                0
            });
            return Ok(());
        } else if c == '(' && self.eat("?#") {
            return self.until(')').map(drop);
        } else if let Some(repetition) = self.repetition(c) {
            return self.repeat(&repetition);
        }
        self.can_repeat = !matches!(c, '(' | '|' | '^' | '$');
        match c {
            '\\' => return self.escape(),
            '[' => return self.class(),
            '(' => return self.open_group(),
            ')' => return self.close_group(),
            '|' => self.output.push('|'),
            '.' => self.output.push_str(if self.flags.dot_matches_all {
                "(?s:.)"
            } else {
                "."
            }),
            '^' => self.output.push_str(if self.flags.is_multiline {
                "(?m:^)"
            } else {
                r"\A"
            }),
            '$' if self.flags.is_multiline => self.output.push_str("(?m:$)"),
            '$' if self.flags.dollar_ends_text => self.output.push_str(r"\z"),
            '$' => self.either(r"(?=\n?\z)", "(?m:$)"),
            _ => self.write_atom(&Atom::Character(c)),
        }
        Ok(())
    }

    /// In Python a brace that begins no well-formed count is literal.
    fn repetition(&mut self, c: char) -> Option<String> {
        if c != '{' {
            return matches!(c, '*' | '+' | '?').then(|| c.to_string());
        }
        let length = self.rest.find(|c: char| !c.is_ascii_digit() && c != ',')?;
        let is_count = length > 0
            && self.rest[length..].starts_with('}')
            && self.rest[..length].matches(',').count() < 2;
        is_count.then(|| {
            format!(
                "{{{}{}",
                if self.rest.starts_with(',') { "0" } else { "" },
                self.take(length + 1)
            )
        })
    }

    fn repeat(&mut self, repetition: &str) -> Result<(), String> {
        if !std::mem::take(&mut self.can_repeat) {
            return Err(format!(
                "{repetition} has nothing to repeat; write \\{repetition} for the character"
            ));
        }
        self.output.push_str(repetition);
        if self.eat("+") {
            self.either("+", "");
        } else if self.eat("?") != self.flags.is_ungreedy {
            self.output.push('?');
        }
        Ok(())
    }

    fn escape(&mut self) -> Result<(), String> {
        let c = self.next().ok_or("it ends in a backslash")?;
        let is_octal = c < '8'
            && self
                .rest
                .bytes()
                .take(2)
                .filter(|byte| (b'0'..=b'7').contains(byte))
                .count()
                == 2;
        self.can_repeat = !matches!(c, 'A' | 'Z' | 'z' | 'b' | 'B');
        let word = format!("[{}]", self.word_characters());
        match c {
            'A' => self.output.push_str(r"\A"),
            'Z' if self.flags.is_pcre => self.either(r"(?=\n?\z)", "(?m:$)"),
            'z' | 'Z' if c == 'Z' || self.flags.is_pcre => self.output.push_str(r"\z"),
            'R' if self.flags.is_pcre => self
                .output
                .push_str(r"(?:\r\n|[\n-\r\x{85}\x{2028}\x{2029}])"),
            'k' if self.flags.is_pcre && self.eat("<") => {
                return self.until('>').and_then(|name| self.back_reference(name));
            }
            'b' => self.either(
                &format!("(?:(?<={word})(?!{word})|(?<!{word})(?={word}))"),
                "",
            ),
            'B' => self.either(
                &format!("(?:(?<={word})(?={word})|(?<!{word})(?!{word}))"),
                "",
            ),
            '1'..='9' if !is_octal => {
                let number = format!(
                    "{c}{}",
                    self.take(usize::from(
                        self.rest.starts_with(|c: char| c.is_ascii_digit())
                    ))
                );
                return self.back_reference(&number);
            }
            _ => {
                let atom = self.escaped_atom(c)?;
                self.write_atom(&atom);
            }
        }
        Ok(())
    }

    fn back_reference(&mut self, group: &str) -> Result<(), String> {
        let number = self.group_number(group)?;
        self.either(&format!(r"(?:\k<{number}>)"), ANYTHING);
        self.can_repeat = true;
        Ok(())
    }

    fn group_number(&self, group: &str) -> Result<usize, String> {
        let by_name = || Some(self.names.iter().position(|name| *name == Some(group))? + 1);
        group
            .parse()
            .ok()
            .filter(|number| (1..=self.names.len()).contains(number))
            .or_else(by_name)
            .ok_or(format!("there is no group {group}"))
    }

    fn open_group(&mut self) -> Result<(), String> {
        let mut group = Group {
            outer_flags: self.flags,
            start: self.output.len(),
            stand_in: None,
        };
        if self.eat("?P=") {
            return self.until(')').and_then(|name| self.back_reference(name));
        } else if self.eat("?P<")
            || (self.flags.is_pcre
                && !self.rest.starts_with("?<=")
                && !self.rest.starts_with("?<!")
                && self.eat("?<"))
        {
            let name = self.until('>')?;
            self.names.push(Some(name));
            self.output.push('(');
        } else if let Some(look) = ["?=", "?!", "?<=", "?<!"]
            .into_iter()
            .find(|look| self.eat(look))
        {
            group.stand_in = Some(NOTHING);
            self.output.extend(["(?:(", look]);
        } else if self.eat("?>") {
            self.either("(?>", "(?:");
        } else if self.eat("?(") {
            let number = self.until(')').and_then(|group| self.group_number(group))?;
            group.stand_in = Some(ANYTHING);
            write!(self.output, "(?({number})").ok();
        } else if self.eat("?") {
            let letters = self
                .until(':')
                .map_err(|_| "flags such as (?i) must come first; a named group is (?P<name>…)")?;
            let (on, off) = letters.split_once('-').unwrap_or((letters, ""));
            self.set_flags(on, true)
                .and_then(|()| self.set_flags(off, false))?;
            self.output.push_str(
                match (group.outer_flags.ignores_case, self.flags.ignores_case) {
                    (false, true) => "(?i:",
                    (true, false) => "(?-i:",
                    _ => "(?:",
                },
            );
        } else {
            self.names.push(None);
            self.output.push('(');
        }
        self.open.push(group);
        Ok(())
    }

    fn close_group(&mut self) -> Result<(), String> {
        let group = self
            .open
            .pop()
            .ok_or("a ) closes nothing; write \\) for the character")?;
        self.flags = group.outer_flags;
        match group.stand_in.filter(|_| self.mode == Mode::Rough) {
            Some(stand_in) => self.output.replace_range(group.start.., stand_in),
            // `fancy-regex` repeats a look-around only as one of several choices, so it gets one that never matches.
            None if group.stand_in == Some(NOTHING) => self.output.push_str(r")|[^\s\S])"),
            None => self.output.push(')'),
        }
        Ok(())
    }

    fn set_flags(&mut self, letters: &str, value: bool) -> Result<(), String> {
        for letter in letters.chars() {
            match letter {
                'a' | 'u' => self.flags.is_ascii = letter == 'a',
                'i' => self.flags.ignores_case = value,
                'm' => self.flags.is_multiline = value,
                's' => self.flags.dot_matches_all = value,
                'x' => self.flags.is_verbose = value,
                'U' if self.flags.is_pcre => self.flags.is_ungreedy = value,
                'D' if self.flags.is_pcre => self.flags.dollar_ends_text = value,
                _ => return Err(format!("there is no flag {letter:?}")),
            }
        }
        Ok(())
    }

    fn either(&mut self, exact: &str, rough: &str) {
        self.output.push_str(if self.mode == Mode::Exact {
            exact
        } else {
            rough
        });
    }

    pub fn until(&mut self, end: char) -> Result<&'a str, String> {
        let (taken, rest) = self
            .rest
            .split_once(end)
            .ok_or(format!("a {end} is missing"))?;
        self.rest = rest;
        Ok(taken)
    }

    pub fn next(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.take(c.len_utf8());
        Some(c)
    }

    pub fn eat(&mut self, prefix: &str) -> bool {
        self.rest.starts_with(prefix) && !self.take(prefix.len()).is_empty()
    }

    pub fn take(&mut self, bytes: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(bytes);
        taken
    }
}
