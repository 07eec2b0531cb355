//! This module puts each thread's verdict into words, for `-explain`.

use chrono::{DateTime, Utc};

use super::config::{Config, Kind};
use super::placement::Placement;
use super::plan::Plan;
use super::task::Task;
use super::threads::DatedThread;
use super::verdict::{Verdict, WhyDue, WhyStays};

/// Returns the lines that `-explain` prints for one talk page.
pub(super) fn lines(tasks: &[Task<'_>], plan: &Plan<'_>) -> Vec<String> {
    let mut lines = Vec::new();
    for (task, decision) in tasks.iter().zip(&plan.placement.decisions) {
        lines.extend(introduction(task));
        for (thread, verdict) in task.threads.iter().zip(&decision.verdicts) {
            let date = describe_date(task.config, thread);
            let verdict = describe_verdict(task.config, thread, verdict, &plan.placement);
            lines.push(format!("  \"{}\" ({date}) {verdict}", thread.heading));
        }
    }
    for archive in &plan.with_stale_duplicates {
        lines.push(format!(
            "  An earlier copy of a thread that is on the page is taken out of {archive}"
        ));
    }
    lines
}

/// Returns the lines about a task's settings, which come before those about its threads.
fn introduction(task: &Task<'_>) -> Vec<String> {
    let config = task.config;
    let title = task.talk.title();
    let before_settings = &task.talk.text()[..config.span.start];
    let line = before_settings.matches('\n').count() + 1;
    let mut lines = vec![format!("{title}, by the settings in line {line}:")];
    if !config.ignored.is_empty() {
        let ignored = config.ignored.join(", ");
        lines.push(format!("  rwb ignores these parameters: {ignored}"));
    }
    if task.threads.is_empty() {
        let level = config.level;
        lines.push(format!(
            "  It has no heading of level {level}, and so no thread."
        ));
    }
    lines
}

/// Returns the thread's date and, if it is unsigned, where that comes from.
fn describe_date(config: &Config, thread: &DatedThread<'_>) -> String {
    let Some(date) = thread.date else {
        return "no date".to_owned();
    };
    let date = format_time(date.instant);
    if !thread.signatures.is_empty() {
        return date;
    }
    match config.kind {
        Kind::MiszaBot => format!("unsigned; {date} by the next thread"),
        Kind::ClueBot => format!("unsigned; unchanged since {date}"),
    }
}

fn describe_verdict(
    config: &Config,
    thread: &DatedThread<'_>,
    verdict: &Verdict,
    placement: &Placement<'_>,
) -> String {
    if let Verdict::Stays(reason) = verdict {
        return describe_stay(config, thread, reason);
    }
    if let Verdict::Due(reason) = verdict
        && let Some(moved) = placement.move_at(thread.span.start)
    {
        let archive = moved.archive.title();
        return format!("goes to {archive}, since {}", why_due(config, reason));
    }
    "is left to another of the page's templates".to_owned()
}

fn why_due(config: &Config, reason: &WhyDue) -> String {
    match reason {
        WhyDue::Age => format!("it is older than {} allows", config.parameter_names().age),
        WhyDue::Mark(mark) => format!("it holds {mark} of archivenow"),
        WhyDue::Cap(parameter) => format!("it is past {parameter}"),
    }
}

/// Says what keeps the thread on the page and, where that is known, until when.
fn describe_stay(config: &Config, thread: &DatedThread<'_>, reason: &WhyStays) -> String {
    let names = config.parameter_names();
    match reason {
        WhyStays::HasSettings => "stays, since the archiving settings are in it".to_owned(),
        WhyStays::HeldUntil(end) => describe_hold(config, thread, *end),
        WhyStays::Undated => "stays until it or a thread below it is signed".to_owned(),
        WhyStays::Young => match old_at(config, thread) {
            Some(time) => format!("stays until {}, by {}", format_time(time), names.age),
            None => format!("stays, since the settings give no {}", names.age),
        },
        WhyStays::BelowOneThatStays => "stays until the threads above it go, by -keep".to_owned(),
        WhyStays::TooFewLeft => format!(
            "stays until more threads are begun, by {} = {}",
            names.min_threads_left, config.min_threads_left
        ),
        WhyStays::TooFewDue => format!(
            "stays until more threads can go, by {} = {}",
            names.min_threads_to_archive, config.min_threads_to_archive
        ),
        WhyStays::Problem(problem) => format!("stays, since {problem}"),
    }
}

fn describe_hold(config: &Config, thread: &DatedThread<'_>, end: DateTime<Utc>) -> String {
    if end == DateTime::<Utc>::MAX_UTC {
        return "stays, since it has a hold whose time cannot be read".to_owned();
    }
    let held = format!("stays, since it is held until {}", format_time(end));
    match old_at(config, thread) {
        Some(time) if time > end => {
            let parameter = config.parameter_names().age;
            format!("{held}, and by {parameter} until {}", format_time(time))
        }
        _ => held,
    }
}

/// Returns the time at which the thread is old enough to go.
fn old_at(config: &Config, thread: &DatedThread<'_>) -> Option<DateTime<Utc>> {
    thread.date?.instant.checked_add_signed(config.age?)
}

fn format_time(time: DateTime<Utc>) -> String {
    time.format("%F %R UTC").to_string()
}
