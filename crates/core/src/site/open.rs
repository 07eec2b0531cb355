//! Choosing a site's back end.

use std::path::Path;
use std::sync::Arc;

use rwb_wikitext::Dialect;

use super::batch::Batcher;
use super::proposals::Proposals;
use super::{Backend, Inner, Site};
use crate::api::Api;
use crate::export::Export;
use crate::messages::Messages;
use crate::rpc::Rpc;
use crate::settings::Target;
use crate::state::StateFolder;
use crate::{Clock, Result, Settings};

impl Site {
    /// Opens the wiki that `settings` name, logging in if they hold an account.
    #[doc(hidden)]
    pub async fn connect(settings: &Settings) -> Result<Self> {
        let backend = match &settings.options.offline {
            Some(path) => Arc::new(Export::open(path, settings.clock.clone()).await?),
            None => live_backend(settings, settings.target()?, true).await?,
        };
        let translations = settings.folder.path().join("i18n");
        Self::new(
            backend,
            Some(&translations),
            settings.clock.clone(),
            settings.state_folder(),
        )
    }

    /// The same without the login and the facts that earlier runs kept, to see that they can still be had.
    #[doc(hidden)]
    pub async fn connect_anew(settings: &Settings) -> Result<Self> {
        Self::connect_afresh(settings, settings.target()?).await
    }

    /// A wiki that holds only these titles and texts, for testing a bot without a server.
    pub fn with_pages<'a>(
        dialect: Dialect,
        clock: Clock,
        pages: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<Self> {
        Self::new(
            Arc::new(Export::of_texts(dialect, clock.clone(), pages)?),
            None,
            clock,
            None,
        )
    }

    /// Ignores any login and facts that earlier runs kept.
    pub(crate) async fn connect_afresh(settings: &Settings, target: Target) -> Result<Self> {
        Self::new(
            live_backend(settings, target, false).await?,
            None,
            settings.clock.clone(),
            None,
        )
    }

    fn new(
        backend: Arc<dyn Backend>,
        translations: Option<&Path>,
        clock: Clock,
        state: Option<StateFolder>,
    ) -> Result<Self> {
        let messages = Messages::new(
            backend.facts().languages.iter().map(String::as_str),
            translations,
        )?
        .into();
        Ok(Self::of_parts(backend, messages, clock, state))
    }

    /// The same language and clock with another source of pages.
    pub(crate) fn with_backend(&self, backend: Arc<dyn Backend>) -> Self {
        Self::of_parts(backend, self.0.messages.clone(), self.0.clock.clone(), None)
    }

    fn of_parts(
        backend: Arc<dyn Backend>,
        messages: Arc<Messages>,
        clock: Clock,
        state: Option<StateFolder>,
    ) -> Self {
        let (batcher, proposals) = (Batcher::start(backend.clone()), Proposals::default());
        Self(Arc::new(Inner {
            backend,
            batcher,
            proposals,
            is_input_reserved: false.into(),
            messages,
            clock,
            state,
        }))
    }
}

async fn live_backend(
    settings: &Settings,
    target: Target,
    may_recall: bool,
) -> Result<Arc<dyn Backend>> {
    Ok(if target.is_rpc() {
        Arc::new(Rpc::connect(settings, target).await?)
    } else {
        Arc::new(Api::connect(settings, target, may_recall).await?)
    })
}
