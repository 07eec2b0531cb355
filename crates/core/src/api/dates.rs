//! The words that this wiki writes dates with, which its administrators may have changed.

use std::collections::HashMap;

use rwb_wikitext::MonthForm;
use rwb_wikitext::SignatureReader;
use serde::Deserialize;

use super::Api;
use super::reply::take_list;
use super::request::Request;
use crate::Result;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

#[derive(Deserialize)]
struct Message {
    name: String,
    content: Option<String>,
}

/// The keys of a month's full, short and genitive names.
fn keys(month: &str) -> [String; 3] {
    [
        if month == "may" { "may_long" } else { month }.to_owned(),
        month[..3].to_owned(),
        format!("{month}-gen"),
    ]
}

impl Api {
    pub(super) async fn read_signature_words(&self) -> Result<SignatureReader> {
        let words = self.date_words().await?;
        let mut reader = SignatureReader::new(self.facts.dialect.language());
        for (number, month) in (1..).zip(MONTHS) {
            for (key, form) in
                keys(month)
                    .iter()
                    .zip([MonthForm::Full, MonthForm::Short, MonthForm::Genitive])
            {
                reader = words
                    .get(key)
                    .into_iter()
                    .fold(reader, |reader, name| reader.month_name(number, form, name));
            }
        }
        // A label that the wiki gives its own zone needs no entry: any unknown label is taken for that zone.
        reader = words
            .get("timezone-utc")
            .into_iter()
            .fold(reader, |reader, label| reader.zone_label(label, "UTC"));
        reader = self
            .date_style
            .iter()
            .fold(reader, |reader, style| reader.date_style(style));
        // A zone that our database lacks may still sign with a known label; the caller's check will tell.
        Ok(self
            .zone
            .as_ref()
            .and_then(|zone| reader.clone().zone(zone).ok())
            .unwrap_or(reader))
    }

    pub(super) async fn read_month_names(&self) -> Result<Vec<(String, String)>> {
        let words = self.date_words().await?;
        let names = |month| {
            let [full, short, _] = keys(month).map(|key| words.get(&key).cloned().unwrap_or(key));
            (full, short)
        };
        Ok(MONTHS.map(names).into())
    }

    async fn date_words(&self) -> Result<&HashMap<String, String>> {
        let read = async || {
            let keys = MONTHS
                .into_iter()
                .flat_map(keys)
                .chain(["timezone-utc".to_owned()]);
            let request = Request::query()
                .with("meta", "allmessages")
                .list("ammessages", keys)
                .flag("amenableparser", true);
            let mut reply = self
                .client
                .read(request.with_some("amlang", self.facts.languages.first()))
                .await?;
            let messages = take_list::<Message>(&mut reply, "/query/allmessages")?.into_iter();
            Ok(messages
                .filter_map(|message| Some((message.name, message.content?)))
                .collect())
        };
        self.date_words.get_or_try_init(read).await
    }
}
