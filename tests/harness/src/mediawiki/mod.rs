//! One running MediaWiki.

mod contents;
mod install;
mod look;
mod session;
mod setup;
mod version;

use std::fs;
use std::ops::Deref;
use std::sync::atomic::{AtomicUsize, Ordering};

pub use self::contents::Dump;
pub use self::install::{APP_PASSWORD, BOT};
pub use self::session::Session;
pub use self::setup::Setup;
pub use self::version::Version;
use crate::php::Loan;
use crate::{Proxy, Reply, Request};

/// A MediaWiki that lives as long as this value. It dereferences to the administrator's session.
pub struct Wiki {
    /// What the program under test talks to.
    pub proxy: Proxy,
    /// The content language.
    pub lang: String,
    /// The release of MediaWiki.
    pub version: Version,
    admin: Session,
}

impl Wiki {
    /// Starts an English wiki with these pages.
    pub fn with_pages(pages: &[(&str, &str)]) -> Self {
        let wiki = Self::start(&Setup::default());
        for (title, text) in pages {
            wiki.save(title, text);
        }
        wiki
    }

    /// Starts a wiki that has only its main page.
    pub fn start(setup: &Setup) -> Self {
        let blank = install::blank_database(setup.version);
        let server = Loan::new(&setup.version.folder());
        let database = install::database(server.home());
        fs::create_dir(database.parent().unwrap()).unwrap();
        fs::copy(blank, database).unwrap();

        let proxy = Proxy::start();
        setup.write(server.home(), proxy.port);
        let wiki = Self {
            proxy,
            lang: setup.lang.clone(),
            version: setup.version,
            admin: Session::of_admin(server),
        };
        wiki.behave();
        wiki
    }

    /// Returns the API's address, through the proxy.
    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}/api.php", self.proxy.port)
    }

    /// Has the proxy pass everything on.
    pub fn behave(&self) {
        self.intercept(|request, admin| Some(admin.forward(request)));
    }

    /// Has `handler` answer each request.
    ///
    /// It gets the administrator's session, with which it can forward the request or interfere.
    pub fn intercept(
        &self,
        handler: impl Fn(&Request, &Session) -> Option<Reply> + Send + Sync + 'static,
    ) {
        let admin = self.admin.clone();
        self.proxy.handle(move |request| handler(request, &admin));
    }

    /// Has `handler` answer each request that `matches`, and passes the others on.
    pub fn intercept_each(
        &self,
        matches: impl Fn(&Request) -> bool + Send + Sync + 'static,
        handler: impl Fn(&Request, &Session) -> Option<Reply> + Send + Sync + 'static,
    ) {
        self.intercept(move |request, admin| {
            if matches(request) {
                handler(request, admin)
            } else {
                Some(admin.forward(request))
            }
        });
    }

    /// Has `handler` answer one request that `matches`, after `skipped` others that do.
    pub fn intercept_nth(
        &self,
        skipped: usize,
        matches: impl Fn(&Request) -> bool + Send + Sync + 'static,
        handler: impl Fn(&Request, &Session) -> Option<Reply> + Send + Sync + 'static,
    ) {
        let seen = AtomicUsize::new(0);
        self.intercept_each(
            move |request| matches(request) && seen.fetch_add(1, Ordering::SeqCst) == skipped,
            handler,
        );
    }

    /// Logs in as the bot.
    pub fn bot_session(&self) -> Session {
        self.admin.log_in(&format!("{BOT}@app"), APP_PASSWORD)
    }

    /// Runs one of MediaWiki's maintenance scripts, or one at an absolute path, and returns what it
    /// prints. Starting PHP for it takes longer than a dozen edits.
    pub fn maintain(&self, script: &str, arguments: &[&str]) -> String {
        self.wait_until_idle();
        install::maintain(self.version, self.admin.server.home(), script, arguments)
    }

    /// Waits for a request that a killed run left behind. The server answers one at a time.
    fn wait_until_idle(&self) {
        self.select("SELECT 1");
    }
}

impl Deref for Wiki {
    type Target = Session;

    fn deref(&self) -> &Session {
        &self.admin
    }
}
