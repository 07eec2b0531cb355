//! This module reads the settings of `User:MiszaBot/config`.

use chrono::TimeDelta;
use rwb::Result;
use rwb::wikitext::{Digits, Title};

use super::amounts::{parse_age, parse_capacity, parse_count};
use super::reader::{Reader, unreadable};
use super::{
    Capacity, Config, CounterPlace, DEFAULT_HEADER, Kind, NamePattern, ParameterNames, bad_setting,
};

pub(super) const NAMES: ParameterNames = ParameterNames {
    archive: "archive",
    age: "algo",
    min_threads_left: "minthreadsleft",
    min_threads_to_archive: "minthreadstoarchive",
};

/// Reads the settings of a template on the page with the title `page`.
pub(super) fn read(reader: &mut Reader<'_>, page: &Title) -> Result<Config> {
    let Some(archive) = reader.text(NAMES.archive) else {
        return Err(bad_setting(format!(
            "the archiving settings name no archive; add |archive = {page}/Archive %(counter)d, \
             or for ClueBot III's template |archiveprefix"
        )));
    };
    let archive = parse_pattern(NAMES.archive, &archive)?;
    let header = reader.text("archiveheader");
    let header = parse_pattern("archiveheader", header.as_deref().unwrap_or(DEFAULT_HEADER))?;
    let age = reader.parsed(NAMES.age, parse_age)?;
    let counter = reader.parsed("counter", parse_count)?;
    let capacity = reader.parsed("maxarchivesize", parse_capacity)?;
    let min_threads_left = reader.parsed(NAMES.min_threads_left, parse_count)?;
    let min_threads_to_archive = reader.parsed(NAMES.min_threads_to_archive, parse_count)?;
    Ok(Config {
        age: Some(age.unwrap_or(TimeDelta::hours(24))),
        counter: counter.unwrap_or(1),
        counter_place: counter_place(reader),
        capacity: capacity.unwrap_or(Capacity::Bytes(200 * 1024)),
        min_threads_left: min_threads_left.unwrap_or(5),
        min_threads_to_archive: min_threads_to_archive.unwrap_or(2),
        ..Config::common(Kind::MiszaBot, reader, archive, header)?
    })
}

fn parse_pattern(parameter: &str, value: &str) -> Result<NamePattern> {
    NamePattern::parse(value).map_err(|advice| unreadable(parameter, value, &advice))
}

/// Returns where the counter stands. It is written back in the digits that it was typed in.
fn counter_place(reader: &mut Reader<'_>) -> Option<CounterPlace> {
    let counter = reader.parameter("counter")?;
    let digits = if counter.value().is_ascii() {
        Digits::LATIN
    } else {
        reader.digits
    };
    let span = counter.value_span();
    Some(CounterPlace { span, digits })
}
