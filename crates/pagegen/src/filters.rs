//! The options that narrow whatever the generators give.

use rwb_core::{Page, Pages, Pattern, Result, Sieve, Site};
use rwb_wikitext::{Namespace, Title};

use crate::Source;
use crate::namespaces::parse_lists;
use crate::shard::Shard;

#[derive(Clone, Debug, Default, clap::Args)]
pub(crate) struct Filters {
    /// Only pages in these namespaces, by number or name with commas; not:LIST leaves them out.
    #[arg(long, visible_aliases = ["namespace", "namespaces"], value_name = "LIST")]
    ns: Vec<String>,

    /// No more than this many pages. Several generators then take turns.
    #[arg(long, value_name = "COUNT")]
    pub limit: Option<usize>,

    /// Only pages whose title, without its namespace, matches one such pattern, in any case.
    #[arg(long, value_name = "PATTERN", value_parser = Test::parse)]
    titleregex: Vec<Test>,

    /// No page whose title matches; the same as -titleregex:not:PATTERN.
    #[arg(long, value_name = "PATTERN", value_parser = Test::parse_negated)]
    titleregexnot: Vec<Test>,

    /// Only pages whose text matches one such pattern, in any case and with . matching a line break.
    #[arg(long, value_name = "PATTERN", value_parser = Test::parse)]
    grep: Vec<Test>,

    /// No page whose text matches; the same as -grep:not:PATTERN.
    #[arg(long, value_name = "PATTERN", value_parser = Test::parse_negated)]
    grepnot: Vec<Test>,

    /// Only pages in this category.
    #[arg(long, value_name = "CATEGORY")]
    catfilter: Vec<String>,

    /// Only pages with no more than this many slashes in their titles; 0 leaves out all subpages.
    #[arg(long, value_name = "DEPTH")]
    subpage: Option<usize>,

    /// Only redirects; with false, only other pages.
    #[arg(long, value_name = "BOOL", num_args = 0..=1, default_missing_value = "true", value_parser = clap::builder::BoolishValueParser::new())]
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

#[derive(Clone, Debug)]
struct Test {
    pattern: Pattern,
    is_negated: bool,
}

impl Test {
    fn parse(typed: &str) -> Result<Self> {
        typed.strip_prefix("not:").map_or_else(
            || {
                Ok(Self {
                    pattern: Pattern::new(typed, "is")?,
                    is_negated: false,
                })
            },
            Self::parse_negated,
        )
    }

    fn parse_negated(typed: &str) -> Result<Self> {
        Ok(Self {
            pattern: Pattern::new(typed, "is")?,
            is_negated: true,
        })
    }
}

/// Whether `text` matches one of the plain tests, if there are any, and none of the negated ones.
fn passes(tests: &[Test], text: &str) -> Result<bool> {
    let mut is_wanted = tests.iter().all(|test| test.is_negated);
    for test in tests {
        match (test.pattern.is_match(text)?, test.is_negated) {
            (true, true) => return Ok(false),
            (is_match, _) => is_wanted |= is_match,
        }
    }
    Ok(is_wanted)
}

impl Filters {
    /// Tells the generators what they can leave out themselves.
    pub fn source(&self, site: &Site) -> Result<Source> {
        let drops_pages = self.needs_text() || self.tests_titles() || self.intersect;
        let mut source = Source {
            expected: self.limit.filter(|_| !drops_pages),
            with_redirects: self.redirect.is_some(),
            until: self.until.clone(),
            // Most texts would be read for nothing.
            with_text: !self.tests_titles(),
            sieve: self.sieve(),
            ..Source::new(site)
        };
        if !self.ns.is_empty() {
            source = source.namespaces(
                parse_lists(site.dialect(), &self.ns).map_err(|error| error.at("-ns"))?,
            );
        }
        Ok(source)
    }

    /// The names of those that are given.
    pub fn needing_mediawiki(&self) -> impl Iterator<Item = &str> {
        [
            (!self.catfilter.is_empty()).then_some("catfilter"),
            self.redirect.map(|_| "redirect"),
        ]
        .into_iter()
        .flatten()
    }

    pub fn is_empty(&self) -> bool {
        self.ns.is_empty() && self.limit.is_none() && !self.needs_text() && !self.tests_titles()
    }

    /// The cheap tests come first, so that no text is read for a page that they drop.
    pub fn apply(&self, source: &Source, pages: Pages) -> Result<Pages> {
        let mut pages = source.restrict(pages);
        if self.tests_titles() {
            let test = self.title_test();
            pages = pages.keep(move |entry| test(entry.title()));
        }
        for name in &self.catfilter {
            let category = source.site.title_in(Namespace::CATEGORY, name)?;
            pages = pages.intersect(
                Source::new(&source.site)
                    .with_text(false)
                    .category_members(&category),
            );
        }
        if self.needs_text() {
            let test = self.text_test();
            pages = pages
                .loaded(&source.site)
                .keep(move |entry| entry.page().map_or(Ok(false), &test));
        }
        let Some(limit) = self.limit else {
            return Ok(pages);
        };
        // The shards of a limited run share its pages, so each must count them all.
        let shard = self.shard;
        Ok(pages
            .limit(limit)
            .keep(move |entry| Ok(shard.is_none_or(|shard| shard.holds(entry.title())))))
    }

    /// The same tests for a dump. A page that makes one fail is picked, and so reported when it is tested again.
    fn sieve(&self) -> Sieve {
        let (of_title, of_text) = (self.title_test(), self.text_test());
        let sieve = Sieve::default().titles(move |title| of_title(title).unwrap_or(true));
        if self.needs_text() {
            sieve.pages(move |page| of_text(page).unwrap_or(true))
        } else {
            sieve
        }
    }

    fn title_test(&self) -> impl Fn(&Title) -> Result<bool> + use<> {
        let (tests, deepest) = (
            [&*self.titleregex, &self.titleregexnot].concat(),
            self.subpage.unwrap_or(usize::MAX),
        );
        let shard = self.shard.filter(|_| self.limit.is_none());
        move |title| {
            Ok(title.text().matches('/').count() <= deepest
                && shard.is_none_or(|shard| shard.holds(title))
                && passes(&tests, title.text()).map_err(|error| error.at(title))?)
        }
    }

    fn text_test(&self) -> impl Fn(&Page) -> Result<bool> + use<> {
        let (tests, redirect) = ([&*self.grep, &self.grepnot].concat(), self.redirect);
        move |page| {
            Ok(redirect.is_none_or(|wanted| page.is_redirect() == wanted)
                && passes(&tests, page.text()).map_err(|error| error.at(page.title()))?)
        }
    }

    fn tests_titles(&self) -> bool {
        !(self.titleregex.is_empty()
            && self.titleregexnot.is_empty()
            && self.catfilter.is_empty()
            && self.subpage.is_none()
            && self.shard.is_none())
    }

    fn needs_text(&self) -> bool {
        !self.grep.is_empty() || !self.grepnot.is_empty() || self.redirect.is_some()
    }
}
