//! One running wiki.

use std::collections::BTreeMap;
use std::fs;
use std::io::{BufRead, BufReader};
use std::ops::Deref;
use std::path::PathBuf;
use std::process::{Child, Stdio};
use std::sync::{Arc, Mutex};

use serde_json::Value;
use tempfile::TempDir;
use url::form_urlencoded;

use crate::install::{self, ADMIN_PASSWORD, cache, mediawiki_dir};
use crate::{APP_PASSWORD, BOT, Proxy, Reply, Request};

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
        Self { lang: "en".into(), zone: "UTC".into(), php: String::new() }
    }
}

/// A MediaWiki that lives as long as this value. It dereferences to the administrator's session.
pub struct Wiki {
    /// What the program under test talks to.
    pub proxy: Proxy,
    /// The content language.
    pub lang: String,
    admin: Session,
    server: Child,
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
        fs::copy(install::blank_database(), home.path().join("db/wiki.sqlite")).unwrap();
        install::write_settings(home.path(), proxy.port, setup);
        let code_cache = format!("-dopcache.file_cache={}", cache().display());
        let mut php = install::php(home.path());
        php.args([
            "-dopcache.enable_cli=1",
            "-dapc.enable_cli=1",
            "-dmemory_limit=1G",
            "-dpost_max_size=32M",
            &code_cache,
        ]);
        let mut server =
            php.args(["-S", "127.0.0.1:0", "-t"]).arg(mediawiki_dir()).stderr(Stdio::piped()).spawn().unwrap();
        let mut log = BufReader::new(server.stderr.take().unwrap()).lines().map_while(Result::ok);
        let port =
            log.find_map(|line| line.split_once("(http://127.0.0.1:")?.1.split(')').next()?.parse().ok()).unwrap();
        std::thread::spawn(move || log.count());
        let admin = Session::log_in(port, home.path().into(), "Admin", ADMIN_PASSWORD);
        let wiki = Self { proxy, lang: setup.lang.clone(), admin, server, _home: home };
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
    pub fn intercept(&self, handler: impl Fn(&Request, &Session) -> Option<Reply> + Send + Sync + 'static) {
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
            let is_it = matches(request) && seen.fetch_add(1, std::sync::atomic::Ordering::SeqCst) == skipped;
            if is_it { handler(request, admin) } else { Some(admin.forward(request)) }
        });
    }

    /// A session of the bot's own.
    pub fn bot_session(&self) -> Session {
        Session::log_in(self.port, self.home.clone(), &format!("{BOT}@app"), APP_PASSWORD)
    }
}

impl Deref for Wiki {
    type Target = Session;

    fn deref(&self) -> &Session {
        &self.admin
    }
}

impl Drop for Wiki {
    fn drop(&mut self) {
        self.server.kill().and_then(|()| self.server.wait()).ok();
    }
}

impl Session {
    fn log_in(port: u16, home: PathBuf, user: &str, password: &str) -> Self {
        let session = Self { port, home, cookies: Arc::default(), token: String::new() };
        let token = |kind: &str| {
            let reply = session.query(&[("meta", "tokens"), ("type", kind)]);
            reply["tokens"][format!("{kind}token")].as_str().unwrap().to_owned()
        };
        let reply = session.api(&[
            ("action", "login"),
            ("lgname", user),
            ("lgpassword", password),
            ("lgtoken", &token("login")),
        ]);
        assert_eq!(reply["login"]["result"], "Success", "{reply}");
        Self { token: token("csrf"), ..session }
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
        let fixed = [("format", "json"), ("formatversion", "2"), ("token", &self.token)];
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
        let headers = headers.map(|(name, value)| (name.into(), value.into())).into();
        let reply = self.forward(&Request { method: "POST".into(), path: "/api.php".into(), headers, body });
        let (head, body) = reply.split();
        let cookies =
            head.lines().filter_map(|line| line.strip_prefix("Set-Cookie: ")?.split(';').next()?.split_once('='));
        self.cookies.lock().unwrap().extend(cookies.map(|(name, value)| (name.into(), value.into())));
        let reply: Value = serde_json::from_slice(body)
            .unwrap_or_else(|_| serde_json::json!({"error": String::from_utf8_lossy(body)}));
        assert!(reply.get("error").is_none(), "{:?}: {reply}", parameters.first());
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
        let all_in = |namespace: i32| {
            self.texts(&[("generator", "allpages"), ("gaplimit", "500"), ("gapnamespace", &namespace.to_string())])
        };
        (0..16).flat_map(all_in).collect()
    }

    fn texts(&self, which: &[(&str, &str)]) -> BTreeMap<String, String> {
        let reply = self.query(&[which, &[("prop", "revisions"), ("rvprop", "content"), ("rvslots", "main")]].concat());
        let text = |page: &Value| {
            Some((page["title"].as_str()?.into(), page["revisions"][0]["slots"]["main"]["content"].as_str()?.into()))
        };
        reply["pages"].as_array().into_iter().flatten().filter_map(text).collect()
    }

    /// A user's edits that still exist, newest first.
    pub fn edits_by(&self, user: &str) -> Vec<Value> {
        self.query(&[("list", "usercontribs"), ("ucuser", user), ("uclimit", "max")])["usercontribs"]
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
