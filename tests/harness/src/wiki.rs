//! One running wiki.

use std::collections::BTreeMap;
use std::fs;
use std::ops::Deref;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use serde_json::Value;
use tempfile::TempDir;
use url::form_urlencoded;

use crate::install::{self, ADMIN_PASSWORD, mediawiki_dir};
use crate::server::Server;
use crate::{APP_PASSWORD, BOT, Proxy, Reply, Request};

const PAGES_AT_ONCE: usize = 200;

/// How a wiki differs from the usual one.
#[derive(Clone, Debug, serde::Deserialize)]
#[serde(default)]
pub struct Setup {
    /// The content language.
    pub lang: String,
    /// The time zone.
    pub zone: String,
    /// More lines for `LocalSettings.php`.
    pub php: String,
}

impl Default for Setup {
    fn default() -> Self {
        Self {
            lang: "en".into(),
            zone: "UTC".into(),
            php: String::new(),
        }
    }
}

/// A MediaWiki that lives as long as this value. It dereferences to the administrator's session.
pub struct Wiki {
    /// What the program under test talks to.
    pub proxy: Proxy,
    /// The content language.
    pub lang: String,
    admin: Session,
    _server: Server,
    _home: TempDir,
}

/// A logged-in client that goes around the proxy.
#[derive(Clone)]
pub struct Session {
    port: u16,
    home: PathBuf,
    cookies: Arc<Mutex<BTreeMap<String, String>>>,
    token: String,
}

impl Wiki {
    /// An English wiki with these pages.
    pub fn with_pages(pages: &[(&str, &str)]) -> Self {
        let wiki = Self::start(&Setup::default());
        for (title, text) in pages {
            wiki.save(title, text);
        }
        wiki
    }

    /// A wiki with only its main page.
    pub fn start(setup: &Setup) -> Self {
        let (home, proxy) = (tempfile::tempdir().unwrap(), Proxy::start());
        fs::create_dir(home.path().join("db")).unwrap();
        fs::copy(
            install::blank_database(),
            home.path().join("db/wiki.sqlite"),
        )
        .unwrap();
        install::write_settings(home.path(), proxy.port, setup);
        let server = Server::start(install::php(home.path()), &mediawiki_dir());
        let admin = Session::log_in(server.port, home.path().into(), "Admin", ADMIN_PASSWORD);
        let wiki = Self {
            proxy,
            lang: setup.lang.clone(),
            admin,
            _server: server,
            _home: home,
        };
        wiki.behave();
        wiki
    }

    /// The API's address, through the proxy.
    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}/api.php", self.proxy.port)
    }

    /// Has the proxy pass everything on.
    pub fn behave(&self) {
        self.intercept(|request, admin| Some(admin.forward(request)));
    }

    /// Has `handler` answer each request, with the administrator's session to forward it or to interfere.
    pub fn intercept(
        &self,
        handler: impl Fn(&Request, &Session) -> Option<Reply> + Send + Sync + 'static,
    ) {
        let admin = self.admin.clone();
        self.proxy.handle(move |request| handler(request, &admin));
    }

    /// Has `handler` answer the request number `skipped + 1` of those that `matches`, and passes the others on.
    pub fn intercept_nth(
        &self,
        skipped: usize,
        matches: impl Fn(&Request) -> bool + Send + Sync + 'static,
        handler: impl Fn(&Request, &Session) -> Option<Reply> + Send + Sync + 'static,
    ) {
        let seen = std::sync::atomic::AtomicUsize::new(0);
        self.intercept(move |request, admin| {
            let is_it = matches(request)
                && seen.fetch_add(1, std::sync::atomic::Ordering::SeqCst) == skipped;
            if is_it {
                handler(request, admin)
            } else {
                Some(admin.forward(request))
            }
        });
    }

    /// A session of the bot's own.
    pub fn bot_session(&self) -> Session {
        Session::log_in(
            self.port,
            self.home.clone(),
            &format!("{BOT}@app"),
            APP_PASSWORD,
        )
    }
}

impl Deref for Wiki {
    type Target = Session;

    fn deref(&self) -> &Session {
        &self.admin
    }
}

impl Session {
    fn log_in(port: u16, home: PathBuf, user: &str, password: &str) -> Self {
        let session = Self {
            port,
            home,
            cookies: Arc::default(),
            token: String::new(),
        };
        let token = |kind: &str| {
            let reply = session.query(&[("meta", "tokens"), ("type", kind)]);
            reply["tokens"][format!("{kind}token")]
                .as_str()
                .unwrap()
                .to_owned()
        };
        let reply = session.api(&[
            ("action", "login"),
            ("lgname", user),
            ("lgpassword", password),
            ("lgtoken", &token("login")),
        ]);
        assert_eq!(reply["login"]["result"], "Success", "{reply}");
        Self {
            token: token("csrf"),
            ..session
        }
    }

