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

/// The definition of a generator option, such as `-cat`.
#[derive(Debug)]
pub(crate) struct Flag {
    pub name: &'static str,
    /// The name of its value as the help shows it: `TITLE`, or `[COUNT]` if it may be left out.
    value: &'static str,
    help: &'static str,
    /// Opens the list for a value. It gets the empty text if no value was given.
    pub open: fn(&Source, &str) -> Result<Pages>,
}

impl Flag {
    /// Returns whether its titles are spelt as a person typed them, and not as the wiki lists them.
    pub fn takes_titles(&self) -> bool {
        [page::PAGE.name, file::FILE.name, file::URL.name].contains(&self.name)
    }

    /// Returns whether it works only on MediaWiki.
    pub fn needs_mediawiki(&self) -> bool {
        !FOR_ANY_WIKI.iter().any(|flag| flag.name == self.name)
    }

    /// Returns the option for clap. It may be given several times.
    pub fn definition(&self) -> Arg {
        let argument = Arg::new(self.name)
            .long(self.name)
            .help(self.help)
            .value_name(self.value.trim_matches(['[', ']']))
            .action(ArgAction::Append);
        let is_value_optional = self.value.starts_with('[');
        if is_value_optional {
            argument.num_args(0..=1).default_missing_value("")
        } else {
            argument
        }
    }
}

/// Parses the `COUNT` of an option, which is `None` if it was left out.
fn parse_count(typed: &str) -> Result<Option<usize>> {
    let typed = typed.trim();
    if typed.is_empty() {
        return Ok(None);
    }
    match typed.parse() {
        Ok(count) => Ok(Some(count)),
        Err(_) => Err(Error::usage(format!("{typed:?} is not a whole number"))),
    }
}
