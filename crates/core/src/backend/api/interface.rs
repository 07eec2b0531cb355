//! The wiki's interface messages, which its administrators may have changed: above all the words
//! that it writes dates with.

use std::collections::HashMap;

use rwb_wikitext::{MonthForm, SignatureReader};
use serde::Deserialize;

use super::Api;
use super::reply::take_list;
use crate::error::Result;
use crate::facts::Request;

/// The English names of the months, from which the keys of their messages are made.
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
const MONTH_FORMS: [MonthForm; 3] = [MonthForm::Full, MonthForm::Short, MonthForm::Genitive];
/// The key of the message that stands for "UTC" in signatures.
const UTC_LABEL: &str = "timezone-utc";

/// One entry of `allmessages`.
#[derive(Deserialize)]
struct Message {
    name: String,
    content: Option<String>,
}

impl Api {
    /// Returns a reader of signatures that knows the wiki's own month names, date style and zone.
    pub(super) async fn read_signature_reader(&self) -> Result<SignatureReader> {
        let words = self.date_words().await?;
        let mut reader = SignatureReader::new(self.facts.dialect.language());
        for (number, month) in (1..).zip(MONTHS) {
            for form in MONTH_FORMS {
                if let Some(name) = words.get(&month_key(month, form)) {
                    reader = reader.month_name(number, form, name);
                }
            }
        }
        // The label of the wiki's own zone needs no entry: any unknown one is taken for that zone.
        if let Some(label) = words.get(UTC_LABEL) {
            reader = reader.zone_label(label, "UTC");
        }
        if let Some(style) = &self.date_style {
            reader = reader.date_style(style);
        }
        // A zone that rwb does not know is passed over. Its label may be known all the same.
        if let Some(zone) = &self.zone
            && let Ok(in_zone) = reader.clone().zone(zone)
        {
            reader = in_zone;
        }
        Ok(reader)
    }

    /// Returns the wiki's names for the twelve months. The key stands in for a missing message.
    pub(super) async fn read_month_names(&self, form: MonthForm) -> Result<Vec<String>> {
        let words = self.date_words().await?;
        let mut names = Vec::new();
        for month in MONTHS {
            let key = month_key(month, form);
            names.push(words.get(&key).cloned().unwrap_or(key));
        }
        Ok(names)
    }

    /// Returns a message as it is written, unless it is empty or switched off with `-`. The wiki is
    /// asked for each message only once.
    pub(super) async fn read_interface_message(&self, key: &str) -> Result<Option<String>> {
        let mut known = self.interface_messages.lock().await;
        if let Some(text) = known.get(key) {
            return Ok(text.clone());
        }
        let request = self.request_for_messages(&[key.to_owned()]);
        let written = self.read_messages(request).await?.remove(key);
        let text = written.filter(|text| !text.is_empty() && text != "-");
        known.insert(key.to_owned(), text.clone());
        Ok(text)
    }

    /// Returns the messages that dates are written with, by their keys. They are read only once.
    async fn date_words(&self) -> Result<&HashMap<String, String>> {
        self.date_words
            .get_or_try_init(|| self.read_date_words())
            .await
    }

    async fn read_date_words(&self) -> Result<HashMap<String, String>> {
        let mut keys = vec![UTC_LABEL.to_owned()];
        for month in MONTHS {
            for form in MONTH_FORMS {
                keys.push(month_key(month, form));
            }
        }
        let request = self.request_for_messages(&keys);
        self.read_messages(request.flag("amenableparser", true))
            .await
    }

    /// Returns a request for messages in the wiki's content language.
    fn request_for_messages(&self, keys: &[String]) -> Request {
        Request::query()
            .with("meta", "allmessages")
            .list("ammessages", keys)
            .with_some("amlang", self.facts.languages.first())
    }

    /// Returns the texts of the messages that `request` asks for and the wiki has, by their keys.
    async fn read_messages(&self, request: Request) -> Result<HashMap<String, String>> {
        let mut reply = self.client.read(request).await?;
        let mut texts = HashMap::new();
        for message in take_list::<Message>(&mut reply, "/query/allmessages")? {
            if let Some(content) = message.content {
                texts.insert(message.name, content);
            }
        }
        Ok(texts)
    }
}

/// Returns the key of the message that names `month` in this form.
fn month_key(month: &str, form: MonthForm) -> String {
    match form {
        MonthForm::Short => month[..3].to_owned(),
        MonthForm::Genitive => format!("{month}-gen"),
        // The key `may` is taken by the short form.
        _ if month == "may" => "may_long".to_owned(),
        _ => month.to_owned(),
    }
}
