//! The plugin that numbers things on a page.

use rwb::Result;
use rwb::wikitext::escape;

use super::call::{is_on, number};
use super::{Call, Plugin};

pub(super) struct Counter;

impl Plugin for Counter {
    async fn execute(&self, call: &Call<'_>) -> Result<String> {
        call.accept(&["name", "start", "increment", "showResult"])?;
        let (own, mut count) = (call.directive(), 0_i64);
        for directive in call
            .earlier()
            .filter(|other| other.get("name") == own.get("name"))
            .chain([own])
        {
            count = match number(directive, "start")? {
                Some(start) => start,
                None => count.saturating_add(number(directive, "increment")?.unwrap_or(1)),
            };
        }
        Ok(if is_on(own, "showResult") == Some(false) {
            String::new()
        } else {
            escape(&count.to_string())
        })
    }
}
