//! Everything in round brackets, and references to what a group has matched.

use super::flags::Flags;
use super::{NEVER_MATCHES, Precision, Translator};

/// What follows the `(` of a look-ahead or a look-behind.
const LOOK_AROUNDS: [&str; 4] = ["?=", "?!", "?<=", "?<!"];
/// A rough translation has this in the place of a look-around.
const EMPTY_TEXT: &str = "(?:)";
/// A rough translation has this in the place of a back-reference or a condition.
const ANY_TEXT: &str = "(?s:.*)";

/// The capturing groups of a pattern in order, each with its name if it has one.
#[derive(Debug, Default)]
pub(in crate::pattern) struct GroupNames(Vec<Option<String>>);

impl GroupNames {
    /// Returns how many groups there are, which is also the number of the last.
    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// Returns the number of the group that is called `name`. The first has the number 1.
    pub fn number_of(&self, name: &str) -> Option<usize> {
        let mut names = self.0.iter();
        let index = names.position(|known| known.as_deref() == Some(name))?;
        Some(index + 1)
    }

    fn add(&mut self, name: Option<&str>) {
        self.0.push(name.map(str::to_owned));
    }
}

/// A group whose `)` has not been read yet.
pub(super) struct OpenGroup {
    kind: GroupKind,
    /// Where it begins in the output.
    start: usize,
    /// The flags that hold again after it.
    outer_flags: Flags,
}

/// The kinds of group that end differently in a translation.
#[derive(Clone, Copy)]
enum GroupKind {
    /// A group that both engines know.
    Ordinary,
    /// A look-ahead or a look-behind.
    LookAround,
    /// A choice such as `(?(1)yes|no)`, which depends on whether a group has matched.
    Condition,
}

impl Translator<'_> {
    /// Translates what follows `(`, up to the content of the group.
    pub(super) fn group_start(&mut self) -> Result<(), String> {
        if self.input.eat("?P=") {
            let name = self.read_until(')')?;
            return self.back_reference(name);
        }
        let start = self.output.len();
        let outer_flags = self.flags;
        let kind = self.group_opening()?;
        self.open_groups.push(OpenGroup {
            kind,
            start,
            outer_flags,
        });
        Ok(())
    }

    /// Translates a `)`, which has been read.
    pub(super) fn group_end(&mut self) -> Result<(), String> {
        let Some(group) = self.open_groups.pop() else {
            return Err(r"a ) closes nothing; write \) for the character".to_owned());
        };
        self.flags = group.outer_flags;
        let is_rough = self.precision == Precision::Rough;
        match group.kind {
            GroupKind::LookAround if is_rough => {
                self.output.replace_range(group.start.., EMPTY_TEXT);
            }
            GroupKind::Condition if is_rough => self.output.replace_range(group.start.., ANY_TEXT),
            // `fancy-regex` repeats a look-around only if it is one of several choices.
            GroupKind::LookAround => self.write(&format!(")|{NEVER_MATCHES})")),
            GroupKind::Ordinary | GroupKind::Condition => self.write(")"),
        }
        Ok(())
    }

    /// Translates a reference to `group`, which is a number or a name and has been read.
    pub(super) fn back_reference(&mut self, group: &str) -> Result<(), String> {
        let number = self.group_number(group)?;
        self.write_exact_or_rough(&format!(r"(?:\k<{number}>)"), ANY_TEXT);
        self.can_repeat = true;
        Ok(())
    }

    /// Translates the characters that tell the kind of a group, such as `?=` or `?P<name>`.
    fn group_opening(&mut self) -> Result<GroupKind, String> {
        if let Some(look_around) = self.read_look_around() {
            // The outer group is for the second choice that `group_end` adds.
            self.write(&format!("(?:({look_around}"));
            return Ok(GroupKind::LookAround);
        }
        if self.input.eat("?(") {
            let group = self.read_until(')')?;
            let number = self.group_number(group)?;
            self.write(&format!("(?({number})"));
            return Ok(GroupKind::Condition);
        }
        if self.input.eat("?P<") || (self.is_php() && self.input.eat("?<")) {
            let name = self.read_until('>')?;
            self.group_names.add(Some(name));
            self.write("(");
        } else if self.input.eat("?>") {
            self.write_exact_or_rough("(?>", "(?:");
        } else if self.input.eat("?") {
            self.group_flags()?;
        } else {
            self.group_names.add(None);
            self.write("(");
        }
        Ok(GroupKind::Ordinary)
    }

    fn read_look_around(&mut self) -> Option<&'static str> {
        LOOK_AROUNDS
            .into_iter()
            .find(|look_around| self.input.eat(look_around))
    }

    /// Translates what follows the `(?` of a group such as `(?i-s:…)`, or of a plain `(?:…)`.
    fn group_flags(&mut self) -> Result<(), String> {
        let Some(letters) = self.input.take_until(':') else {
            let problem = "flags such as (?i) must come first; a named group is (?P<name>…)";
            return Err(problem.to_owned());
        };
        let ignored_case = self.flags.ignores_case;
        let (on, off) = letters.split_once('-').unwrap_or((letters, ""));
        self.flags.turn_on(on, self.syntax)?;
        self.flags.turn_off(off, self.syntax)?;

        // The engine is told only about case. The other flags change what is written.
        if self.flags.ignores_case == ignored_case {
            self.write("(?:");
        } else if self.flags.ignores_case {
            self.write("(?i:");
        } else {
            self.write("(?-i:");
        }
        Ok(())
    }

    /// Looks up the earlier group that has `group` as its number or as its name.
    fn group_number(&self, group: &str) -> Result<usize, String> {
        if let Ok(number) = group.parse()
            && (1..=self.group_names.count()).contains(&number)
        {
            return Ok(number);
        }
        self.group_names
            .number_of(group)
            .ok_or_else(|| format!("there is no group {group}"))
    }
}
