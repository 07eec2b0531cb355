//! Having the wiki parse a text.

use std::fmt::Write;

use rwb_wikitext::{Title, decode_entities};
use serde_json::Value;

use super::Api;
use super::reply::take;
use super::request::{Purpose, Request};
use crate::{Page, Result};

const BLOCKS: &str = "p div li ul ol dl dd dt table tbody tr td th caption h1 h2 h3 h4 h5 h6 br hr blockquote center";

impl Api {
    pub(super) async fn read_expansion(&self, title: &Title, text: &str) -> Result<String> {
        let request = parse()
            .flag("onlypst", true)
            .with("contentmodel", "wikitext")
            .with("title", title)
            .with("text", text);
        take(&mut self.parse_alone(request).await?, "/parse/text")
    }

    pub(super) async fn read_html(&self, title: &Title, revision: Option<u64>) -> Result<String> {
        let request = revision.map_or_else(
            || parse().with("page", title),
            |id| parse().with("oldid", id),
        );
        let mut reply = self
            .parse_alone(request.with("prop", "text|categorieshtml"))
            .await?;
        Ok(take::<String>(&mut reply, "/parse/text")?
            + &take::<Option<String>>(&mut reply, "/parse/categorieshtml")?.unwrap_or_default())
    }

    /// The HTML without what readers cannot see, then the categories with their sort keys, the language links,
    /// and what stands around the text.
    pub(super) async fn read_look(&self, page: &Page, text: &str) -> Result<String> {
        let request = parse()
            .with("title", page.title())
            .with_some("revid", page.revision_id())
            .with("text", text)
            .flag("pst", true);
        let request = request
            .with("contentmodel", "wikitext")
            .with(
                "prop",
                "text|categories|langlinks|indicators|displaytitle|properties",
            )
            .with("uselang", "content");
        let request = request
            .flag("disablelimitreport", true)
            .flag("disableeditsection", true)
            .with("parser", "legacy");
        let mut reply = self.parse_alone(request).await?;
        let sorted = |list: &str, fields: [&str; 2]| {
            let items = reply["parse"][list].as_array().into_iter().flatten();
            let mut items: Vec<String> = items
                .map(|item| format!("{} {}", item[fields[0]], item[fields[1]]))
                .collect();
            items.sort();
            items.join("\n")
        };
        let lists = [
            sorted("categories", ["category", "sortkey"]),
            sorted("langlinks", ["lang", "title"]),
        ]
        .join("\n");
        let frame = ["indicators", "displaytitle", "properties"]
            .map(|part| reply["parse"][part].to_string())
            .join("\n");
        Ok(format!(
            "{}\n{lists}\n{frame}",
            visible(&take::<String>(&mut reply, "/parse/text")?)
        ))
    }

    /// A wiki allows each account one parse at a time.
    async fn parse_alone(&self, request: Request) -> Result<Value> {
        let _turn = self.parsing.lock().await;
        self.client.read(request).await
    }
}

fn parse() -> Request {
    Request::new("parse", Purpose::Read)
}

/// The wiki's HTML is well formed and has no `<` but in tags and comments, so splitting there is enough.
fn visible(html: &str) -> String {
    let (mut shown, mut preformatted, mut is_at_block, mut has_space) =
        (String::new(), 0_usize, true, false);
    let without_comments: String = html
        .split("<!--")
        .enumerate()
        .map(|(n, part)| {
            if n == 0 {
                part
            } else {
                part.split_once("-->").unwrap_or_default().1
            }
        })
        .collect();
    for (tag, text) in without_comments
        .split('<')
        .filter_map(|piece| piece.split_once('>'))
    {
        let (name, attributes) = tag.split_once(' ').unwrap_or((tag, ""));
        let (slash, name) = (
            if name.starts_with('/') { "/" } else { "" },
            name.trim_matches('/'),
        );
        let is_block = BLOCKS.split(' ').any(|block| block == name);
        let name = match name {
            "strong" => "b",
            "em" => "i",
            other => other,
        };
        let space = if std::mem::take(&mut has_space) && !is_block && !is_at_block {
            " "
        } else {
            ""
        };
        write!(
            shown,
            "{space}<{slash}{name} {}>",
            decode_entities(attributes.trim_end_matches(['/', ' ']))
        )
        .ok();
        is_at_block = is_block;
        if name == "pre" {
            preformatted = if slash.is_empty() {
                preformatted + 1
            } else {
                preformatted.saturating_sub(1)
            };
        }
        for c in decode_entities(text).chars() {
            if preformatted == 0 && matches!(c, ' ' | '\t' | '\n') {
                has_space = true;
            } else {
                shown.extend(
                    (std::mem::take(&mut has_space) && !is_at_block)
                        .then_some(' ')
                        .into_iter()
                        .chain([c]),
                );
                is_at_block = false;
            }
        }
    }
    without_empty_end(shown)
}

/// Empty paragraphs at the very end push nothing down.
fn without_empty_end(mut shown: String) -> String {
    let empty = [
        "<p ></p >",
        "<p ><br ></p >",
        "<p class=\"mw-empty-elt\"></p >",
        "<p class=\"mw-empty-elt\"><br ></p >",
    ];
    shown.truncate(shown.strip_suffix("</div >").unwrap_or(&shown).len());
    while let Some(shorter) = empty
        .iter()
        .find_map(|paragraph| shown.strip_suffix(paragraph))
    {
        shown.truncate(shorter.len());
    }
    shown
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_readers_see_counts() {
        let same = |a: &str, b: &str| {
            visible(&format!("<div>{a}</div>")) == visible(&format!("<div>{b}</div>"))
        };
        assert!(same(
            "<p> a \n b <strong>caf&#233;</strong>\n</p><!-- x --><p><br />\n</p>",
            "<p>a b <b>café</b></p>"
        ));
        for (a, b) in [
            ("a <b>b</b>", "a<b>b</b>"),
            ("a&#160;b", "a b"),
            ("<pre>a  b</pre>", "<pre>a b</pre>"),
            ("<p><br /></p>a", "a"),
            ("<a href=\"a\">", "<a href=\"b\">"),
        ] {
            assert!(!same(a, b), "{a}");
        }
    }
}
