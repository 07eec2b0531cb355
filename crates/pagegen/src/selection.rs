//! The generator and filter options of one command line.

use clap::{ArgMatches, Args, Command, FromArgMatches};
use rwb_core::{Error, ErrorKind, Pages, Result, Site};

use crate::Source;
use crate::filters::Filters;
use crate::generators::{FLAGS, Flag, LIVERECENTCHANGES, START, XML};

/// The pages that a command line asks for.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// In the order typed.
    generators: Vec<(&'static Flag, String)>,
    filters: Filters,
}

impl Selection {
    /// Whether any generator was named.
    pub fn has_generators(&self) -> bool {
        !self.generators.is_empty() || self.filters.until.is_some()
    }

    /// Whether any generator or filter was named.
    pub fn is_empty(&self) -> bool {
        !self.has_generators() && self.filters.is_empty()
    }

    /// Whether `-limit` was given.
    pub fn is_limited(&self) -> bool {
        self.filters.limit.is_some()
    }

    /// Whether finding no page is nothing odd, as in a dump or in one shard.
    pub fn may_well_be_empty(&self) -> bool {
        self.is_given(&XML) || self.filters.shard.is_some()
    }

    /// Whether a generator goes on until the run is stopped.
    pub fn is_endless(&self) -> bool {
        let is_live = |(flag, count): &(&Flag, String)| {
            flag.name == LIVERECENTCHANGES.name && count.is_empty()
        };
        self.generators.iter().any(is_live) && !self.is_limited()
    }

    /// A source that leaves out what the filters would drop anyway.
    pub fn source(&self, site: &Site) -> Result<Source> {
        if self.filters.xmlstart.is_some() && !self.is_given(&XML) {
            return Err(Error::usage("-xmlstart needs -xml:FILE"));
        }
        self.check_until(!self.generators.is_empty())?;
        let generators = self
            .generators
            .iter()
            .filter(|(flag, _)| flag.needs_mediawiki())
            .map(|(flag, _)| flag.name);
        for name in generators.chain(self.filters.needing_mediawiki()) {
            site.require_mediawiki(&format!("-{name}"))?;
        }
        self.filters.source(site)
    }

    /// The pages of `own`, then those of the named generators, each once and filtered.
    pub fn pages(&self, source: &Source, own: Option<Pages>) -> Result<Pages> {
        self.check_until(own.is_some())?;
        let pages = self.generated(source, own)?;
        // A page that is changed again is news again.
        self.filters.apply(
            source,
            if self.is_given(&LIVERECENTCHANGES) {
                pages
            } else {
                pages.unique()
            },
        )
    }

    /// Those of `pages` that pass the filters and, if generators are named, that they give too.
    pub fn narrow(&self, site: &Site, mut pages: Pages) -> Result<Pages> {
        let source = Source {
            expected: None,
            ..self.source(site)?.with_text(false)
        };
        if self.has_generators() {
            pages = pages.intersect(self.generated(&source, None)?);
        }
        self.filters.apply(&source, pages)
    }

    fn generated(&self, source: &Source, own: Option<Pages>) -> Result<Pages> {
        let mut streams = Vec::from_iter(own);
        let implied = (self.filters.until.is_some() && self.generators.is_empty())
            .then(|| (&START, String::new()));
        let mut start = self.filters.xmlstart.as_deref();
        for (flag, value) in self.generators.iter().chain(&implied) {
            // Only the first list of an intersection is read for its pages.
            let source = &source
                .clone()
                .with_text(source.with_text && (streams.is_empty() || !self.filters.intersect));
            let source = &start
                .take_if(|_| flag.name == XML.name)
                .map_or_else(|| Ok(source.clone()), |name| source.scanning_from(name))?;
            streams.push(match (flag.open)(source, value) {
                // Only the wiki knows whether two spellings are one page.
                Ok(pages) if flag.takes_titles() && !source.site.dialect().is_mediawiki() => {
                    pages.loaded(&source.site)
                }
                Ok(pages) => pages,
                Err(error) if error.kind() == ErrorKind::Page => Pages::from_titles([Err(error)]),
                Err(error) => return Err(error.at(format_args!("-{}", flag.name))),
            });
        }
        Ok(if self.filters.intersect {
            streams
                .into_iter()
                .reduce(Pages::intersect)
                .unwrap_or_else(|| Pages::concat([]))
        } else if self.filters.limit.is_some() {
            Pages::interleave(streams)
        } else {
            Pages::concat(streams)
        })
    }

    /// Beside other pages `-until` looks like a filter, which it is not.
    fn check_until(&self, has_other_pages: bool) -> Result<()> {
        if has_other_pages && self.filters.until.is_some() && !self.is_given(&START) {
            return Err(Error::usage(
                "-until ends -start, and no other list of pages",
            ));
        }
        Ok(())
    }

    fn is_given(&self, wanted: &Flag) -> bool {
        self.generators
            .iter()
            .any(|(flag, _)| flag.name == wanted.name)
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
        let mut given = Vec::new();
        for flag in FLAGS {
            let (places, values) = (
                matches.indices_of(flag.name),
                matches.get_many::<String>(flag.name),
            );
            given.extend(
                places.into_iter().flatten().zip(
                    values
                        .into_iter()
                        .flatten()
                        .map(|value| (flag, value.clone())),
                ),
            );
        }
        given.sort_by_key(|(place, _)| *place);
        Ok(Self {
            generators: given.into_iter().map(|(_, generator)| generator).collect(),
            filters: Filters::from_arg_matches(matches)?,
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
