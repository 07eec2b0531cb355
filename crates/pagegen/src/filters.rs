//! The options that narrow whatever the generators give.

use clap::builder::BoolishValueParser;
use rwb_core::{Page, Pages, Result, Sieve, Site};
use rwb_wikitext::{Namespace, Title};

use crate::Source;
use crate::namespaces::parse_lists;
use crate::patterns::{PatternFilter, passes};
use crate::shard::Shard;

// The filter options. The comment on each is its line in the help. This one is no doc comment,
// since clap would take it for the description of the script.
#[derive(Clone, Debug, Default, clap::Args)]
pub(crate) struct Filters {
    /// Only pages in these namespaces, by number or name with commas; not:LIST leaves them out.
    #[arg(long, visible_aliases = ["namespace", "namespaces"], value_name = "LIST")]
    ns: Vec<String>,

    /// No more than this many pages. Several generators then take turns.
    #[arg(long, value_name = "COUNT")]
    pub limit: Option<usize>,

    /// Only pages whose title, without its namespace, matches one such pattern, in any case.
    #[arg(long, value_name = "PATTERN", value_parser = PatternFilter::parse)]
    titleregex: Vec<PatternFilter>,

    /// No page whose title matches; the same as -titleregex:not:PATTERN.
    #[arg(long, value_name = "PATTERN", value_parser = PatternFilter::parse_negated)]
    titleregexnot: Vec<PatternFilter>,

    /// Only pages whose text matches one such pattern, in any case and with . matching a line
    /// break.
    #[arg(long, value_name = "PATTERN", value_parser = PatternFilter::parse)]
    grep: Vec<PatternFilter>,

    /// No page whose text matches; the same as -grep:not:PATTERN.
    #[arg(long, value_name = "PATTERN", value_parser = PatternFilter::parse_negated)]
    grepnot: Vec<PatternFilter>,

    /// Only pages in this category.
    #[arg(long, value_name = "CATEGORY")]
    catfilter: Vec<String>,

    /// Only pages with no more than this many slashes in their titles; 0 leaves out all subpages.
    #[arg(long, value_name = "DEPTH")]
    subpage: Option<usize>,

    /// Only redirects; with false, only other pages.
    #[arg(
        long,
        value_name = "BOOL",
        num_args = 0..=1,
        default_missing_value = "true",
        value_parser = BoolishValueParser::new()
    )]
    redirect: Option<bool>,

    /// Only pages that all the generators give.
    #[arg(long)]
    pub intersect: bool,

    /// End -start at this title. With no generator at all, it means -start too.
    #[arg(long, value_name = "TITLE")]
    pub until: Option<String>,

    /// Begin the first -xml at this page of its dump.
    #[arg(long, value_name = "TITLE")]
    pub xmlstart: Option<String>,

    /// Only part I of N, to split a run between machines; count I from 0 or from 1.
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
}

impl Filters {
    /// Returns a source that tells the generators what they can leave out themselves.
    pub fn source(&self, site: &Site) -> Result<Source> {
        // If listed pages may be dropped, there is no telling how many it takes to reach `-limit`.
        let drops_pages = self.needs_text() || self.tests_titles() || self.intersect;
        let source = Source {
            expected: if drops_pages { None } else { self.limit },
            with_redirects: self.redirect.is_some(),
            until: self.until.clone(),
            // Where titles decide, most texts would be read for nothing.
            with_text: !self.tests_titles(),
            sieve: self.sieve(),
            ..Source::new(site)
        };
        if self.ns.is_empty() {
            return Ok(source);
        }
        let namespaces = parse_lists(site.dialect(), &self.ns).map_err(|error| error.at("-ns"))?;
        Ok(source.namespaces(namespaces))
    }

    /// Fails if a filter was given that only MediaWiki can serve, and `site` is another wiki.
    pub fn check_support(&self, site: &Site) -> Result<()> {
        if !self.catfilter.is_empty() {
            site.require_mediawiki("-catfilter")?;
        }
        if self.redirect.is_some() {
            site.require_mediawiki("-redirect")?;
        }
        Ok(())
    }

