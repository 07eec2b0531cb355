//! These tests check that edits change their spans and nothing else.

use proptest::prelude::*;
use rwb_wikitext::{EditError, Edits, Span};

use crate::common::fixed_cases;

/// Puts an `x` in place of each of `spans` of `aébc`, in which the `é` has two bytes.
fn replace_each(spans: impl IntoIterator<Item = Span>) -> Result<String, EditError> {
    let mut edits = Edits::new();
    for span in spans {
        edits.replace(span, "x");
    }
    edits.apply("aébc")
}

#[test]
fn edits_may_come_in_any_order() {
    assert_eq!(replace_each([3..4, 3..3, 0..1]).unwrap(), "xéxxc");
}

#[test]
fn edits_that_do_not_fit_are_refused() {
    assert_eq!(replace_each([0..3, 1..4]), Err(EditError::Overlap(1)));
    for span in [0..2, 4..9] {
        assert_eq!(
            replace_each([span.clone()]),
            Err(EditError::OutOfRange(span))
        );
    }
}

proptest! {
    #![proptest_config(fixed_cases(4000))]

    #[test]
    fn edits_change_their_spans_and_nothing_else(
        pieces in prop::collection::vec((".{0,4}", ".{0,4}", ".{0,4}"), 0..8),
    ) {
        let mut text = String::new();
        let mut expected = String::new();
        let mut edits = Edits::new();
        for (kept, old, new) in &pieces {
            text.push_str(kept);
            edits.replace(text.len()..text.len() + old.len(), new);
            text.push_str(old);
            expected.push_str(kept);
            expected.push_str(new);
        }
        prop_assert_eq!(edits.apply(&text), Ok(expected));
    }
}
