//! This module reads the settings of `User:ClueBot III/ArchiveThis`.

use rwb::Result;
use rwb::wikitext::{Title, decode_entities};

use super::amounts::{parse_bytes, parse_count, parse_hours};
use super::reader::{Reader, unreadable};
use super::{
    ARCHIVE_PREFIX, Capacity, Config, DEFAULT_HEADER, Kind, NamePattern, ParameterNames,
    bad_setting,
};

pub(super) const NAMES: ParameterNames = ParameterNames {
    archive: ARCHIVE_PREFIX,
    age: "age",
    min_threads_left: "minkeepthreads",
    min_threads_to_archive: "minarchthreads",
};
pub(super) const MAX_THREADS_LEFT: &str = "maxkeepthreads";
pub(super) const MAX_BYTES_LEFT: &str = "maxkeepbytes";

/// A `maxarchsize` up to this is taken for a mistake, such as a number of kilobytes.
const LARGEST_IGNORED_SIZE: usize = 10_000;

/// Reads the settings of a template on the page with the title `page`.
pub(super) fn read(reader: &mut Reader<'_>, page: &Title) -> Result<Config> {
    let archive = read_archive_name(reader, page)?;
    let header = reader.text_without_nowiki("header");
    let header = NamePattern::literal(header.as_deref().unwrap_or(DEFAULT_HEADER));
    let capacity = read_capacity(reader, &archive)?;
    let age = reader.parsed(NAMES.age, parse_hours)?;
    let counter = reader.parsed("numberstart", parse_count)?;
    let min_threads_left = reader.parsed(NAMES.min_threads_left, parse_count)?;
    let min_threads_to_archive = reader.parsed(NAMES.min_threads_to_archive, parse_count)?;
    let max_threads_left = reader.parsed(MAX_THREADS_LEFT, parse_count)?;
    let max_bytes_left = reader.parsed(MAX_BYTES_LEFT, parse_bytes)?;
    let config = Config {
        age,
        counter: counter.unwrap_or(1),
        capacity,
        min_threads_left: min_threads_left.unwrap_or(0),
        min_threads_to_archive: min_threads_to_archive.unwrap_or(0),
        // A cap of 0 is no cap.
        max_threads_left: max_threads_left.filter(|&most| most > 0),
        max_bytes_left: max_bytes_left.filter(|&most| most > 0),
        ..Config::common(Kind::ClueBot, reader, archive, header)?
    };
    if config.age.is_none() && !config.has_marks_or_caps() {
        return Err(bad_setting(
            "the archiving settings give no age; add |age = 2160 for 90 days",
        ));
    }
    Ok(config)
}

/// Reads `|archiveprefix` and `|format`, which together name the archives.
fn read_archive_name(reader: &mut Reader<'_>, page: &Title) -> Result<NamePattern> {
    let Some(prefix) = reader.text_without_nowiki(ARCHIVE_PREFIX) else {
        let advice = format!("write {page}/Archive");
        return Err(unreadable(ARCHIVE_PREFIX, "", &advice));
    };
    let mut prefix = decode_entities(&prefix).into_owned();
    if reader.has("format") && reader.begins_with_space("format") {
        prefix.push(' ');
    }
    let format = reader.text_without_nowiki("format").unwrap_or_default();
    NamePattern::with_php_date(&prefix, &format)
        .map_err(|advice| unreadable("format", &format, &advice))
}

/// Reads `|maxarchsize`, which counts only if there is a next archive to go on to.
fn read_capacity(reader: &mut Reader<'_>, archive: &NamePattern) -> Result<Capacity> {
    if let Some(bytes) = reader.parsed("maxarchsize", parse_bytes)?
        && bytes > LARGEST_IGNORED_SIZE
        && archive.has_counter()
    {
        return Ok(Capacity::Bytes(bytes));
    }
    reader.ignore("maxarchsize");
    Ok(Capacity::Bytes(usize::MAX))
}
