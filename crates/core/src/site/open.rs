//! Making a site from a back end.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use async_trait::async_trait;
use rwb_wikitext::Dialect;

use super::batch::Batcher;
use super::written::Written;
use super::{Shared, Site, Surroundings};
use crate::backend::Backend;
use crate::backend::memory::Memory;
use crate::backend::simulation::Overlay;
use crate::clock::Clock;
use crate::error::Result;
use crate::facts::{Protocol, SiteFacts};
use crate::messages::Translator;
use crate::settings::Settings;

/// A back end that knows a wiki's rules and answers nothing.
struct RulesOnly(SiteFacts);

#[async_trait]
impl Backend for RulesOnly {
    fn facts(&self) -> &SiteFacts {
        &self.0
    }
}

impl Site {
    /// A wiki that holds only these titles and texts, and stands in for one as an export does.
    /// To test a bot's writes too, take a [`MemoryWiki`](crate::MemoryWiki).
    pub fn with_pages<'a>(
        dialect: Dialect,
        clock: Clock,
        pages: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<Self> {
        let memory = Memory::new(SiteFacts::of(dialect, Protocol::Export), clock.clone());
        for (name, text) in pages {
            memory.save(name, text, None)?;
        }
        Self::without_settings(Arc::new(memory), clock)
    }

    /// A site with this wiki's rules and language that refuses every read. It lets a bot be tried
    /// on the pages of a dump with no request.
    #[must_use]
    pub fn rules_only(&self) -> Self {
        let surroundings = Surroundings {
            state: None,
            ..self.shared.surroundings.clone()
        };
        Self::new(Arc::new(RulesOnly(self.facts().clone())), surroundings)
    }

    /// A site that keeps nothing on disk and has no throttle.
    pub(crate) fn without_settings(backend: Arc<dyn Backend>, clock: Clock) -> Result<Self> {
        let surroundings = Surroundings {
            translator: Arc::new(Translator::new(&backend.facts().languages, None)?),
            clock,
            state: None,
            between_writes: Duration::ZERO,
            opened_as: None,
        };
        Ok(Self::new(backend, surroundings))
    }

    /// A site for a run with these `settings`, which knows it as `opened_as` unless it is the
    /// run's own.
    pub(super) fn with_settings(
        backend: Arc<dyn Backend>,
        settings: &Settings,
        opened_as: Option<&str>,
    ) -> Result<Self> {
        let translations = settings.folder.path().join("i18n");
        let translator = Translator::new(&backend.facts().languages, Some(&translations))?;
        let surroundings = Surroundings {
            translator: Arc::new(translator),
            clock: settings.clock.clone(),
            state: settings.state_folder(),
            between_writes: settings.pace()?.between_writes,
            opened_as: opened_as.map(str::to_owned),
        };
        Ok(Self::new(backend, surroundings))
    }

    fn new(backend: Arc<dyn Backend>, surroundings: Surroundings) -> Self {
        let shared = Shared {
            pages: Batcher::start(backend.clone(), |backend, titles| backend.load(titles)),
            denials: Batcher::start(backend.clone(), |backend, actions| backend.denials(actions)),
            backend,
            written: Written::default(),
            surroundings,
            is_input_reserved: false.into(),
            told_unpreviewed: Mutex::default(),
        };
        Self {
            shared: Arc::new(shared),
            overlay: Overlay::over_wiki(),
        }
    }
}
