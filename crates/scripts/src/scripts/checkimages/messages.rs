//! Telling uploaders, and keeping the report page.

use std::collections::BTreeMap;

use rwb::wikitext::{Namespace, Title, escape};
use rwb::{Error, Job, Outcome, Page, Pages, Policy, Report, Result, Site};

use super::checker::Finding;
use super::{MESSAGES, Options};
use crate::shared::setting;
use crate::shared::summary::links;

/// Each uploader gets one edit, about those of their files that were tagged and that their talk page has no section on.
pub(super) async fn tell_uploaders(
    job: &mut Job,
    options: &Options,
    findings: &[(Title, Finding)],
    tagged: &Report,
) -> Result<()> {
    let site = job.site().await?;
    let mut by_talk_page = BTreeMap::<Title, Vec<_>>::new();
    for (file, finding) in findings
        .iter()
        .filter(|(file, finding)| tagged.has_changed(file) && !finding.messages.is_empty())
    {
        if let Some(talk) = finding
            .uploader
            .as_ref()
            .and_then(|name| site.title(&format!("User talk:{name}")).ok())
        {
            let target = site.scan(site.page(&talk).await?.text()).redirect_target();
            let talk = target
                .filter(|target| target.namespace() == Namespace::USER_TALK)
                .unwrap_or(talk);
            by_talk_page.entry(talk).or_default().push((file, finding));
        }
    }
    let tell = async |talk: &Page| {
        let all = by_talk_page.get(talk.title()).into_iter().flatten();
        let untold = all
            .filter(|(file, _)| !talk.text().contains(&format!("{} ==", file.link())))
            .take(options.maxusernotify.unwrap_or(usize::MAX));
        Ok(message(
            &site,
            options,
            talk,
            &untold.copied().collect::<Vec<_>>(),
        ))
    };
    let pages = Pages::from_titles(by_talk_page.keys().cloned().map(Ok).collect::<Vec<_>>());
    job.treat(Policy::default().missing(true).asks(false), pages, tell)
        .await
        .map(drop)
}

fn message(site: &Site, options: &Options, talk: &Page, files: &[(&Title, &Finding)]) -> Outcome {
    let messages = || {
        files.iter().flat_map(|(file, finding)| {
            finding.messages.iter().map(move |message| (*file, message))
        })
    };
    let kinds: Vec<&str> = messages().map(|(_, (.., kind))| *kind).collect();
    if kinds.is_empty() {
        return Outcome::unchanged();
    }
    let sections = messages().map(|(file, (heading, text, _))| {
        let text = text.replace("\\n", "\n").replace("%(file)s", &file.link());
        let signature = if text.contains("~~~~") { "" } else { " ~~~~" };
        let heading = heading
            .as_ref()
            .map(|heading| format!("{}: ", heading.trim_matches(['=', ' '])))
            .unwrap_or_default();
        format!("== {heading}{} ==\n{text}{signature}", file.link())
    });
    let (start, rest) = talk.text().split_at(site.scan(talk.text()).visible_end());
    let start = if talk.exists() {
        start.trim_end()
    } else {
        options.welcome.as_deref().unwrap_or_default()
    };
    let parts: Vec<String> = [start.to_owned()]
        .into_iter()
        .chain(sections)
        .chain([rest.to_owned()])
        .filter(|part| !part.is_empty())
        .collect();
    let summary = site.translate(
        MESSAGES,
        "file-notice",
        &[("files", links(files.iter().map(|(file, _)| *file)).into())],
    );
    let outcome = Outcome::from(
        talk.edit(parts.join("\n\n"))
            .summary(summary)
            .minor(false)
            .notice(kinds.join(",")),
    );
    if !options.sendemail {
        return outcome;
    }
    let names = files
        .iter()
        .map(|(file, _)| file.to_string())
        .collect::<Vec<_>>()
        .join(", ");
    let subject = site.translate(MESSAGES, "file-notice", &[("files", names.into())]);
    outcome.then(
        Pages::from_titles([Ok(talk.title().clone())]),
        move |talk, site| {
            Ok(Outcome::group([talk.email_owner(
                &subject,
                format!("{subject}\n{}", site.url_of(talk.title())),
            )]))
        },
    )
}

/// Adds a line for each file that the page does not link to. People remove the lines that they have dealt with.
pub(super) async fn report(
    job: &mut Job,
    options: &Options,
    findings: &[(Title, Finding)],
) -> Result<()> {
    let site = job.site().await?;
    let named = options
        .reportpage
        .as_ref()
        .map(|name| setting::title(&site, "reportpage", Namespace::MAIN, name))
        .transpose()?;
    let title = named
        .or(setting::own_subpage(&site, "Report")?)
        .filter(|_| {
            findings
                .iter()
                .any(|(_, finding)| !finding.reports.is_empty())
        });
    let add = async |page: &Page| {
        let is_listed = |file: &Title| page.text().contains(&format!("* {}: ", file.link()));
        let news = findings
            .iter()
            .filter(|(file, finding)| !finding.reports.is_empty() && !is_listed(file));
        let line = |(file, finding): &(Title, Finding)| {
            let uploader = finding
                .uploader
                .as_ref()
                .map(|name| format!(" ({})", escape(name)))
                .unwrap_or_default();
            format!(
                "* {}: {}{uploader}",
                file.link(),
                finding.reports.join("; ")
            )
        };
        let lines = news.map(line).collect::<Vec<_>>().join("\n");
        let full = format!(
            "{} is full; clear it, or give a larger -logsize",
            page.title()
        );
        match (lines.is_empty(), page.text().len() >= options.logsize) {
            (true, _) => Ok(Outcome::unchanged()),
            (_, true) if options.nologerror => Ok(Outcome::skip(full)),
            (_, true) => Err(Error::run(full)),
            _ => Ok(page
                .edit(format!("{}\n{lines}", page.text()).trim_start_matches('\n'))
                .summary(site.translate(MESSAGES, "file-report", &[]))
                .into()),
        }
    };
    job.treat(
        Policy::default().missing(true).asks(false),
        Pages::from_titles(title.map(Ok)),
        add,
    )
    .await
    .map(drop)
}