    /// Sends someone else's request on to the wiki.
    pub fn forward(&self, request: &Request) -> Reply {
        request.forward(self.port)
    }

    /// The `Cookie` header of this session.
    pub fn cookie(&self) -> String {
        self.cookies
            .lock()
            .unwrap()
            .iter()
            .map(|(name, value)| format!("{name}={value}"))
            .collect::<Vec<_>>()
            .join("; ")
    }

    /// Calls the API, and panics on an error.
    pub fn api(&self, parameters: &[(&str, &str)]) -> Value {
        let fixed = [
            ("format", "json"),
            ("formatversion", "2"),
            ("token", &self.token),
        ];
        let body = form_urlencoded::Serializer::new(String::new())
            .extend_pairs(fixed)
            .extend_pairs(parameters)
            .finish()
            .into();
        let headers = [
            ("content-type", "application/x-www-form-urlencoded"),
            ("user-agent", "harness"),
            ("cookie", &self.cookie()),
        ];
        let headers = headers
            .map(|(name, value)| (name.into(), value.into()))
            .into();
        let reply = self.forward(&Request {
            method: "POST".into(),
            path: "/api.php".into(),
            headers,
            body,
        });
        let (head, body) = reply.split();
        let cookies = head.lines().filter_map(|line| {
            line.strip_prefix("Set-Cookie: ")?
                .split(';')
                .next()?
                .split_once('=')
        });
        self.cookies
            .lock()
            .unwrap()
            .extend(cookies.map(|(name, value)| (name.into(), value.into())));
        let reply: Value = serde_json::from_slice(body)
            .unwrap_or_else(|_| serde_json::json!({"error": String::from_utf8_lossy(body)}));
        assert!(
            reply.get("error").is_none(),
            "{:?}: {reply}",
            parameters.first()
        );
        reply
    }

    /// The `query` part of the answer to a query.
    pub fn query(&self, parameters: &[(&str, &str)]) -> Value {
        self.api(&[&[("action", "query")], parameters].concat())["query"].take()
    }

    /// Edits a page with these parameters.
    pub fn edit(&self, title: &str, how: &[(&str, &str)]) {
        let reply = self.api(&[&[("action", "edit"), ("title", title)], how].concat());
        assert_eq!(reply["edit"]["result"], "Success", "{reply}");
    }

    /// Gives a page this text.
    pub fn save(&self, title: &str, text: &str) {
        self.edit(title, &[("text", text)]);
    }

    /// A page's text, if it exists.
    pub fn text(&self, title: &str) -> Option<String> {
        self.texts(&[("titles", title)]).into_values().next()
    }

    /// Every page's text, by its full title.
    pub fn pages(&self) -> BTreeMap<String, String> {
        let mut pages = BTreeMap::new();
        // By their numbers, since lists of pages take a request for each namespace.
        for first in (1..).step_by(PAGES_AT_ONCE) {
            let ids: Vec<String> = (first..first + PAGES_AT_ONCE)
                .map(|id| id.to_string())
                .collect();
            let found = self.texts(&[("pageids", &ids.join("|"))]);
            let may_be_more = found.len() > PAGES_AT_ONCE / 4;
            pages.extend(found);
            if !may_be_more {
                break;
            }
        }
        pages
    }

    fn texts(&self, which: &[(&str, &str)]) -> BTreeMap<String, String> {
        let reply = self.query(
            &[
                which,
                &[
                    ("prop", "revisions"),
                    ("rvprop", "content"),
                    ("rvslots", "main"),
                ],
            ]
            .concat(),
        );
        let text = |page: &Value| {
            Some((
                page["title"].as_str()?.into(),
                page["revisions"][0]["slots"]["main"]["content"]
                    .as_str()?
                    .into(),
            ))
        };
        reply["pages"]
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(text)
            .collect()
    }

    /// A user's edits that still exist, newest first.
    pub fn edits_by(&self, user: &str) -> Vec<Value> {
        self.query(&[
            ("list", "usercontribs"),
            ("ucuser", user),
            ("uclimit", "max"),
        ])["usercontribs"]
            .as_array()
            .unwrap()
            .clone()
    }

    /// Runs a statement on the database.
    pub fn sql(&self, statement: &str) {
        // The one PHP worker has finished its deferred updates once it answers.
        self.query(&[]);
        install::sql(&self.home, statement);
    }

    /// Runs one of MediaWiki's maintenance scripts, or one at an absolute path, and gives its output.
    pub fn maintain(&self, script: &str, arguments: &[&str]) -> String {
        self.query(&[]);
        install::maintain(&self.home, script, arguments)
    }
}
