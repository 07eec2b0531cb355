//! The generator and filter options of one command line.

use clap::{ArgMatches, Args, Command, FromArgMatches};
use rwb_core::{Error, ErrorKind, Pages, Result, Site};

use crate::Source;
use crate::filters::Filters;
use crate::generators::{FLAGS, Flag, LIVERECENTCHANGES, START, XML};

/// The pages that a command line asks for.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// The generators, in the order in which they were typed.
    generators: Vec<Generator>,
    filters: Filters,
}

/// One generator as the command line gives it, such as `-cat:Fruit`.
#[derive(Clone, Debug)]
struct Generator {
    flag: &'static Flag,
    /// The text after the colon, which is empty if there is none.
    value: String,
}

impl Generator {
    fn is(&self, flag: &Flag) -> bool {
        self.flag.name == flag.name
    }

    /// Opens its list. An error that is about one page does not stop the run, and is passed on as
    /// the list's only entry.
    fn open(&self, source: &Source) -> Result<Pages> {
        let pages = match (self.flag.open)(source, &self.value) {
            Ok(pages) => pages,
            Err(error) if error.kind() == ErrorKind::Page => {
                return Ok(Pages::from_titles([Err(error)]));
            }
            Err(error) => return Err(error.at(format_args!("-{}", self.flag.name))),
        };
        // Outside MediaWiki, only the wiki knows whether two spellings are one page.
        if self.flag.takes_titles() && !source.site.dialect().is_mediawiki() {
            return Ok(pages.loaded(&source.site));
        }
        Ok(pages)
    }
}

impl Selection {
    /// Returns whether any generator was named.
    pub fn has_generators(&self) -> bool {
        !self.generators.is_empty() || self.filters.until.is_some()
    }

    /// Returns whether neither a generator nor a filter was named.
    pub fn is_empty(&self) -> bool {
        !self.has_generators() && self.filters.is_empty()
    }

    /// Returns whether `-limit` was given.
    pub fn is_limited(&self) -> bool {
        self.filters.limit.is_some()
    }

    /// Returns whether finding no page is nothing odd, as in a dump or in one shard.
    pub fn may_well_be_empty(&self) -> bool {
        self.is_given(&XML) || self.filters.shard.is_some()
    }

    /// Returns whether a generator goes on until the run is stopped.
    pub fn is_endless(&self) -> bool {
        if self.is_limited() {
            return false;
        }
        self.generators
            .iter()
            .any(|generator| generator.is(&LIVERECENTCHANGES) && generator.value.is_empty())
    }

    /// Returns a source that leaves out what the filters would drop anyway.
    ///
    /// It fails if the options do not go together, or if `site` cannot serve one of them.
    pub fn source(&self, site: &Site) -> Result<Source> {
        if self.filters.xmlstart.is_some() && !self.is_given(&XML) {
            return Err(Error::usage("-xmlstart needs -xml:FILE"));
        }
        if !self.generators.is_empty() {
            self.check_until_has_start()?;
        }
        for Generator { flag, .. } in &self.generators {
            if flag.needs_mediawiki() {
                site.require_mediawiki(&format!("-{}", flag.name))?;
            }
        }
        self.filters.check_support(site)?;
        self.filters.source(site)
    }

    /// Returns the script's `own` pages and then those of the named generators, each once and
    /// filtered.
    pub fn pages(&self, source: &Source, own: Option<Pages>) -> Result<Pages> {
        if own.is_some() {
            self.check_until_has_start()?;
        }
        let mut pages = self.generated(source, own)?;
        // Among live changes, a page that is edited again is to be treated again.
        if !self.is_given(&LIVERECENTCHANGES) {
            pages = pages.unique();
        }
        self.filters.apply(source, pages)
    }

    /// Returns those of `pages` that pass the filters and, if generators are named, that they give
    /// too.
    pub fn narrow(&self, site: &Site, mut pages: Pages) -> Result<Pages> {
        // The generators are read to their ends here, and for their titles alone.
        let mut source = self.source(site)?.with_text(false);
        source.expected = None;
        if self.has_generators() {
            pages = pages.intersect(self.generated(&source, None)?);
        }
        self.filters.apply(&source, pages)
    }

    /// Returns the script's `own` pages and those of the generators, before any filter.
    fn generated(&self, source: &Source, own: Option<Pages>) -> Result<Pages> {
        let mut lists = Vec::from_iter(own);
        let mut xmlstart = self.filters.xmlstart.as_deref();
        for generator in self.effective_generators() {
            let mut source = source.clone();
            // Only the first list of an intersection is read for its pages.
            if self.filters.intersect && !lists.is_empty() {
                source = source.with_text(false);
            }
            // Only the first dump begins at `-xmlstart`.
            if generator.is(&XML)
                && let Some(name) = xmlstart.take()
            {
                source = source.scanning_from(name)?;
            }
            lists.push(generator.open(&source)?);
        }
        Ok(self.combine(lists))
    }

    /// Returns the generators that were typed, or the `-start` that a lone `-until` stands for.
    fn effective_generators(&self) -> Vec<Generator> {
        if self.generators.is_empty() && self.filters.until.is_some() {
            return vec![Generator {
                flag: &START,
                value: String::new(),
            }];
        }
        self.generators.clone()
    }

    /// Makes one list of several: what they have in common under `-intersect`, a page of each in
    /// turn under `-limit`, and otherwise one list after another.
    fn combine(&self, lists: Vec<Pages>) -> Pages {
        if self.filters.intersect {
            let common = lists.into_iter().reduce(Pages::intersect);
            common.unwrap_or_else(|| Pages::concat([]))
        } else if self.is_limited() {
            Pages::interleave(lists)
        } else {
            Pages::concat(lists)
        }
    }

    /// Fails if `-until` is given without `-start`. Beside another list of pages it would look like
    /// a filter, which it is not.
    fn check_until_has_start(&self) -> Result<()> {
        if self.filters.until.is_some() && !self.is_given(&START) {
            return Err(Error::usage(
                "-until ends -start, and no other list of pages",
            ));
        }
        Ok(())
    }

    fn is_given(&self, flag: &Flag) -> bool {
        self.generators.iter().any(|generator| generator.is(flag))
    }
}

impl Args for Selection {
    fn augment_args(command: Command) -> Command {
        let command = command
            .next_help_heading("Generators")
            .args(FLAGS.iter().map(Flag::definition));
        Filters::augment_args(command.next_help_heading("Filters"))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Selection {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self {
            generators: typed_generators(matches),
            filters: Filters::from_arg_matches(matches)?,
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

/// Returns the generators in `matches`, in the order of the command line.
fn typed_generators(matches: &ArgMatches) -> Vec<Generator> {
    let mut typed = Vec::new();
    for flag in FLAGS {
        if let Some(positions) = matches.indices_of(flag.name)
            && let Some(values) = matches.get_many::<String>(flag.name)
        {
            for (position, value) in positions.zip(values.cloned()) {
                typed.push((position, Generator { flag, value }));
            }
        }
    }
    typed.sort_by_key(|(position, _)| *position);
    typed.into_iter().map(|(_, generator)| generator).collect()
}
