//! How one run is to behave.

use std::path::PathBuf;

use crate::error::Result;
use crate::history::JournalPlace;
use crate::interrupt::Interrupt;
use crate::settings::{Environment, Settings};

/// What the runner takes from the settings.
#[derive(Clone, Default)]
pub(crate) struct RunOptions {
    pub script: String,
    /// Whether nothing may be saved.
    pub simulates: bool,
    pub plan: Option<PathBuf>,
    pub never_asks: bool,
    pub adds_cosmetic_fixes: bool,
    pub tags: Vec<String>,
    pub most_writes: Option<usize>,
    pub stop_page: Option<String>,
    pub journals: JournalPlace,
    pub environment: Environment,
    pub interrupt: Interrupt,
}

impl RunOptions {
    pub fn of(settings: &Settings) -> Result<Self> {
        let options = &settings.options;
        let tags = options.tags.iter().map(|tag| tag.trim().to_owned());
        Ok(Self {
            script: settings.script.clone(),
            simulates: settings.simulates()?,
            plan: options.plan.clone(),
            never_asks: options.always,
            adds_cosmetic_fixes: options.cosmeticchanges,
            tags: tags.filter(|tag| !tag.is_empty()).collect(),
            most_writes: options.maxedits,
            stop_page: options.stoppage.clone(),
            journals: JournalPlace::of(settings),
            environment: settings.environment.clone(),
            interrupt: settings.interrupt.clone(),
        })
    }
}
