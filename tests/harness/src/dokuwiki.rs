//! One running DokuWiki.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

use crate::server::Server;
use crate::{APP_PASSWORD, Operator, Proxy, Reply, Request};

const FOLDERS: &str = "attic cache index locks log media media_attic media_meta meta pages tmp";
/// `human:pw`, for Basic authentication.
const HUMAN: &str = "Basic aHVtYW46cHc=";
/// Anyone may edit, so that a write with no account would be noticed. The bot may only read `closed:`.
const ACCESS: &str = "* @ALL 16\nclosed:* bot 1\nsecret:* bot 0\n";

/// A DokuWiki that lives as long as this value, with the accounts `bot` and `human`.
pub struct DokuWiki {
    /// What the program under test talks to.
    pub proxy: Proxy,
    /// Goes around the proxy.
    pub human: Human,
    home: TempDir,
    _server: Server,
}

/// Someone else who uses the wiki.
#[derive(Clone, Copy)]
pub struct Human(u16);

impl DokuWiki {
    /// One with these pages. Its code is in `DOKUWIKI_DIR`, or where Debian puts it.
    pub fn with_pages(pages: &[(&str, &str)]) -> Self {
        let (home, proxy) = (tempfile::tempdir().unwrap(), Proxy::start());
        let (folder, write) = (home.path().display(), |name: &str, text: String| {
            fs::write(home.path().join(name), text).unwrap()
        });
        FOLDERS
            .split(' ')
            .for_each(|name| fs::create_dir(home.path().join(name)).unwrap());
        let settings = "'title' => 'Orchard', 'useacl' => 1, 'remote' => 1, 'remoteuser' => '', 'updatecheck' => 0, 'dnslookups' => 0";
        write(
            "local.php",
            format!("<?php $conf = ['savedir' => '{folder}', {settings}] + $conf;"),
        );
        write(
            "first.php",
            format!("<?php define('DOKU_CONF', '{folder}/');"),
        );
        write(
            "plugins.local.php",
            "<?php $plugins['popularity'] = 0;".into(),
        );
        write("wordblock.local.conf", "forbiddenword\n".into());
        write("acl.auth.php", ACCESS.into());
        let user = |name: &str, password: &str| {
            let hash = Command::new("php")
                .args(["-r", "echo md5($argv[1]);", password])
                .output()
                .unwrap()
                .stdout;
            format!(
                "{name}:{}:{name}:{name}@example.invalid:user\n",
                String::from_utf8(hash).unwrap()
            )
        };
        write(
            "users.auth.php",
            user("bot", APP_PASSWORD) + &user("human", "pw"),
        );
        let mut php = Command::new("php");
        php.args([
            format!("-dauto_prepend_file={folder}/first.php"),
            format!("-dsession.save_path={folder}/tmp"),
        ]);
        let server = Server::start(
            php,
            &std::env::var_os("DOKUWIKI_DIR").map_or("/usr/share/dokuwiki".into(), PathBuf::from),
        );
        let wiki = Self {
            proxy,
            human: Human(server.port),
            home,
            _server: server,
        };
        wiki.intercept(|request, human| Some(human.forward(request)));
        for (name, text) in pages {
            wiki.human.save(name, text);
        }
        wiki
    }

    /// An operator whose environment names this wiki and the bot's account.
    pub fn operator(&self, program: &str) -> Operator {
        let operator = Operator::new(program)
            .with("RWB_USERNAME", "Bot")
            .with("RWB_PASSWORD", APP_PASSWORD);
        operator.write(
            "rwb.toml",
            "put_throttle = 0\nminthrottle = 0\nretry_wait = 0.05\n",
        );
        operator.with(
            "RWB_SITE",
            &format!(
                "wikirpc+http://127.0.0.1:{}/lib/exe/xmlrpc.php",
                self.proxy.port
            ),
        )
    }

    /// Has `handler` answer each request.
    pub fn intercept(
        &self,
        handler: impl Fn(&Request, Human) -> Option<Reply> + Send + Sync + 'static,
    ) {
        let human = self.human;
        self.proxy.handle(move |request| handler(request, human));
    }

    /// A page's text, if it exists.
    pub fn text(&self, name: &str) -> Option<String> {
        fs::read_to_string(
            self.home
                .path()
                .join(format!("pages/{}.txt", name.replace(':', "/"))),
        )
        .ok()
    }

    /// Who saved each version of a page, oldest first.
    pub fn authors(&self, name: &str) -> Vec<String> {
        let log = fs::read_to_string(
            self.home
                .path()
                .join(format!("meta/{}.changes", name.replace(':', "/"))),
        )
        .unwrap();
        log.lines()
            .map(|line| line.split('\t').nth(4).unwrap().to_owned())
            .collect()
    }

    /// Removes the texts of all versions but the current ones, as administrators do to save room.
    pub fn purge_old_versions(&self) {
        let attic = self.home.path().join("attic");
        fs::remove_dir_all(&attic)
            .and_then(|()| fs::create_dir(attic))
            .unwrap();
    }

    /// How many pages are locked.
    pub fn locks(&self) -> usize {
        let files = fs::read_dir(self.home.path().join("locks"))
            .unwrap()
            .flatten();
        files
            .filter(|file| {
                file.path()
                    .extension()
                    .is_some_and(|ending| ending == "lock")
            })
            .count()
    }
}

impl Human {
    /// Sends someone else's request on to the wiki.
    pub fn forward(self, request: &Request) -> Reply {
        request.forward(self.0)
    }

    /// Gives a page this text, or deletes it with the empty one.
    pub fn save(self, name: &str, text: &str) {
        let how = "<struct><member><name>sum</name><value>By hand</value></member></struct>";
        let reply = self.call(
            "wiki.putPage",
            &[
                name,
                &format!("<string>{}</string>", htmlize::escape_text(text)),
                how,
            ],
        );
        assert!(reply.contains("<boolean>1"), "{reply}");
    }

    /// Begins to edit a page.
    pub fn lock(self, name: &str) {
        let list = format!("<array><data><value>{name}</value></data></array>");
        self.call(
            "dokuwiki.setLocks",
            &[&format!(
                "<struct><member><name>lock</name><value>{list}</value></member></struct>"
            )],
        );
    }

    fn call(self, method: &str, values: &[&str]) -> String {
        let parameters: Vec<String> = values
            .iter()
            .map(|value| format!("<param><value>{value}</value></param>"))
            .collect();
        let body = format!(
            "<methodCall><methodName>{method}</methodName><params>{}</params></methodCall>",
            parameters.concat()
        );
        let headers = [
            ("authorization", HUMAN),
            ("content-type", "text/xml"),
            ("host", "127.0.0.1"),
        ];
        let headers = headers
            .map(|(name, value)| (name.into(), value.into()))
            .into();
        let request = Request {
            method: "POST".into(),
            path: "/lib/exe/xmlrpc.php".into(),
            headers,
            body: body.into(),
        };
        String::from_utf8_lossy(&self.forward(&request).0).into_owned()
    }
}
