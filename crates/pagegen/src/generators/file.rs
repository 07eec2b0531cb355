//! Pages listed in a text.

use std::path::Path;

use rwb_core::{Error, ErrorKind, Pages, Result, Site, read_text_file};
use rwb_wikitext::{Dialect, Link, LinkTarget, Title};

use super::Flag;
use crate::Source;

pub(super) const FILE: Flag = Flag {
    name: "file",
    value: "FILE",
    help: "The pages that a file lists as [[links]] or, if it has none, one to a line; \
           - reads standard input",
    open: |source, path| source.listed_in_file(Path::new(path)),
};

pub(super) const URL: Flag = Flag {
    name: "url",
    value: "URL",
    help: "The pages that the text at a URL lists, as for -file",
    open: |source, url| Ok(source.listed_at(url)),
};

/// One entry of a list, which may have failed to be a title.
struct ListedTitle {
    /// The line that it stands in, counted from 1.
    line: usize,
    title: Result<Title>,
}

impl Source {
    /// Lists the pages that the text at `url` names, in the form of [`Source::listed_in_file`].
    pub fn listed_at(&self, url: &str) -> Pages {
        let source = self.clone();
        let url = url.to_owned();
        Pages::deferred(async move {
            let response = source.site.fetch(url.as_str()).await;
            let text = response.and_then(|response| response.text());
            let text = text.map_err(|error| ending_the_run(error).at("-url"))?;
            Ok(source.listed_in(&text, "-url"))
        })
    }

    /// Lists the pages that a file names as `[[links]]` or, if it has none, one to a line.
    pub fn listed_in_file(&self, path: &Path) -> Result<Pages> {
        let text = read_text_file(path)?;
        Ok(self.listed_in(&text, &path.display().to_string()))
    }

    /// Lists the pages that `text` names. Messages say that it came from `origin`.
    fn listed_in(&self, text: &str, origin: &str) -> Pages {
        if text.trim().is_empty() {
            tracing::warn!("{origin} lists no pages");
        }
        let mut listed = titles_in_links(&self.site, text);
        if listed.is_empty() {
            listed = titles_on_lines(&self.site, text);
        }
        let mut titles = Vec::new();
        for ListedTitle { line, title } in listed {
            titles.push(title.map_err(|error| error.at(format_args!("{origin}:{line}"))));
        }
        self.restrict(Pages::from_titles(titles))
    }
}

/// Makes sure that `error` is not taken for one page's. Without its list, the run has nothing to go
/// on with.
fn ending_the_run(error: Error) -> Error {
    if error.kind() == ErrorKind::Page {
        error.with_kind(ErrorKind::Run)
    } else {
        error
    }
}

/// Reads each line that is not blank as a title.
fn titles_on_lines(site: &Site, text: &str) -> Vec<ListedTitle> {
    let mut listed = Vec::new();
    for (index, name) in text.lines().map(str::trim).enumerate() {
        if !name.is_empty() {
            listed.push(ListedTitle {
                line: index + 1,
                title: site.title(name),
            });
        }
    }
    listed
}

/// Reads the target of each `[[link]]` as a title.
fn titles_in_links(site: &Site, text: &str) -> Vec<ListedTitle> {
    // A list has MediaWiki's links, whatever the markup of the wiki that it is for.
    let dialect = if site.dialect().is_mediawiki() {
        site.dialect()
    } else {
        &Dialect::default()
    };
    let mut listed = Vec::new();
    let mut line = 1;
    let mut counted_up_to = 0;
    for link in dialect.scan(text).links() {
        let start = link.span().start;
        line += text[counted_up_to..start].matches('\n').count();
        counted_up_to = start;
        listed.push(ListedTitle {
            line,
            title: linked_title(site, text, &link),
        });
    }
    listed
}

/// Returns the page that `link` in `text` names, or why its target is no title on `site`.
fn linked_title(site: &Site, text: &str, link: &Link<'_>) -> Result<Title> {
    let written = &text[link.target_span()];
    if !site.dialect().is_mediawiki() {
        return site.title(written);
    }
    match link.target() {
        Some(LinkTarget::Page(title) | LinkTarget::Category(title) | LinkTarget::File(title)) => {
            Ok(title)
        }
        _ => site.title(written),
    }
}

#[cfg(test)]
mod tests {
    use futures::StreamExt;
    use rwb_core::Clock;

    use super::*;

    async fn listed(text: &str) -> Vec<String> {
        let site = Site::with_pages(Dialect::default(), Clock::default(), []).unwrap();
        let mut entries = Source::new(&site).listed_in(text, "list");
        let mut lines = Vec::new();
        while let Some(entry) = entries.next().await {
            lines.push(match entry {
                Ok(entry) => entry.title().to_string(),
                Err(error) => error.to_string(),
            });
        }
        lines
    }

    #[tokio::test]
    async fn links_win_over_lines_and_a_bad_title_names_its_line() {
        assert_eq!(
            listed("To do:\n* [[pear|x]]\n* [[a<b]] [[Category:C]]").await,
            [
                "Pear",
                "list:3: a<b: a title cannot hold \"<\"",
                "Category:C"
            ]
        );
        assert_eq!(
            listed("\n talk:a_b \n\n{x}").await,
            ["Talk:A b", "list:4: {x}: a title cannot hold \"{\""]
        );
    }
}
