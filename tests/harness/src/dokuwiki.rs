//! One running DokuWiki.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{env, fs};

use md5::{Digest, Md5};

use crate::php::Loan;
use crate::{APP_PASSWORD, Operator, Proxy, Reply, Request};

const ENDPOINT: &str = "/lib/exe/xmlrpc.php";
const FOLDERS: &str = "attic cache index locks log media media_attic media_meta meta pages tmp";
const SETTINGS: &str = "<?php
$conf['savedir'] = __DIR__;
$conf['title'] = 'Orchard';
$conf['useacl'] = 1;
$conf['remote'] = 1;
$conf['remoteuser'] = '';
$conf['updatecheck'] = 0;
$conf['dnslookups'] = 0;
";
/// Anyone may edit, so that a write with no account would be noticed. The bot may only read
/// `closed:`, and may not even read `secret:`.
const ACCESS: &str = "* @ALL 16\nclosed:* bot 1\nsecret:* bot 0\n";
/// This is `human:pw`, for Basic authentication.
const HUMANS_LOGIN: &str = "Basic aHVtYW46cHc=";

/// A DokuWiki that lives as long as this value, with the accounts `bot` and `human`.
pub struct DokuWiki {
    /// What the program under test talks to.
    pub proxy: Proxy,
    /// Another user, who goes around the proxy.
    pub human: Human,
}

/// Someone else who uses the wiki.
#[derive(Clone)]
pub struct Human {
    server: Arc<Loan>,
}

impl DokuWiki {
    /// Starts a wiki with these pages. Its code is in `DOKUWIKI_DIR`, or where Debian puts it.
    pub fn with_pages(pages: &[(&str, &str)]) -> Self {
        let code = env::var_os("DOKUWIKI_DIR").unwrap_or("/usr/share/dokuwiki".into());
        let server = Loan::new(Path::new(&code));
        install(server.home());
        let wiki = Self {
            proxy: Proxy::start(),
            human: Human {
                server: Arc::new(server),
            },
        };
        wiki.intercept(|request, human| Some(human.forward(request)));
        for (name, text) in pages {
            wiki.human.save(name, text);
        }
        wiki
    }

    /// Makes an operator whose environment names this wiki and the bot's account.
    pub fn operator(&self, program: &str) -> Operator {
        let site = format!("wikirpc+http://127.0.0.1:{}{ENDPOINT}", self.proxy.port);
        let operator = Operator::new(program)
            .with("RWB_SITE", &site)
            .with("RWB_USERNAME", "Bot")
            .with("RWB_PASSWORD", APP_PASSWORD);
        let pace = "put_throttle = 0\nminthrottle = 0\nretry_wait = 0.05\n";
        operator.write("rwb.toml", pace);
        operator
    }

    /// Has `handler` answer each request.
    pub fn intercept(
        &self,
        handler: impl Fn(&Request, &Human) -> Option<Reply> + Send + Sync + 'static,
    ) {
        let human = self.human.clone();
        self.proxy.handle(move |request| handler(request, &human));
    }

    /// Returns a page's text, if the page exists.
    pub fn text(&self, name: &str) -> Option<String> {
        fs::read_to_string(self.page_file("pages", name, "txt")).ok()
    }

    /// Returns who saved each version of a page, oldest first.
    pub fn authors(&self, name: &str) -> Vec<String> {
        let log = fs::read_to_string(self.page_file("meta", name, "changes")).unwrap();
        let mut authors = Vec::new();
        for line in log.lines() {
            authors.push(line.split('\t').nth(4).unwrap().to_owned());
        }
        authors
    }

    /// Removes the texts of all versions but the current ones, as administrators do to save room.
    pub fn purge_old_versions(&self) {
        let attic = self.home().join("attic");
        fs::remove_dir_all(&attic).unwrap();
        fs::create_dir(attic).unwrap();
    }

    /// Returns how many pages are locked.
    pub fn locks(&self) -> usize {
        let mut count = 0;
        for file in fs::read_dir(self.home().join("locks")).unwrap() {
            if file.unwrap().path().extension() == Some("lock".as_ref()) {
                count += 1;
            }
        }
        count
    }

    fn page_file(&self, folder: &str, name: &str, extension: &str) -> PathBuf {
        let path = name.replace(':', "/");
        self.home().join(format!("{folder}/{path}.{extension}"))
    }

    fn home(&self) -> &Path {
        self.human.server.home()
    }
}

/// Writes the settings and the empty data folders of a wiki.
fn install(home: &Path) {
    for folder in FOLDERS.split(' ') {
        fs::create_dir(home.join(folder)).unwrap();
    }
    let accounts = account("bot", APP_PASSWORD) + &account("human", "pw");
    for (name, text) in [
        ("local.php", SETTINGS),
        ("plugins.local.php", "<?php $plugins['popularity'] = 0;"),
        ("wordblock.local.conf", "forbiddenword\n"),
        ("acl.auth.php", ACCESS),
        ("users.auth.php", &accounts),
    ] {
        fs::write(home.join(name), text).unwrap();
    }
}

/// Returns an account's line of `users.auth.php`.
fn account(name: &str, password: &str) -> String {
    let hash = hex::encode(Md5::digest(password));
    format!("{name}:{hash}:{name}:{name}@example.invalid:user\n")
}

impl Human {
    /// Sends someone else's request on to the wiki.
    pub fn forward(&self, request: &Request) -> Reply {
        self.server.forward(request)
    }

    /// Gives a page this text, or deletes it with the empty one.
    pub fn save(&self, name: &str, text: &str) {
        let text = format!("<string>{}</string>", htmlize::escape_text(text));
        let reply = self.call("wiki.putPage", &[name, &text, &member("sum", "By hand")]);
        assert!(reply.contains("<boolean>1"), "{reply}");
    }

    /// Begins to edit a page.
    pub fn lock(&self, name: &str) {
        let list = format!("<array><data><value>{name}</value></data></array>");
        self.call("dokuwiki.setLocks", &[&member("lock", &list)]);
    }

    fn call(&self, method: &str, values: &[&str]) -> String {
        let values = values.join("</value></param><param><value>");
        let body = format!(
            "<methodCall><methodName>{method}</methodName>\
             <params><param><value>{values}</value></param></params></methodCall>"
        );
        let request = Request::post(ENDPOINT, "text/xml", body)
            .with_header("authorization", HUMANS_LOGIN)
            .with_header("host", "127.0.0.1");
        String::from_utf8_lossy(self.forward(&request).body()).into_owned()
    }
}

/// Returns an XML-RPC structure with one member.
fn member(name: &str, value: &str) -> String {
    format!("<struct><member><name>{name}</name><value>{value}</value></member></struct>")
}
