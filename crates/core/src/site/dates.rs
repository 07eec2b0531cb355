//! How a wiki writes dates.

use chrono::TimeDelta;
use rwb_wikitext::SignatureReader;

use super::Site;
use crate::{Error, Result};

impl Site {
    /// A reader for this wiki's signatures.
    pub async fn signature_reader(&self) -> Result<SignatureReader> {
        self.backend().signature_reader().await
    }

    /// Fails unless `reader` reads the signature that the wiki would write now as now. An export always passes.
    #[doc(hidden)]
    pub async fn check_signatures(&self, reader: &SignatureReader) -> Result<()> {
        // The wiki is asked for its time too, so that this machine's clock plays no part.
        let Some(sample) = self
            .expand_for_saving(
                &self.title("Signature")?,
                "{{subst:CURRENTTIMESTAMP}} ~~~~~",
            )
            .await?
        else {
            return Ok(());
        };
        let (now, signed) = sample.split_once(' ').unwrap_or_default();
        let now = chrono::NaiveDateTime::parse_from_str(now, "%Y%m%d%H%M%S")
            .map_or_else(|_| self.clock().now(), |now| now.and_utc());
        match reader
            .find(signed)
            .next()
            .map(|signature| signature.instant())
        {
            Some(read) if (read - now).abs() <= TimeDelta::minutes(5) => Ok(()),
            Some(read) => Err(Error::run(format!(
                "the wiki signs {signed:?} at {now}, but rwb reads that as {read}"
            ))),
            None => Err(Error::run(format!(
                "rwb cannot read the time in this wiki's signatures, such as {signed:?}"
            ))),
        }
    }

    /// The full and the short name of each month, as this wiki has them.
    #[doc(hidden)]
    pub async fn month_names(&self) -> Result<Vec<(String, String)>> {
        self.backend().month_names().await
    }
}
