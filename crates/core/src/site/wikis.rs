//! The wikis of one job: its own, and those that it opens by name.

use std::cell::{OnceCell, RefCell};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use super::Site;
use crate::backend::Backend;
use crate::backend::api::Api;
use crate::backend::export::Export;
use crate::backend::http::Web;
use crate::backend::rpc::Rpc;
use crate::error::{Error, Result};
use crate::facts::WikiId;
use crate::settings::{Credentials, Secret, Settings, Target};

/// Opens a job's wikis, each once and each with its own login.
pub struct Wikis {
    /// `None` for wikis in memory, which are all open from the start.
    settings: Option<Rc<Settings>>,
    web: OnceCell<Arc<Web>>,
    own: OnceCell<Site>,
    others: RefCell<Vec<Site>>,
}

/// Whether the login and the facts that an earlier run kept may be used.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Login {
    Kept,
    Fresh,
}

impl Wikis {
    /// The wikis that `settings` can name. None is opened yet.
    pub fn new(settings: Rc<Settings>) -> Self {
        Self {
            settings: Some(settings),
            web: OnceCell::new(),
            own: OnceCell::new(),
            others: RefCell::default(),
        }
    }

    /// Just these wikis.
    pub(crate) fn of(own: Site, others: Vec<Site>) -> Self {
        Self {
            settings: None,
            web: OnceCell::new(),
            own: own.into(),
            others: others.into(),
        }
    }

    /// The wiki that the operator named for the job, or the export that stands in for it.
    pub async fn own(&self) -> Result<Site> {
        if let Some(site) = self.own.get() {
            return Ok(site.clone());
        }
        let site = self.connect_own(Login::Kept).await?;
        Ok(self.own.get_or_init(|| site).clone())
    }

    /// The same with a fresh login and fresh facts, to see that they can still be had.
    pub async fn own_afresh(&self) -> Result<Site> {
        self.connect_own(Login::Fresh).await
    }

    /// The wiki that `name` means, as `-site` would take it. It gets only a credential that the
    /// operator has set up for it.
    pub async fn open(&self, name: &str) -> Result<Site> {
        let own = self.own().await?;
        let settings = self.settings()?;
        if own.is_export() {
            return Err(Error::usage(format!(
                "-offline makes no request, so {name} cannot be opened"
            )));
        }
        let is_named_so = |site: &Site| site.id().site.as_deref() == Some(name);
        if let Some(site) = self.open_sites().into_iter().find(is_named_so) {
            return Ok(site);
        }

        let backend = self
            .connect(&settings.target_named(name)?, Login::Kept)
            .await?;
        let site = Site::with_settings(backend, settings, Some(name))?;
        // One wiki must be one site, or a preview would not see all its own changes.
        if let Some(known) = self
            .open_sites()
            .into_iter()
            .find(|known| known.is_same_wiki(&site))
        {
            return Ok(known);
        }
        self.others.borrow_mut().push(site.clone());
        Ok(site)
    }

    /// Whether any wiki is open beside the job's own.
    pub(crate) fn has_others(&self) -> bool {
        !self.others.borrow().is_empty()
    }

    /// The wiki that a plan or a journal names, which is opened if need be.
    pub(crate) async fn find(&self, wanted: &WikiId) -> Result<Site> {
        self.own().await?;
        if let Some(site) = self
            .open_sites()
            .into_iter()
            .find(|site| site.id().is(wanted))
        {
            return Ok(site);
        }
        let WikiId { name, url, site } = wanted;
        let Some(opened_as) = site else {
            return Err(Error::usage(format!(
                "it is for {name} at {url}, which is not open"
            )));
        };
        let site = self.open(opened_as).await?;
        if !site.id().is(wanted) {
            let found = site.id().url;
            return Err(Error::usage(format!(
                "it is for {name} at {url}, and {opened_as} is now {found}"
            )));
        }
        Ok(site)
    }

    /// Logs in afresh and saves the account in `rwb.toml`. Gives the wiki, and the file if it was
    /// written.
    ///
    /// `url` replaces the wiki of the settings. `ask` is called only if they hold no account for
    /// the wiki, with the account's name if that is known, and gives the name and the password.
    pub async fn log_in(
        &self,
        url: Option<&str>,
        ask: impl FnOnce(Option<&str>) -> Result<(String, Secret)>,
    ) -> Result<(Site, Option<PathBuf>)> {
        let settings = self.settings()?;
        let mut target = settings.target_or(url)?;
        let is_stored =
            target.credentials.is_some() && !settings.has_credentials_in_environment()?;
        if target.credentials.is_none() {
            let (login, password) = ask(target.user.as_deref())?;
            target.user = Some(login.clone());
            target.credentials = Some(Credentials::Password { login, password });
        }
        let backend = self.connect(&target, Login::Fresh).await?;
        let site = Site::with_settings(backend, settings, None)?;
        let Some(credentials) = &target.credentials else {
            return Ok((site, None));
        };
        if is_stored {
            return Ok((site, None));
        }
        let file = settings.store_login(&site.facts().address, site.account_name(), credentials)?;
        Ok((site, Some(file)))
    }

    fn open_sites(&self) -> Vec<Site> {
        let others = self.others.borrow();
        self.own
            .get()
            .into_iter()
            .chain(others.iter())
            .cloned()
            .collect()
    }

    fn settings(&self) -> Result<&Settings> {
        let settings = self.settings.as_deref();
        settings.ok_or_else(|| Error::usage("a wiki in memory cannot open another"))
    }

    async fn connect_own(&self, login: Login) -> Result<Site> {
        let settings = self.settings()?;
        let backend = match &settings.options.offline {
            Some(path) if login == Login::Kept => {
                Arc::new(Export::open(path, settings.clock.clone()).await?)
            }
            _ => self.connect(&settings.target_or(None)?, login).await?,
        };
        Site::with_settings(backend, settings, None)
    }

    async fn connect(&self, target: &Target, login: Login) -> Result<Arc<dyn Backend>> {
        let settings = self.settings()?;
        let web = Arc::new(Web::new(settings)?);
        let web = self.web.get_or_init(|| web).clone();
        if target.is_rpc() {
            return Ok(Arc::new(Rpc::connect(web, target).await?));
        }
        let api = Api::connect(web, settings.state_folder(), target, login == Login::Kept).await?;
        Ok(Arc::new(api))
    }
}
