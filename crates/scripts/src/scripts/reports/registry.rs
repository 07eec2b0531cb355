//! The plugins that a bot knows, by name.

use std::fmt;

use async_trait::async_trait;
use rwb::{Error, LinkGraph, Result, Site, nearest};
use tokio::sync::{OnceCell, RwLock};

use super::counter::Counter;
use super::lists::List;
use super::{Call, Plugin};

/// Plugins by name; the built-in ones by default. It is a [`Bot`](rwb::Bot).
#[must_use]
pub struct Plugins {
    /// Of two with one name, the later counts.
    registered: Vec<Registered>,
    pub(super) graph: OnceCell<Result<LinkGraph>>,
}

pub(super) struct Registered {
    pub name: String,
    pub is_on: bool,
    plugin: RwLock<Box<dyn AnyPlugin>>,
    initialized: OnceCell<Result<()>>,
}

/// A [`Plugin`] without its type.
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
        List::ALL
            .into_iter()
            .fold(Self::none(), |all, (name, list)| all.with(name, list))
            .with("Counter", Counter)
    }
}

impl Plugins {
    /// Not even the built-in ones.
    pub fn none() -> Self {
        Self {
            registered: Vec::new(),
            graph: OnceCell::new(),
        }
    }

    /// Adds a plugin, or replaces one. If its name has dots, directives can also call it by the last part.
    pub fn with(mut self, name: &str, plugin: impl Plugin) -> Self {
        let plugin = RwLock::new(Box::new(plugin) as Box<dyn AnyPlugin>);
        self.registered.push(Registered {
            name: name.to_owned(),
            is_on: true,
            plugin,
            initialized: OnceCell::new(),
        });
        self
    }

    /// Leaves the reports of the plugin with this name as they are.
    pub fn switched_off(mut self, name: &str) -> Self {
        if let Some(plugin) = self
            .position(name)
            .and_then(|at| self.registered.get_mut(at))
        {
            plugin.is_on = false;
        }
        self
    }

    /// Leaves every report as it is.
    pub fn all_switched_off(mut self) -> Self {
        self.registered
            .iter_mut()
            .for_each(|plugin| plugin.is_on = false);
        self
    }

    pub(super) fn find(&self, name: &str) -> Result<&Registered> {
        self.position(name)
            .and_then(|at| self.registered.get(at))
            .ok_or_else(|| {
                let hint = nearest(
                    short(name),
                    self.registered.iter().map(|plugin| short(&plugin.name)),
                );
                let hint = hint
                    .map(|name| format!("; did you mean {name}?"))
                    .unwrap_or_default();
                Error::page(format!("there is no such plugin{hint}"))
            })
    }

    fn position(&self, name: &str) -> Option<usize> {
        let by = |form: fn(&str) -> &str| {
            self.registered
                .iter()
                .rposition(|plugin| form(&plugin.name).eq_ignore_ascii_case(form(name)))
        };
        by(|whole| whole).or_else(|| by(short))
    }
}

/// `Index` for `org.example.IndexPlugin`.
fn short(name: &str) -> &str {
    let last = name.rsplit('.').next().unwrap_or(name);
    last.strip_suffix("Plugin").unwrap_or(last)
}

impl Registered {
    pub async fn execute(&self, call: &Call<'_>) -> Result<String> {
        self.initialized
            .get_or_init(async || self.plugin.write().await.prepare(call.site).await)
            .await
            .clone()?;
        self.plugin.read().await.answer(call).await
    }
}

impl fmt::Debug for Plugins {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list()
            .entries(self.registered.iter().map(|plugin| &plugin.name))
            .finish()
    }
}
