//! The edits that a simulated run has proposed, which its later reads show as if they were saved.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::page::PageData;
use crate::scratch::TitleMap;
use crate::{Edit, Page, Result, Revision, Site};

#[derive(Default)]
pub(super) struct Proposals(Mutex<Proposed>);

#[derive(Default)]
struct Proposed {
    count: u64,
    /// Each with its proposal's number.
    texts: Option<TitleMap<(u64, &'static str)>>,
}

impl Site {
    pub(crate) fn propose(&self, edit: &Edit) -> Result<()> {
        let Proposed { count, texts } = &mut *self.proposed();
        *count += 1;
        let earlier = texts.take().map_or_else(TitleMap::new, Ok)?;
        texts
            .insert(earlier)
            .extend([(edit.page.title(), (*count, edit.text.as_str()))])
    }

    /// `page` as it would be if all that has been proposed were saved.
    pub(crate) fn as_proposed(&self, page: Page) -> Result<Page> {
        let Some(texts) = &self.proposed().texts else {
            return Ok(page);
        };
        let unsaved = || Revision {
            timestamp: self.clock().now(),
            ..Revision::default()
        };
        let proposed = texts.get(page.title(), |(number, text)| PageData {
            revision: page.revision().cloned().or_else(|| Some(unsaved())),
            text: text.to_owned(),
            is_redirect: self.scan(text).redirect_target().is_some(),
            proposal: Some(number),
            ..PageData::clone(&page.data)
        });
        Ok(proposed?.map_or(page, Page::from))
    }

    fn proposed(&self) -> MutexGuard<'_, Proposed> {
        self.0
            .proposals
            .0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}
