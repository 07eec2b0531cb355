//! How a wiki writes dates.

use chrono::{NaiveDateTime, TimeDelta};
use rwb_wikitext::{MonthForm, SignatureReader};

use super::Site;
use crate::error::{Error, Result};
use crate::facts::PageData;

/// A signature has no seconds, and the request takes its time.
const TOLERANCE: TimeDelta = TimeDelta::minutes(5);

impl Site {
    /// A reader for this wiki's signatures.
    pub async fn signature_reader(&self) -> Result<SignatureReader> {
        self.backend().signature_reader().await
    }

    /// Fails unless `reader` reads the signature that the wiki would write now as now. A bot that
    /// acts on the age of signatures should call it first. An export always passes.
    pub async fn check_signatures(&self, reader: &SignatureReader) -> Result<()> {
        let page = PageData::missing(self.title("Signature")?, self.clock().now());
        // The wiki is asked for its time too, so that this machine's clock plays no part.
        let sample = self
            .backend()
            .expand_for_saving(&page, "{{subst:CURRENTTIMESTAMP}} ~~~~~");
        let Some(sample) = sample.await? else {
            return Ok(());
        };
        let (time, signed) = sample.split_once(' ').unwrap_or_default();
        let now = match NaiveDateTime::parse_from_str(time, "%Y%m%d%H%M%S") {
            Ok(time) => time.and_utc(),
            Err(_) => self.clock().now(),
        };
        let Some(signature) = reader.find(signed).next() else {
            return Err(Error::run(format!(
                "rwb cannot read the time in this wiki's signatures, such as {signed:?}"
            )));
        };
        let read = signature.instant();
        if (read - now).abs() > TOLERANCE {
            return Err(Error::run(format!(
                "the wiki signs {signed:?} at {now}, but rwb reads that as {read}"
            )));
        }
        Ok(())
    }

    /// The names of the twelve months in one form, as this wiki has them.
    pub async fn month_names(&self, form: MonthForm) -> Result<Vec<String>> {
        self.backend().month_names(form).await
    }
}
