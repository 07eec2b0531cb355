//! Pages listed in a text.

use std::path::Path;

use rwb_core::{ErrorKind, Pages, Result, Site, read_text_file};
use rwb_wikitext::{Dialect, LinkTarget, Title};

use super::Flag;
use crate::Source;

pub(super) const FILE: Flag = Flag {
    name: "file",
    value: "FILE",
    help: "The pages that a file lists as [[links]] or, if it has none, one to a line; - reads standard input",
    open: |source, path| source.listed_in_file(Path::new(path)),
};

pub(super) const URL: Flag = Flag {
    name: "url",
    value: "URL",
    help: "The pages that the text at a URL lists, as for -file",
    open: |source, url| Ok(source.listed_at(url)),
};

impl Source {
    /// The pages that the text at `url` lists, in the form of [`Source::listed_in_file`].
    pub fn listed_at(&self, url: &str) -> Pages {
        let (source, url) = (self.clone(), url.to_owned());
        Pages::deferred(async move {
            // Without its list the run has nothing to go on with.
            let response = source.site.fetch(url.as_str()).await;
            let text = response.and_then(|response| response.text());
            let text = text.map_err(|error| match error.kind() {
                ErrorKind::Page => error.with_kind(ErrorKind::Run).at("-url"),
                _ => error.at("-url"),
            })?;
            Ok(source.listed_in(&text, "-url"))
        })
    }

    /// The pages that a file lists as `[[links]]` or, if it has none, one to a line.
    pub fn listed_in_file(&self, path: &Path) -> Result<Pages> {
        Ok(self.listed_in(&read_text_file(path)?, &path.display().to_string()))
    }

    fn listed_in(&self, text: &str, origin: &str) -> Pages {
        if text.trim().is_empty() {
            tracing::warn!("{origin} lists no pages");
        }
        let with_place = |(line, title): (usize, Result<Title>)| {
            title.map_err(|error| error.at(format_args!("{origin}:{line}")))
        };
        self.restrict(Pages::from_titles(
            titles_by_line(&self.site, text)
                .into_iter()
                .map(with_place)
                .collect::<Vec<_>>(),
        ))
    }
}

fn titles_by_line(site: &Site, text: &str) -> Vec<(usize, Result<Title>)> {
    // A list is written alike for every wiki.
    let usual = (!site.dialect().is_mediawiki()).then(Dialect::default);
    let document = usual.as_ref().unwrap_or(site.dialect()).scan(text);
    if document.links().next().is_none() {
        let lines = (1..)
            .zip(text.lines().map(str::trim))
            .filter(|(_, line)| !line.is_empty());
        return lines
            .map(|(number, line)| (number, site.title(line)))
            .collect();
    }
    let (mut line, mut counted) = (1, 0);
    let numbered = document.links().map(|link| {
        line += text[counted..link.span().start].matches('\n').count();
        counted = link.span().start;
        match link.target().filter(|_| usual.is_none()) {
            Some(
                LinkTarget::Page(title) | LinkTarget::Category(title) | LinkTarget::File(title),
            ) => (line, Ok(title)),
            _ => (line, site.title(&text[link.target_span()])),
        }
    });
    numbered.collect()
}

#[cfg(test)]
mod tests {
    use futures::StreamExt;
    use rwb_core::Clock;

    use super::*;

    async fn listed(text: &str) -> Vec<String> {
        let site = Site::with_pages(Dialect::default(), Clock::default(), []).unwrap();
        let entries = Source::new(&site).listed_in(text, "list");
        entries
            .map(|entry| {
                entry.map_or_else(|error| error.to_string(), |entry| entry.title().to_string())
            })
            .collect()
            .await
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
