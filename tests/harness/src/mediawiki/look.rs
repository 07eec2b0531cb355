//! What readers see of a text. This is written apart from rwb's own comparison, which it checks.

use std::sync::LazyLock;

use regex::{Captures, Regex};
use serde_json::Value;

use super::Session;

const BLOCKS: &str =
    "p|div|li|ul|ol|dl|dd|dt|table|tbody|tr|td|th|caption|h[1-6]|br|hr|blockquote|center";

static PREFORMATTED: LazyLock<Regex> = LazyLock::new(|| Regex::new("(?s)<pre.*?</pre>").unwrap());

/// The differences in HTML that readers cannot see, in the order in which they are removed.
static REWRITES: LazyLock<[Rewrite; 6]> = LazyLock::new(|| {
    let around_blocks = format!(" ?(</?(?:{BLOCKS})(?: [^>]*)?>) ?");
    let empty_end = r#"(?:<p(?: class="mw-empty-elt")?>(?:<br />)?</p>)+</div>$"#;
    [
        Rewrite::new("(?s)<!--.*?-->", ""),
        Rewrite::new("<(/?)strong>", "<${1}b>"),
        Rewrite::new("<(/?)em>", "<${1}i>"),
        Rewrite::new("[ \t\n]+", " "),
        Rewrite::new(&around_blocks, "$1"),
        Rewrite::new(empty_end, "</div>"),
    ]
});

/// A pattern and what replaces it.
struct Rewrite {
    pattern: Regex,
    replacement: &'static str,
}

impl Rewrite {
    fn new(pattern: &str, replacement: &'static str) -> Self {
        Self {
            pattern: Regex::new(pattern).unwrap(),
            replacement,
        }
    }
}

impl Session {
    /// Returns the HTML of `text` on the page `title`, without what makes no difference to readers,
    /// and then its categories and language links.
    pub fn look(&self, title: &str, text: &str) -> String {
        look_of(&self.api(&parse_call(title, text))["parse"])
    }

    /// Returns the [look](Self::look) of each of many texts.
    pub fn looks(&self, title: &str, texts: &[String]) -> Vec<String> {
        let calls: Vec<_> = texts.iter().map(|text| parse_call(title, text)).collect();
        let answers = self.api_batch(&calls);
        answers
            .iter()
            .map(|answer| look_of(&answer["parse"]))
            .collect()
    }
}

fn parse_call<'a>(title: &'a str, text: &'a str) -> Vec<(&'a str, &'a str)> {
    vec![
        ("action", "parse"),
        ("title", title),
        ("text", text),
        ("pst", "1"),
        ("prop", "text|categories|langlinks"),
        ("disablelimitreport", "1"),
        ("disableeditsection", "1"),
    ]
}

fn look_of(parsed: &Value) -> String {
    let html = visible_html(parsed["text"].as_str().unwrap());
    let mut links = Vec::new();
    for list in ["categories", "langlinks"] {
        for link in parsed[list].as_array().unwrap() {
            links.push(link.to_string());
        }
    }
    links.sort();
    format!("{html}\n{links:?}")
}

fn visible_html(html: &str) -> String {
    // An escaped `<` must not become the start of a tag.
    let html = htmlize::unescape(html.replace("&lt;", "‹lt›"));
    let mut html = PREFORMATTED.replace_all(&html, mark_spaces).into_owned();
    for rewrite in REWRITES.iter() {
        let rewritten = rewrite.pattern.replace_all(&html, rewrite.replacement);
        html = rewritten.into_owned();
    }
    html
}

/// Keeps the white space of preformatted text from being collapsed.
fn mark_spaces(preformatted: &Captures<'_>) -> String {
    preformatted[0].replace(' ', "·").replace('\n', "¶")
}
