//! Escapes and character classes.

use std::fmt::Write;

use super::translate::Translator;

const POSIX_CLASSES: &str =
    "alnum alpha ascii blank cntrl digit graph lower print punct space upper word xdigit";

/// What one escape or one character stands for.
pub(super) enum Atom {
    Character(char),
    /// In a form that may also stand inside another class.
    Class(String),
}

impl Translator<'_> {
    /// Python's word characters have no combining marks among them, unlike Rust's.
    pub(super) fn word_characters(&self) -> &'static str {
        if self.flags.is_ascii {
            "0-9A-Za-z_"
        } else {
            r"\p{L}\p{N}_"
        }
    }

    /// Reads what follows a backslash, if it means the same inside a class and outside.
    pub(super) fn escaped_atom(&mut self, c: char) -> Result<Atom, String> {
        let class = |members: &str| {
            Ok(Atom::Class(format!(
                "[{}{members}]",
                if c.is_uppercase() { "^" } else { "" }
            )))
        };
        Ok(Atom::Character(match c {
            'd' | 'D' => return class(if self.flags.is_ascii { "0-9" } else { r"\d" }),
            's' | 'S' => {
                return class(if self.flags.is_ascii {
                    r"\t-\r\x20"
                } else {
                    r"\s\x1C-\x1F"
                });
            }
            'w' | 'W' => return class(self.word_characters()),
            'h' | 'H' if self.flags.is_pcre => return class(r"\t\p{Zs}"),
            'p' | 'P' if self.flags.is_pcre => {
                let name = if self.eat("{") {
                    self.until('}')?.to_owned()
                } else {
                    self.next().into_iter().collect()
                };
                return class(&format!(r"\p{{{name}}}"));
            }
            'x' if self.flags.is_pcre && self.eat("{") => {
                let digits = self.rest.find('}').ok_or("a } is missing")?;
                let c = self.character_code(digits)?;
                self.take(1);
                c
            }
            'a' => '\x07',
            'b' => '\x08',
            'f' => '\x0C',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'v' => '\x0B',
            'x' => self.character_code(2)?,
            'u' => self.character_code(4)?,
            'U' => self.character_code(8)?,
            '0'..='7' => {
                let more = self.take(
                    self.rest
                        .bytes()
                        .take(2)
                        .take_while(|byte| (b'0'..=b'7').contains(byte))
                        .count(),
                );
                u8::from_str_radix(&format!("{c}{more}"), 8)
                    .map_err(|_| "an octal escape is over \\377")?
                    .into()
            }
            'N' => return Err(r"\N{…} is not supported; write the character itself".to_owned()),
            _ if c.is_ascii_alphanumeric() => {
                return Err(format!("\\{c} is no escape that rwb knows"));
            }
            _ => c,
        }))
    }

    fn character_code(&mut self, digits: usize) -> Result<char, String> {
        let is_whole = self
            .rest
            .bytes()
            .take(digits)
            .filter(u8::is_ascii_hexdigit)
            .count()
            == digits;
        let code = is_whole
            .then(|| u32::from_str_radix(self.take(digits), 16).ok())
            .flatten();
        code.and_then(char::from_u32).ok_or_else(|| {
            format!("an escape needs {digits} hexadecimal digits that give a character")
        })
    }

    /// Reads what follows `[`. In Python another `[` is literal there, and so is a `]` that comes first.
    pub(super) fn class(&mut self) -> Result<(), String> {
        let opening = if self.eat("^") { "[^" } else { "[" };
        self.output.push_str(opening);
        let mut is_first = true;
        while std::mem::take(&mut is_first) || !self.eat("]") {
            let from = self.class_member()?;
            self.write_atom(&from);
            if !self.rest.starts_with("-]") && self.eat("-") {
                let to = self.class_member()?;
                if !matches!((from, &to), (Atom::Character(from), Atom::Character(to)) if from <= *to)
                {
                    return Err("a range in a class runs backwards, or between classes".to_owned());
                }
                self.output.push('-');
                self.write_atom(&to);
            }
        }
        self.output.push(']');
        Ok(())
    }

    fn class_member(&mut self) -> Result<Atom, String> {
        let unclosed = "a [ is never closed";
        match self.next().ok_or(unclosed)? {
            '\\' => self
                .next()
                .ok_or(unclosed.to_owned())
                .and_then(|c| self.escaped_atom(c)),
            '[' if self.flags.is_pcre
                && let Some(name) = POSIX_CLASSES
                    .split(' ')
                    .find(|name| self.eat(&format!(":{name}:]"))) =>
            {
                Ok(Atom::Class(format!("[:{name}:]")))
            }
            c => Ok(Atom::Character(c)),
        }
    }

    pub(super) fn write_atom(&mut self, atom: &Atom) {
        match *atom {
            Atom::Character(c) if c.is_alphanumeric() => self.output.push(c),
            Atom::Character(c) => drop(write!(self.output, "\\x{{{:X}}}", u32::from(c))),
            Atom::Class(ref class) => self.output.push_str(class),
        }
    }
}
