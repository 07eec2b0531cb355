//! A link trail is the letters after a link that readers see as part of it, such as the `s` of
//! `[[pear]]s`. Each language has its own rule for which letters those are.

use std::sync::OnceLock;

use regex::Regex;

/// This is one wiki's rule for link trails. It is compiled on first use.
#[derive(Clone, Debug)]
pub(super) struct LinkTrail {
    /// This is the rule as MediaWiki has it, such as `/^([a-z]+)(.*)$/sD`.
    php_pattern: String,
    compiled: OnceLock<Option<Regex>>,
}

impl LinkTrail {
    /// Creates the rule from MediaWiki's pattern for it.
    pub fn new(php_pattern: String) -> Self {
        Self {
            php_pattern,
            compiled: OnceLock::new(),
        }
    }

    /// Returns whether all of `letters` are a trail. A rule that cannot be read matches nothing.
    pub fn matches(&self, letters: &str) -> bool {
        match self.compiled.get_or_init(|| self.compile()) {
            Some(regex) => regex.is_match(letters),
            None => false,
        }
    }

    /// Compiles the part of the pattern that matches the trail. The `(.*)` after that only takes
    /// the rest of the text.
    fn compile(&self) -> Option<Regex> {
        let pattern = self.php_pattern.strip_prefix("/^")?;
        let (trail, _flags) = pattern.rsplit_once("(.*)")?;
        Regex::new(&format!("^(?:{trail})$")).ok()
    }
}
