//! This module has the variables that an archive's name or header can hold, and their values.

use chrono::{Datelike, NaiveDate};
use rwb::wikitext::{Digits, MonthForm};
use rwb::{Result, Site, nearest};

use super::php_date;

/// These are the variables of MiszaBot's settings, by the names that they have in `%(name)d`.
const NAMED: [(&str, Variable); 10] = [
    ("counter", Variable::Counter),
    ("year", Variable::Year),
    ("isoyear", Variable::IsoYear),
    ("isoweek", Variable::IsoWeek),
    ("semester", Variable::Semester),
    ("quarter", Variable::Quarter),
    ("month", Variable::Month),
    ("week", Variable::Week),
    ("monthname", Variable::MonthName),
    ("monthnameshort", Variable::ShortMonthName),
];

/// A variable stands for an archive's counter, or for a part of its date.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Variable {
    Counter,
    Year,
    IsoYear,
    IsoWeek,
    Semester,
    Quarter,
    Month,
    Week,
    MonthName,
    ShortMonthName,
    /// This is a letter of PHP's `date()`, as in ClueBot III's `|format`.
    Php(char),
}

/// `Values` tells what the variables stand for in one archive.
pub(super) struct Values<'a> {
    pub day: NaiveDate,
    pub counter: usize,
    pub locale: &'a Locale,
}

/// A locale is the way in which one wiki writes months and numbers.
pub(super) struct Locale {
    pub month_names: Vec<String>,
    pub short_month_names: Vec<String>,
    pub digits: Digits,
}

impl Locale {
    pub async fn read(site: &Site) -> Result<Self> {
        Ok(Self {
            month_names: site.month_names(MonthForm::Full).await?,
            short_month_names: site.month_names(MonthForm::Short).await?,
            digits: site.dialect().language().digits(),
        })
    }
}

impl Variable {
    /// Returns the variable with this name. The error is advice on what to write instead.
    pub fn named(name: &str) -> Result<Self, String> {
        if let Some((_, variable)) = NAMED.iter().find(|(known, _)| *known == name) {
            return Ok(*variable);
        }
        let names = NAMED.map(|(known, _)| known);
        Err(match nearest(name, names) {
            Some(near) => format!("did you mean %({near})?"),
            None => format!("the variables are {}", names.join(", ")),
        })
    }

    /// Returns whether two days of one month can have different values.
    pub fn changes_within_a_month(self) -> bool {
        match self {
            Self::IsoYear | Self::IsoWeek | Self::Week => true,
            Self::Counter
            | Self::Year
            | Self::Semester
            | Self::Quarter
            | Self::Month
            | Self::MonthName
            | Self::ShortMonthName => false,
            Self::Php(letter) => php_date::changes_within_a_month(letter),
        }
    }

    /// Returns the variable's value, in Latin digits if it is a number.
    pub fn value(self, values: &Values<'_>) -> String {
        let day = values.day;
        match self {
            Self::Counter => values.counter.to_string(),
            Self::Year => day.year().to_string(),
            Self::IsoYear => day.iso_week().year().to_string(),
            Self::IsoWeek => day.iso_week().week().to_string(),
            Self::Semester => day.month().div_ceil(6).to_string(),
            Self::Quarter => day.quarter().to_string(),
            Self::Month => day.month().to_string(),
            Self::Week => week_of(day).to_string(),
            Self::MonthName => month_name(&values.locale.month_names, day),
            Self::ShortMonthName => month_name(&values.locale.short_month_names, day),
            Self::Php(letter) => php_date::value(letter, day).unwrap_or_default(),
        }
    }
}

/// Returns the number of the day's week. The days before the year's first Monday are week 0.
fn week_of(day: NaiveDate) -> u32 {
    (day.ordinal0() + 7 - day.weekday().num_days_from_monday()) / 7
}

fn month_name(names: &[String], day: NaiveDate) -> String {
    let name = names.get(day.month0() as usize);
    name.cloned().unwrap_or_default()
}
