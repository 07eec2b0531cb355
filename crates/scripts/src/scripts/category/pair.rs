//! One move or removal, and whether several make sense together.

use std::collections::HashMap;

use rwb::wikitext::Title;
use rwb::{Error, Result};

/// One category, and where its members go: to several categories for a split, and to none for a
/// removal.
#[derive(Clone, Debug)]
pub(super) struct Pair {
    pub old: Title,
    pub targets: Vec<Title>,
    /// Whether the old name is to stay as a redirect.
    pub keeps_redirect: bool,
    /// A link to the discussion that decided it.
    pub discussion: Option<String>,
    /// Where it was written.
    pub place: String,
}

impl Pair {
    pub fn new(old: Title, targets: Vec<Title>, place: &str) -> Self {
        Self {
            old,
            targets,
            keeps_redirect: false,
            discussion: None,
            place: place.to_owned(),
        }
    }

    /// The new name, unless it is a split or a removal.
    pub fn only_target(&self) -> Option<&Title> {
        match self.targets.as_slice() {
            [target] => Some(target),
            _ => None,
        }
    }

    /// The error that refuses it, and its whole batch.
    pub fn refusal(&self, reason: impl Into<String>) -> Error {
        Error::usage(reason).at(&self.place)
    }
}

/// Refuses a batch whose result would depend on its order.
pub(super) fn check_together(pairs: &[Pair]) -> Result<()> {
    let mut by_old: HashMap<&Title, &Pair> = HashMap::new();
    for pair in pairs {
        if let Some(earlier) = by_old.insert(&pair.old, pair) {
            return Err(pair.refusal(format!(
                "{} is already moved at {}",
                pair.old, earlier.place
            )));
        }
    }
    for pair in pairs {
        let old = &pair.old;
        for (index, target) in pair.targets.iter().enumerate() {
            let problem = match by_old.get(target) {
                _ if target == old => format!("{old} would be moved onto itself"),
                _ if pair.targets[..index].contains(target) => format!("{target} is named twice"),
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
            return Err(pair.refusal(problem));
        }
    }
    Ok(())
}
