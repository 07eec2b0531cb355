//! The settings of `User:ClueBot III/ArchiveThis`.

use rwb::Result;
use rwb::wikitext::{Title, decode_entities};

use super::amounts::{parse_bytes, parse_count, parse_hours};
use super::reader::{Reader, mistake};
use super::{Capacity, Config, Kind, Names, PREFIX, Pattern, bad_setting};

pub(super) const NAMES: Names = Names {
    archive: PREFIX,
    age: "age",
    fewest_left: "minkeepthreads",
    fewest_moved: "minarchthreads",
};

/// A `maxarchsize` up to this is taken for a slip, such as kilobytes.
const SMALLEST_CAPACITY: usize = 10_000;

pub(super) fn read(reader: &mut Reader<'_>, page: &Title) -> Result<Config> {
    let prefix = reader
        .unwrapped(PREFIX)
        .ok_or_else(|| mistake(PREFIX, "", format!("write {page}/Archive")))?;
    let space = if reader.has("format") && reader.begins_with_space("format") {
        " "
    } else {
        ""
    };
    let format = reader.unwrapped("format").unwrap_or_default();
    let archive = Pattern::with_php_date(&format!("{}{space}", decode_entities(&prefix)), &format)
        .map_err(|mend| mistake("format", &format, mend))?;
    let header = Pattern::literal(
        &reader
            .unwrapped("header")
            .unwrap_or_else(|| "{{talkarchive}}".to_owned()),
    );
    let capacity = reader
        .number("maxarchsize", parse_bytes)?
        .filter(|&bytes| bytes > SMALLEST_CAPACITY && archive.has_counter());
    if capacity.is_none() {
        reader.ignore("maxarchsize");
    }
    let config = Config {
        age: reader.number(NAMES.age, parse_hours)?,
        counter: reader.number("numberstart", parse_count)?.unwrap_or(1),
        capacity: Capacity::Bytes(capacity.unwrap_or(usize::MAX)),
        fewest_left: reader.number(NAMES.fewest_left, parse_count)?.unwrap_or(0),
        fewest_moved: reader.number(NAMES.fewest_moved, parse_count)?.unwrap_or(0),
        most_left: reader
            .number("maxkeepthreads", parse_count)?
            .filter(|&most| most > 0),
        most_bytes_left: reader
            .number("maxkeepbytes", parse_bytes)?
            .filter(|&most| most > 0),
        ..Config::common(Kind::ClueBot, reader, archive, header)?
    };
    if config.age.is_none()
        && config.marks.is_empty()
        && config.most_left.or(config.most_bytes_left).is_none()
    {
        return Err(bad_setting(
            "the archiving settings give no age; add |age = 2160 for 90 days",
        ));
    }
    Ok(config)
}
