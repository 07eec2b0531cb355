//! This module has the plugin that numbers things on a page.

use rwb::Result;
use rwb::wikitext::{Directive, escape};

use super::call::{flag, number};
use super::{Call, Plugin};

/// The counter gives each of its directives the next number. Those with the same `name` count
/// together.
pub(super) struct Counter;

impl Plugin for Counter {
    async fn execute(&self, call: &Call<'_>) -> Result<String> {
        call.accept(&["name", "start", "increment", "showResult"])?;
        let directive = call.directive();
        let mut count = 0;
        for earlier in call.earlier() {
            if earlier.get("name") == directive.get("name") {
                count = count_after(earlier, count)?;
            }
        }
        count = count_after(directive, count)?;
        if flag(directive, "showResult") == Some(false) {
            return Ok(String::new());
        }
        Ok(escape(&count.to_string()))
    }
}

/// Returns the count that `directive` leaves, if it was `before` until then.
fn count_after(directive: &Directive, before: i64) -> Result<i64> {
    if let Some(start) = number(directive, "start")? {
        return Ok(start);
    }
    let increment = number(directive, "increment")?.unwrap_or(1);
    Ok(before.saturating_add(increment))
}
