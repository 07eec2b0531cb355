//! Guessing what a mistyped name was meant to be.

/// So many letters of a name's start are enough to tell it by.
const TELLING_START: usize = 4;

/// The candidate that `typed` is probably a slip for, for a "did you mean".
///
/// ```
/// assert_eq!(rwb_cli::nearest("simulte", ["always", "simulate"]), Some("simulate"));
/// assert_eq!(rwb_cli::nearest("pear", ["always", "simulate"]), None);
/// ```
pub fn nearest<'c>(typed: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    let typed = typed.to_lowercase();
    let best = candidates
        .into_iter()
        .min_by_key(|candidate| distance(&typed, candidate))?;
    let most_slips = (typed.chars().count() / 3).clamp(1, 3);
    (distance(&typed, best) <= most_slips).then_some(best)
}

fn distance(typed: &str, candidate: &str) -> usize {
    let candidate = candidate.to_lowercase();
    if typed.len() >= TELLING_START && candidate.starts_with(typed) {
        return 1;
    }
    strsim::osa_distance(typed, &candidate)
}