    /// Returns whether every page would pass.
    pub fn is_empty(&self) -> bool {
        self.ns.is_empty() && self.limit.is_none() && !self.needs_text() && !self.tests_titles()
    }

    /// Returns those of `pages` that pass. The cheap tests come first, so that no text is read for
    /// a page that they drop.
    pub fn apply(&self, source: &Source, pages: Pages) -> Result<Pages> {
        let site = &source.site;
        let mut pages = source.restrict(pages);
        if self.tests_titles() {
            let filter = self.title_filter();
            pages = pages.keep(move |entry| filter.passes(entry.title()));
        }
        for name in &self.catfilter {
            let category = site.title_in(Namespace::CATEGORY, name)?;
            let titles_only = Source::new(site).with_text(false);
            pages = pages.intersect(titles_only.category_members(&category));
        }
        if self.needs_text() {
            let filter = self.text_filter();
            pages = pages.loaded(site).keep(move |entry| match entry.page() {
                Some(page) => filter.passes(page),
                None => Ok(false),
            });
        }
        if let Some(limit) = self.limit {
            pages = pages.limit(limit);
            // The shards of a limited run share its pages, so each must count them all.
            if let Some(shard) = self.shard {
                pages = pages.keep(move |entry| Ok(shard.holds(entry.title())));
            }
        }
        Ok(pages)
    }

    /// Returns the same tests for a dump. A page on which one of them ends in an error is picked,
    /// so that the error is reported when the page is tested again.
    fn sieve(&self) -> Sieve {
        let title_filter = self.title_filter();
        let sieve =
            Sieve::default().titles(move |title| title_filter.passes(title).unwrap_or(true));
        if !self.needs_text() {
            return sieve;
        }
        let text_filter = self.text_filter();
        sieve.pages(move |page| text_filter.passes(page).unwrap_or(true))
    }

    fn title_filter(&self) -> TitleFilter {
        TitleFilter {
            most_slashes: self.subpage.unwrap_or(usize::MAX),
            // Under `-limit`, the shard is taken only after the pages have been counted.
            shard: match self.limit {
                Some(_) => None,
                None => self.shard,
            },
            patterns: [self.titleregex.as_slice(), &self.titleregexnot].concat(),
        }
    }

    fn text_filter(&self) -> TextFilter {
        TextFilter {
            redirect: self.redirect,
            patterns: [self.grep.as_slice(), &self.grepnot].concat(),
        }
    }

    /// Returns whether a filter other than `-ns` drops pages without reading their texts.
    fn tests_titles(&self) -> bool {
        !self.titleregex.is_empty()
            || !self.titleregexnot.is_empty()
            || !self.catfilter.is_empty()
            || self.subpage.is_some()
            || self.shard.is_some()
    }

    /// Returns whether a filter has to read each page.
    fn needs_text(&self) -> bool {
        !self.grep.is_empty() || !self.grepnot.is_empty() || self.redirect.is_some()
    }
}

/// The filters that look only at a page's title.
struct TitleFilter {
    most_slashes: usize,
    shard: Option<Shard>,
    patterns: Vec<PatternFilter>,
}

impl TitleFilter {
    fn passes(&self, title: &Title) -> Result<bool> {
        if title.text().matches('/').count() > self.most_slashes {
            return Ok(false);
        }
        if self.shard.is_some_and(|shard| !shard.holds(title)) {
            return Ok(false);
        }
        passes(&self.patterns, title.text()).map_err(|error| error.at(title))
    }
}

/// The filters that need a page to be read.
struct TextFilter {
    /// Whether the page must be a redirect, or must not be one.
    redirect: Option<bool>,
    patterns: Vec<PatternFilter>,
}

impl TextFilter {
    fn passes(&self, page: &Page) -> Result<bool> {
        if let Some(wanted) = self.redirect
            && page.is_redirect() != wanted
        {
            return Ok(false);
        }
        passes(&self.patterns, page.text()).map_err(|error| error.at(page.title()))
    }
}
