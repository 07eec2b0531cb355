//! What readers see of a text. It is written apart from rwb's own comparison, which it checks.

use regex::{Captures, Regex};
use serde_json::Value;

use crate::Session;

const BLOCKS: &str =
    "p|div|li|ul|ol|dl|dd|dt|table|tbody|tr|td|th|caption|h[1-6]|br|hr|blockquote|center";

impl Session {
    /// The HTML of `text` without what makes no difference to readers, then its categories and language links.
    pub fn look(&self, title: &str, text: &str) -> String {
        let fixed = [
            ("action", "parse"),
            ("pst", "1"),
            ("prop", "text|categories|langlinks"),
            ("disablelimitreport", "1"),
            ("disableeditsection", "1"),
        ];
        let page =
            self.api(&[&fixed[..], &[("title", title), ("text", text)]].concat())["parse"].take();
        let html = htmlize::unescape(page["text"].as_str().unwrap().replace("&lt;", "‹lt›"));
        let with_visible_spaces = |pre: &Captures<'_>| pre[0].replace(' ', "·").replace('\n', "¶");
        let mut html = Regex::new("(?s)<pre.*?</pre>")
            .unwrap()
            .replace_all(&html, with_visible_spaces)
            .into_owned();
        for (pattern, replacement) in [
            ("(?s)<!--.*?-->", ""),
            ("<(/?)strong>", "<${1}b>"),
            ("<(/?)em>", "<${1}i>"),
            ("[ \t\n]+", " "),
            (&format!(" ?(</?(?:{BLOCKS})(?: [^>]*)?>) ?"), "$1"),
            (
                "(?:<p(?: class=\"mw-empty-elt\")?>(?:<br />)?</p>)+</div>$",
                "</div>",
            ),
        ] {
            html = Regex::new(pattern)
                .unwrap()
                .replace_all(&html, replacement)
                .into_owned();
        }
        let mut lists: Vec<String> = ["categories", "langlinks"]
            .iter()
            .flat_map(|name| page[name].as_array().unwrap())
            .map(Value::to_string)
            .collect();
        lists.sort();
        format!("{html}\n{lists:?}")
    }
}
