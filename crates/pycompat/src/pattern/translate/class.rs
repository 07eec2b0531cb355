//! Classes of characters, such as `[^a-z\d]`.

use super::Translator;

/// The names that PHP knows in a class such as `[[:alpha:]]`.
const POSIX_CLASSES: [&str; 14] = [
    "alnum", "alpha", "ascii", "blank", "cntrl", "digit", "graph", "lower", "print", "punct",
    "space", "upper", "word", "xdigit",
];
const UNCLOSED_CLASS: &str = "a [ is never closed";

/// Something that matches one character, and can be a member of a class.
pub(super) enum Atom {
    Character(char),
    /// A class in Rust's syntax, in a form that may also stand inside another class.
    Class(String),
}

impl Translator<'_> {
    /// Translates what follows `[`.
    ///
    /// In Python another `[` is literal there, and so is a `]` that comes first.
    pub(super) fn class(&mut self) -> Result<(), String> {
        self.write("[");
        if self.input.eat("^") {
            self.write("^");
        }
        self.member_or_range()?;
        while !self.input.eat("]") {
            self.member_or_range()?;
        }
        self.write("]");
        Ok(())
    }

    pub(super) fn write_atom(&mut self, atom: &Atom) {
        match atom {
            Atom::Character(character) => self.write_character(*character),
            Atom::Class(class) => self.write(class),
        }
    }

    fn member_or_range(&mut self) -> Result<(), String> {
        let first = self.read_member()?;
        self.write_atom(&first);
        // A hyphen at the end of the class is a member.
        if self.input.rest().starts_with("-]") || !self.input.eat("-") {
            return Ok(());
        }
        let last = self.read_member()?;
        if !is_range(&first, &last) {
            return Err("a range in a class runs backwards, or between classes".to_owned());
        }
        self.write("-");
        self.write_atom(&last);
        Ok(())
    }

    fn read_member(&mut self) -> Result<Atom, String> {
        let first = self.input.next_char().ok_or(UNCLOSED_CLASS)?;
        if first == '\\' {
            let letter = self.input.next_char().ok_or(UNCLOSED_CLASS)?;
            return self.read_escaped_atom(letter);
        }
        if first == '[' && self.is_php() {
            for name in POSIX_CLASSES {
                if self.input.eat(&format!(":{name}:]")) {
                    return Ok(Atom::Class(format!("[:{name}:]")));
                }
            }
        }
        Ok(Atom::Character(first))
    }
}

/// Says whether a range can run from `first` to `last`.
fn is_range(first: &Atom, last: &Atom) -> bool {
    match (first, last) {
        (Atom::Character(first), Atom::Character(last)) => first <= last,
        _ => false,
    }
}
