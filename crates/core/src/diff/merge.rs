//! Three-way merges.

use similar::{MergeResolution, TextMerge};

/// The text that has both our changes and theirs to `base`. `None` if they touch the same line or
/// neighbouring ones, as MediaWiki judges an edit conflict.
///
/// ```
/// use rwb_core::merge;
///
/// assert_eq!(merge("a\nb\nc", "A\nb\nc", "a\nb\nC").as_deref(), Some("A\nb\nC"));
/// assert_eq!(merge("a\nb", "A\nb", "a\nB"), None);
/// ```
pub fn merge(base: &str, ours: &str, theirs: &str) -> Option<String> {
    // With its last line ended, a text that only gains lines does not change that line.
    let base = format!("{base}\n");
    let ours = format!("{ours}\n");
    let theirs = format!("{theirs}\n");
    let merged = TextMerge::from_lines(base.as_str(), ours.as_str(), theirs.as_str());

    let mut previous = MergeResolution::Unchanged;
    for region in merged.regions() {
        let current = region.resolution();
        let are_neighbours = matches!(
            (previous, current),
            (MergeResolution::Ours, MergeResolution::Theirs)
                | (MergeResolution::Theirs, MergeResolution::Ours)
        );
        if region.is_conflict() || are_neighbours {
            return None;
        }
        previous = current;
    }
    let mut text = merged.to_string();
    text.pop();
    Some(text)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn a_reply_right_below_a_removed_line_is_a_conflict() {
        assert_eq!(merge("a\nb\nc", "a\nc", "a\nb\nreply\nc"), None);
        assert_eq!(merge("a", "a\nours", "a\ntheirs"), None);
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn a_change_by_one_side_alone_is_taken_whole(base in "[ab\n]{0,20}", new in "[ab\n]{0,20}") {
            prop_assert_eq!(merge(&base, &new, &base), Some(new.clone()));
            prop_assert_eq!(merge(&base, &base, &new), Some(new));
        }
    }
}
