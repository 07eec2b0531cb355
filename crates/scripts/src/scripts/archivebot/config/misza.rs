//! The settings of `User:MiszaBot/config`.

use chrono::TimeDelta;
use rwb::Result;
use rwb::wikitext::{Digits, Parameter, Title};

use super::amounts::{parse_age, parse_capacity, parse_count};
use super::reader::{Reader, mistake};
use super::{Capacity, Config, Kind, Names, Pattern, bad_setting};

pub(super) const NAMES: Names = Names {
    archive: "archive",
    age: "algo",
    fewest_left: "minthreadsleft",
    fewest_moved: "minthreadstoarchive",
};

pub(super) fn read(reader: &mut Reader<'_>, page: &Title) -> Result<Config> {
    let archive = reader.text(NAMES.archive).ok_or_else(|| {
        let mend = format!("add |archive = {page}/Archive %(counter)d, or for ClueBot III's template |archiveprefix");
        bad_setting(format!("the archiving settings name no archive; {mend}"))
    })?;
    let header = reader
        .text("archiveheader")
        .unwrap_or_else(|| "{{talkarchive}}".to_owned());
    let archive =
        Pattern::parse(&archive).map_err(|mend| mistake(NAMES.archive, &archive, mend))?;
    let header = Pattern::parse(&header).map_err(|mend| mistake("archiveheader", &header, mend))?;
    let digits = reader.digits;
    let digits_of = |counter: &Parameter<'_>| {
        if counter.value().is_ascii() {
            Digits::LATIN
        } else {
            digits
        }
    };
    Ok(Config {
        age: reader
            .number(NAMES.age, parse_age)?
            .or(Some(TimeDelta::hours(24))),
        counter: reader.number("counter", parse_count)?.unwrap_or(1),
        counter_place: reader
            .parameter("counter")
            .map(|counter| (counter.value_span(), digits_of(&counter))),
        capacity: reader
            .number("maxarchivesize", parse_capacity)?
            .unwrap_or(Capacity::Bytes(200 << 10)),
        fewest_left: reader.number(NAMES.fewest_left, parse_count)?.unwrap_or(5),
        fewest_moved: reader.number(NAMES.fewest_moved, parse_count)?.unwrap_or(2),
        ..Config::common(Kind::Misza, reader, archive, header)?
    })
}
