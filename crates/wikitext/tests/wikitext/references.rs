//! These tests list the pages that a page refers to.

use crate::common::{scan, title};

#[test]
fn references_are_what_people_wrote() {
    let text = "[[a#x|b]] [[/c/]] [[../d]] {{e|[[Category:F]]}} {{/g}} <ref>[[Media:H]]</ref> \
                <gallery>\nI%20i|link=J\n</gallery>[[Special:K]] <nowiki>[[L]]</nowiki> {{#if:}} \
                <!-- [{N}] -->[[M]]<ref>[[N]]</ref><!-- [{End}] -->";
    let references = scan(text).references(&title("Talk:P/Q"));
    let shown: Vec<String> = references
        .iter()
        .map(|reference| format!("{reference:?}"))
        .collect();
    assert_eq!(
        shown,
        [
            "Link([[A]])",
            "Link([[Talk:P/Q/c]])",
            "Link([[Talk:P/d]])",
            "Link([[Category:F]])",
            "Inclusion([[Template:E]])",
            "Inclusion([[Talk:P/Q/g]])",
            "Link([[File:I i]])",
            "Link([[J]])",
            "Link([[File:H]])",
        ]
    );
}
