//! The wiki's interface messages, which its administrators may have changed: above all the words
//! that it writes dates with.

use std::collections::HashMap;

use rwb_wikitext::{MonthForm, SignatureReader};
use serde::Deserialize;

use super::Api;
use super::reply::take_list;
use crate::error::Result;
use crate::facts::Request;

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
const UTC_LABEL: &str = "timezone-utc";

/// One entry of `allmessages`.
#[derive(Deserialize)]
struct Message {
    name: String,
    content: Option<String>,
}

impl Api {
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
        // A zone that our database lacks may still sign with a known label, as a check will tell.
        if let Some(zone) = &self.zone
            && let Ok(in_zone) = reader.clone().zone(zone)
        {
            reader = in_zone;
        }
        Ok(reader)
    }

    pub(super) async fn read_month_names(&self, form: MonthForm) -> Result<Vec<String>> {
        let words = self.date_words().await?;
        let keys = MONTHS.into_iter().map(|month| month_key(month, form));
        Ok(keys
            .map(|key| words.get(&key).cloned().unwrap_or(key))
            .collect())
    }

    pub(super) async fn read_interface_message(&self, key: &str) -> Result<Option<String>> {
        let mut known = self.interface_messages.lock().await;
        if !known.contains_key(key) {
            let request = self.request_for_messages(&[key.to_owned()]);
            let text = self.read_messages(request).await?.remove(key);
            known.insert(
                key.to_owned(),
                text.filter(|text| !text.is_empty() && text != "-"),
            );
        }
        Ok(known.get(key).cloned().flatten())
    }

    async fn date_words(&self) -> Result<&HashMap<String, String>> {
        let mut keys = vec![UTC_LABEL.to_owned()];
        for month in MONTHS {
            keys.extend(MONTH_FORMS.map(|form| month_key(month, form)));
        }
        let request = self
            .request_for_messages(&keys)
            .flag("amenableparser", true);
        self.date_words
            .get_or_try_init(|| self.read_messages(request))
            .await
    }

    fn request_for_messages(&self, keys: &[String]) -> Request {
        Request::query()
            .with("meta", "allmessages")
            .list("ammessages", keys)
            .with_some("amlang", self.facts.languages.first())
    }

    async fn read_messages(&self, request: Request) -> Result<HashMap<String, String>> {
        let mut reply = self.client.read(request).await?;
        let messages = take_list::<Message>(&mut reply, "/query/allmessages")?.into_iter();
        Ok(messages
            .filter_map(|message| Some((message.name, message.content?)))
            .collect())
    }
}

/// The key of the message that names `month` in this form.
fn month_key(month: &str, form: MonthForm) -> String {
    match form {
        MonthForm::Short => month[..3].to_owned(),
        MonthForm::Genitive => format!("{month}-gen"),
        _ if month == "may" => "may_long".to_owned(),
        _ => month.to_owned(),
    }
}
