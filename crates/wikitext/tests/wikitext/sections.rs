//! These tests divide a page into its threads and its footer.

use crate::common::scan;

#[test]
fn only_top_level_headings_begin_threads() {
    let document = scan(
        "==A== <!-- x -->\n<pre>\n==no==\n</pre>{{b|\n==no==\n}}\n===sub===\n\
         =Part=\nintro\n\
         == B ===\n==no== x",
    );
    let threads = document.threads(2);
    let headings: Vec<&str> = threads
        .iter()
        .map(|thread| thread.heading().text())
        .collect();
    assert_eq!(headings, ["A", "B ="]);
    assert!(threads[0].text().ends_with("===sub===\n"));
}

#[test]
fn the_footer_is_the_closing_run_of_categories() {
    for (body, footer) in [
        (
            "x\n<!-- c -->\n",
            "{{DEFAULTSORT:x}}\n[[Category:A]] <!-- c -->\n[[de:X]]\n",
        ),
        ("x ", "<noinclude>[[Category:{{a}} b]]</noinclude>"),
        (
            "x {{a}}\n",
            "<noinclude>{{doc}}[[Category:A]]</noinclude>\n__NOINDEX__",
        ),
        ("[[Category:A]] x", ""),
        ("{{#if:|[[Category:A]]}}", ""),
        ("x [[:Category:A]] [[meta:X]]", ""),
        ("<noinclude>x [[Category:A]]</noinclude>", ""),
    ] {
        let text = format!("{body}{footer}");
        assert_eq!(scan(&text).footer_start(), body.len(), "{text}");
    }
}
