//! This module tells uploaders about their files that were tagged.

use std::collections::BTreeMap;

use rwb::wikitext::{Namespace, Title};
use rwb::{Job, Outcome, Page, Pages, Policy, Report, Result, Site};

use super::finding::{Finding, Message};
use super::{MESSAGES, Options};
use crate::shared::summary::links;

/// Makes one edit to each uploader's talk page. It is about those of their files that `tagging`
/// changed, and that the talk page has no section on yet.
pub(super) async fn tell_uploaders(
    job: &mut Job,
    options: &Options,
    findings: &[Finding],
    tagging: &Report,
) -> Result<()> {
    let site = job.site().await?;
    let mut by_talk_page: BTreeMap<Title, Vec<&Finding>> = BTreeMap::new();
    for finding in findings {
        if !tagging.has_changed(&finding.file) || finding.messages.is_empty() {
            continue;
        }
        if let Some(title) = uploaders_talk_page(&site, finding).await? {
            by_talk_page.entry(title).or_default().push(finding);
        }
    }
    let titles: Vec<Title> = by_talk_page.keys().cloned().collect();
    let pages = Pages::from_titles(titles.into_iter().map(Ok));
    let policy = Policy::default().missing(true).asks(false);
    job.treat(policy, pages, async |talk_page| {
        let findings = by_talk_page.get(talk_page.title());
        let findings = findings.cloned().unwrap_or_default();
        Ok(tell(&site, options, talk_page, findings))
    })
    .await?;
    Ok(())
}

/// Returns the title of the uploader's talk page, or of the user talk page that it redirects to.
async fn uploaders_talk_page(site: &Site, finding: &Finding) -> Result<Option<Title>> {
    let Some(name) = &finding.uploader else {
        return Ok(None);
    };
    let Ok(title) = site.title(&format!("User talk:{name}")) else {
        return Ok(None);
    };
    let page = site.page(&title).await?;
    match site.scan(page.text()).redirect_target() {
        Some(target) if target.namespace() == Namespace::USER_TALK => Ok(Some(target)),
        _ => Ok(Some(title)),
    }
}

/// Returns the edit that tells one uploader of their `findings`, each of which has a message.
fn tell(site: &Site, options: &Options, talk_page: &Page, mut findings: Vec<&Finding>) -> Outcome {
    findings.retain(|finding| !has_section_on(talk_page, &finding.file));
    if let Some(most) = options.maxusernotify {
        findings.truncate(most);
    }
    if findings.is_empty() {
        return Outcome::unchanged();
    }
    let mut sections = Vec::new();
    let mut kinds = Vec::new();
    for finding in &findings {
        for message in &finding.messages {
            sections.push(section(&finding.file, message));
            kinds.push(message.kind);
        }
    }
    let files: Vec<&Title> = findings.iter().map(|finding| &finding.file).collect();
    let edit = talk_page
        .edit(with_sections(site, options, talk_page, &sections))
        .summary(notice_about(site, links(files.iter().copied())))
        .minor(false)
        .notice(kinds.join(","));
    if options.sendemail {
        with_email(edit.into(), site, talk_page, &files)
    } else {
        edit.into()
    }
}

fn has_section_on(talk_page: &Page, file: &Title) -> bool {
    talk_page.text().contains(&format!("{} ==", file.link()))
}

/// Returns the signed section that gives `message` about `file`.
fn section(file: &Title, message: &Message) -> String {
    let link = file.link();
    let mut text = message.text.replace("\\n", "\n").replace("%(file)s", &link);
    if !text.contains("~~~~") {
        text.push_str(" ~~~~");
    }
    match &message.heading {
        Some(heading) => {
            let heading = heading.trim_matches(['=', ' ']);
            format!("== {heading}: {link} ==\n{text}")
        }
        None => format!("== {link} ==\n{text}"),
    }
}

/// Returns the talk page's text with `sections` at its end, but before anything unclosed that would
/// hide them. A new talk page begins with the welcome.
fn with_sections(site: &Site, options: &Options, talk_page: &Page, sections: &[String]) -> String {
    let text = talk_page.text();
    let (visible, hidden) = text.split_at(site.scan(text).visible_end());
    let beginning = if talk_page.exists() {
        visible.trim_end()
    } else {
        options.welcome.as_deref().unwrap_or_default()
    };
    let mut parts = vec![beginning];
    parts.extend(sections.iter().map(String::as_str));
    parts.push(hidden);
    parts.retain(|part| !part.is_empty());
    parts.join("\n\n")
}

/// Has an email follow the edit of the talk page, with a link to it.
fn with_email(outcome: Outcome, site: &Site, talk_page: &Page, files: &[&Title]) -> Outcome {
    let names: Vec<String> = files.iter().map(ToString::to_string).collect();
    let subject = notice_about(site, names.join(", "));
    let pages = Pages::from_titles([Ok(talk_page.title().clone())]);
    outcome.then(pages, move |talk_page, site| {
        let body = format!("{subject}\n{}", site.url_of(talk_page.title()));
        Ok(Outcome::group([talk_page.email_owner(&subject, body)]))
    })
}

/// Returns the summary of the edit, which is also the subject of the email.
fn notice_about(site: &Site, files: String) -> String {
    site.translate(MESSAGES, "file-notice", &[("files", files.into())])
}
