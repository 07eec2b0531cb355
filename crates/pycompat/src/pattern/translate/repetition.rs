//! Repetitions: `*`, `+`, `?`, and counts such as `{2,5}`.

use super::Translator;

impl Translator<'_> {
    /// Reads the operator that begins with `first`, if one does, and returns it as Rust writes it.
    pub(super) fn read_repetition_operator(&mut self, first: char) -> Option<String> {
        match first {
            '*' | '+' | '?' => Some(first.to_string()),
            '{' => self.read_count(),
            _ => None,
        }
    }

    /// Reads what follows `{`. If that is no well-formed count, Python takes the brace literally.
    fn read_count(&mut self) -> Option<String> {
        let mut ahead = self.input;
        let bounds = ahead.take_while(|c| c.is_ascii_digit() || c == ',');
        if bounds.is_empty() || bounds.matches(',').count() > 1 || !ahead.eat("}") {
            return None;
        }
        self.input = ahead;
        let missing_minimum = if bounds.starts_with(',') { "0" } else { "" };
        Some(format!("{{{missing_minimum}{bounds}}}"))
    }

    /// Translates a repetition whose `operator` has been read.
    pub(super) fn repetition(&mut self, operator: &str) -> Result<(), String> {
        if !self.can_repeat {
            return Err(format!(
                r"{operator} has nothing to repeat; write \{operator} for the character"
            ));
        }
        self.can_repeat = false;
        self.write(operator);

        let is_possessive = self.input.eat("+");
        if is_possessive {
            self.write_exact_or_rough("+", "");
            return Ok(());
        }
        let mut is_lazy = self.input.eat("?");
        if self.flags.is_ungreedy {
            is_lazy = !is_lazy;
        }
        if is_lazy {
            self.write("?");
        }
        Ok(())
    }
}
