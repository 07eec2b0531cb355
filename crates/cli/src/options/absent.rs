//! Pywikibot's options that rwb lacks, and what to do instead.

/// The names of some such options, with spaces between them, and the advice.
pub(super) const ABSENT: [(&str, &str); 10] = [
    ("daemonize", "run rwb from cron or systemd"),
    ("debug", "use -v, which shows each request"),
    (
        "mysqlquery",
        "run the query yourself and pipe its titles into -file:-",
    ),
    (
        "sparql sparqlendpoint petscan pagepile google supersetquery",
        "save the titles and give them as -file:FILE",
    ),
    (
        "searchitem onlyif onlyifnot unconnectedpages",
        "rwb does not work with Wikibase",
    ),
    (
        "ql linter",
        "rwb does not read that extension's data; give the titles as -file:FILE",
    ),
    (
        "fix manualinput",
        "give the pairs as arguments or as -pairsfile:FILE",
    ),
    (
        "allowoverlap",
        "use -recursive, or a look-ahead in the pattern",
    ),
    ("sleep nopreload fullsummary", "leave it out"),
    ("interwiki watchlist", "give the titles as -file:FILE"),
];

pub(super) fn advice(name: &str) -> Option<&'static str> {
    let (_, advice) = ABSENT
        .iter()
        .find(|(names, _)| names.split(' ').any(|absent| absent == name))?;
    Some(advice)
}
