//! The global options. The comment on each is its line in the help.

use std::path::PathBuf;
use std::time::Duration;

use super::duration::{parse_duration, parse_seconds};

/// The options that every script has.
#[derive(Clone, Debug, Default, clap::Args)]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
pub struct GlobalOptions {
    /// The wiki: any of its URLs, a family and a code such as wikipedia:en, a name from rwb.toml,
    /// or wikirpc+URL. Give it several times to run the job on each.
    #[arg(long, value_name = "WIKI", conflicts_with_all = ["family", "code"])]
    pub(crate) site: Vec<String>,

    /// The wiki's family, such as wiktionary.
    #[arg(long, value_name = "NAME")]
    pub(crate) family: Option<String>,

    /// The wiki's code within its family, such as de.
    #[arg(long, visible_alias = "lang", value_name = "CODE")]
    pub(crate) code: Option<String>,

    /// The account, as NAME or, with a bot password, NAME@APP.
    #[arg(long, value_name = "NAME")]
    pub(crate) user: Option<String>,

    /// The folder that holds the settings.
    #[arg(long, value_name = "FOLDER")]
    pub(crate) dir: Option<PathBuf>,

    /// A settings file to read in place of user-config.py, rwb.toml or scripts.ini, by its ending.
    #[arg(long, value_name = "FILE")]
    pub(crate) config: Option<PathBuf>,

    /// Use an XML export as the wiki: no request, no write, no question.
    #[arg(long, value_name = "EXPORT")]
    pub(crate) offline: Option<PathBuf>,

    /// Show what would change, and save nothing on the wiki.
    #[arg(long)]
    pub(crate) simulate: bool,

    /// Save nothing and ask nothing, and write the changes to this file for `rwb show` and `rwb
    /// apply`.
    #[arg(long, value_name = "FILE")]
    pub(crate) plan: Option<PathBuf>,

    /// Save without asking.
    #[arg(long)]
    pub(crate) always: bool,

    /// Add the default cosmetic fixes to each edit of a page that is no talk page.
    #[arg(long, visible_aliases = ["cc", "cosmetic_changes"])]
    pub(crate) cosmeticchanges: bool,

    /// Put these change tags, with commas between them, on every write that takes tags.
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    pub(crate) tags: Vec<String>,

    /// The least time between two writes, over all processes; 10 by default.
    #[arg(
        long,
        visible_aliases = ["pt", "put_throttle"],
        value_name = "SECONDS",
        value_parser = parse_seconds
    )]
    pub(crate) putthrottle: Option<Duration>,

    /// Wait while the wiki's replicas lag by more than this; 5 by default, and 0 never waits.
    #[arg(long, value_name = "SECONDS")]
    pub(crate) maxlag: Option<u32>,

    /// How the wiki's operators can reach you, as a URL or an e-mail address; the account's user
    /// page by default.
    #[arg(long, value_name = "ADDRESS")]
    pub(crate) contact: Option<String>,

    /// Stop before the write that would be one more than this.
    #[arg(long, value_name = "COUNT")]
    pub(crate) maxedits: Option<usize>,

    /// Stop before the next write when this page holds any text.
    #[arg(long, value_name = "TITLE")]
    pub(crate) stoppage: Option<String>,

    /// Exit at once if the same command is still running.
    #[arg(long)]
    pub(crate) lock: bool,

    /// Run again and again, starting so often, such as 30m, 6h or 1d.
    #[arg(long, value_name = "INTERVAL", value_parser = parse_duration)]
    pub(crate) every: Option<Duration>,

    /// Write what became of each page as one page of HTML.
    #[arg(long, value_name = "FILE")]
    pub(crate) report: Option<PathBuf>,

    /// A folder whose templates and style sheet replace those of the report.
    #[arg(long, value_name = "FOLDER")]
    pub(crate) theme: Option<PathBuf>,

    /// Write one line of JSON for each page, and a closing one, to standard output.
    #[arg(long)]
    pub(crate) json: bool,

    /// Also show each request, and the diff of each saved edit.
    #[arg(long, visible_alias = "v")]
    pub(crate) verbose: bool,

    /// Also write all messages to this file; logs/SCRIPT.log in the settings folder by default.
    #[arg(long, value_name = "FILE", num_args = 0..=1)]
    #[expect(
        clippy::option_option,
        reason = "clap's type for a value that may be left out"
    )]
    pub(crate) log: Option<Option<PathBuf>>,

    /// Write no log, whatever the settings say.
    #[arg(long)]
    pub(crate) nolog: bool,
}
