//! This module keeps the plugins that a bot knows, by name.

use std::fmt;

use async_trait::async_trait;
use rwb::{Error, LinkGraph, Result, Site, nearest};
use tokio::sync::{OnceCell, RwLock};

use super::counter::Counter;
use super::lists::List;
use super::{Call, Plugin};

/// `Plugins` is a [`Bot`](rwb::Bot) that fills in each page's reports with the plugins that it
/// knows. By default those are the built-in ones.
#[must_use]
pub struct Plugins {
    /// Of two with one name, the later counts.
    registered: Vec<Registered>,
    /// This is opened when a plugin first asks for it.
    pub(super) graph: OnceCell<Result<LinkGraph>>,
}

/// A `Registered` is a plugin with its name and its state in this run.
pub(super) struct Registered {
    pub name: String,
    pub is_on: bool,
    plugin: RwLock<Box<dyn AnyPlugin>>,
    /// This is what [`Plugin::initialize`] gave, once it has run.
    initialized: OnceCell<Result<()>>,
}

/// This is [`Plugin`] in a form that can be boxed, so that plugins of any types share one list.
#[async_trait(?Send)]
trait AnyPlugin: Send + Sync {
    async fn prepare(&mut self, site: &Site) -> Result<()>;

    async fn answer(&self, call: &Call<'_>) -> Result<String>;
}

#[async_trait(?Send)]
impl<P: Plugin> AnyPlugin for P {
    async fn prepare(&mut self, site: &Site) -> Result<()> {
        self.initialize(site).await
    }

    async fn answer(&self, call: &Call<'_>) -> Result<String> {
        self.execute(call).await
    }
}

impl Default for Plugins {
    fn default() -> Self {
        let mut plugins = Self::none();
        for (name, list) in List::ALL {
            plugins = plugins.with(name, list);
        }
        plugins.with("Counter", Counter)
    }
}

impl Plugins {
    /// Creates a bot that has no plugins, not even the built-in ones.
    pub fn none() -> Self {
        Self {
            registered: Vec::new(),
            graph: OnceCell::new(),
        }
    }

    /// Adds a plugin, or replaces one. If its name has dots, directives can also call it by the
    /// last part.
    pub fn with(mut self, name: &str, plugin: impl Plugin) -> Self {
        self.registered.push(Registered {
            name: name.to_owned(),
            is_on: true,
            plugin: RwLock::new(Box::new(plugin)),
            initialized: OnceCell::new(),
        });
        self
    }

    /// Leaves the reports of the plugin with this name as they are.
    pub fn switched_off(mut self, name: &str) -> Self {
        if let Some(index) = self.position(name) {
            self.registered[index].is_on = false;
        }
        self
    }

    /// Leaves every report as it is.
    pub fn all_switched_off(mut self) -> Self {
        for plugin in &mut self.registered {
            plugin.is_on = false;
        }
        self
    }

    /// Returns the plugin that a directive with this name calls.
    pub(super) fn find(&self, name: &str) -> Result<&Registered> {
        if let Some(index) = self.position(name) {
            return Ok(&self.registered[index]);
        }
        let known = self.registered.iter().map(Registered::short_name);
        Err(Error::page(match nearest(short_name(name), known) {
            Some(near) => format!("there is no such plugin; did you mean {near}?"),
            None => "there is no such plugin".to_owned(),
        }))
    }

    /// Returns the index of the plugin with this whole name, or else with the same short name.
    fn position(&self, name: &str) -> Option<usize> {
        let plugins = &self.registered;
        let by_whole_name = plugins
            .iter()
            .rposition(|plugin| plugin.name.eq_ignore_ascii_case(name));
        if by_whole_name.is_some() {
            return by_whole_name;
        }
        plugins
            .iter()
            .rposition(|plugin| plugin.short_name().eq_ignore_ascii_case(short_name(name)))
    }
}

/// Returns the short form of a plugin's name, such as `Index` for `org.example.IndexPlugin`.
fn short_name(name: &str) -> &str {
    let last = name.rsplit('.').next().unwrap_or(name);
    last.strip_suffix("Plugin").unwrap_or(last)
}

impl Registered {
    /// Has the plugin answer `call`, and initialises it first if this is its first.
    pub async fn execute(&self, call: &Call<'_>) -> Result<String> {
        let initialized = self.initialized.get_or_init(|| self.initialize(call.site));
        initialized.await.clone()?;
        self.plugin.read().await.answer(call).await
    }

    async fn initialize(&self, site: &Site) -> Result<()> {
        self.plugin.write().await.prepare(site).await
    }

    fn short_name(&self) -> &str {
        short_name(&self.name)
    }
}

impl fmt::Debug for Plugins {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list()
            .entries(self.registered.iter().map(|plugin| &plugin.name))
            .finish()
    }
}
