//! One small file for each generator: its methods of [`Source`], and the options that call them.

mod allpages;
mod category;
mod dump;
mod file;
mod links;
mod live;
mod logs;
mod page;
mod random;
mod recentchanges;
mod search;
mod special;
mod transcludes;
mod usercontribs;

use clap::{Arg, ArgAction};
use rwb_core::{Error, Pages, Result};

pub(crate) use self::allpages::START;
pub(crate) use self::dump::XML;
pub(crate) use self::live::LIVERECENTCHANGES;
use crate::Source;

/// Every generator option, in the order of the help.
pub(crate) static FLAGS: &[Flag] = &[
    page::PAGE,
    page::PAGEID,
    file::FILE,
    file::URL,
    XML,
    category::CAT,
    category::CATR,
    category::SUBCATS,
    category::SUBCATSR,
    transcludes::TRANSCLUDES,
    allpages::PREFIXINDEX,
    START,
    links::REF,
    links::LINKS,
    links::FILELINKS,
    links::IMAGESUSED,
    search::SEARCH,
    search::WEBLINK,
    search::PROPERTY,
    usercontribs::USERCONTRIBS,
    recentchanges::RECENTCHANGES,
    LIVERECENTCHANGES,
    recentchanges::NEWPAGES,
    logs::NEWIMAGES,
    logs::LOGEVENTS,
    random::RANDOM,
    random::RANDOMREDIRECT,
    special::QUERYPAGE,
    special::UNCAT,
    special::UNCATCAT,
    special::UNCATFILES,
    special::UNUSEDFILES,
    special::LONELYPAGES,
    special::UNWATCHED,
    special::WITHOUTINTERWIKI,
    special::WANTEDPAGES,
    special::WANTEDCATEGORIES,
    special::WANTEDFILES,
    special::WANTEDTEMPLATES,
];

/// The options that work on a wiki that is no MediaWiki too.
const FOR_ANY_WIKI: [&Flag; 9] = [
    &page::PAGE,
    &file::FILE,
    &file::URL,
    &allpages::PREFIXINDEX,
    &START,
    &links::REF,
    &links::LINKS,
    &recentchanges::RECENTCHANGES,
    &LIVERECENTCHANGES,
];

#[derive(Debug)]
pub(crate) struct Flag {
    pub name: &'static str,
    /// As the help shows it: `TITLE`, `[COUNT]` if it may be left out, or nothing.
    value: &'static str,
    help: &'static str,
    /// Gets the empty text if no value was given.
    pub open: fn(&Source, &str) -> Result<Pages>,
}

impl Flag {
    /// Whether its titles are people's, and not the wiki's.
    pub fn takes_titles(&self) -> bool {
        [page::PAGE.name, file::FILE.name, file::URL.name].contains(&self.name)
    }

    pub fn needs_mediawiki(&self) -> bool {
        FOR_ANY_WIKI.iter().all(|flag| flag.name != self.name)
    }

    pub fn definition(&self) -> Arg {
        let argument = Arg::new(self.name)
            .long(self.name)
            .help(self.help)
            .action(ArgAction::Append);
        match self.value {
            "" => argument.num_args(0).default_missing_value(""),
            name if name.starts_with('[') => argument
                .value_name(name.trim_matches(['[', ']']))
                .num_args(0..=1)
                .default_missing_value(""),
            name => argument.value_name(name),
        }
    }
}

/// `None` if no count was typed.
fn parse_count(typed: &str) -> Result<Option<usize>> {
    let typed = Some(typed.trim()).filter(|typed| !typed.is_empty());
    typed
        .map(|typed| {
            typed
                .parse()
                .map_err(|_| Error::usage(format!("{typed:?} is not a whole number")))
        })
        .transpose()
}
