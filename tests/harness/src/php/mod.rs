//! A pool of PHP servers, each lent to one wiki at a time.
//!
//! A new server takes about a second to compile MediaWiki, which is longer than most tests need for
//! everything else. So servers are kept for as long as the test process lives.

mod server;

use std::path::Path;
use std::sync::Mutex;

use tempfile::TempDir;

use self::server::Server;
use crate::{Reply, Request};

static IDLE_SERVERS: Mutex<Vec<Server>> = Mutex::new(Vec::new());

/// A server that serves one wiki alone, and that wiki's folder.
///
/// Nothing of an earlier wiki is left in it: PHP's data cache is emptied for each loan, and its
/// opcode cache never holds a file from a wiki's folder.
pub(crate) struct Loan {
    /// This is `None` only while the loan is being dropped.
    server: Option<Server>,
    home: TempDir,
}

impl Loan {
    /// Borrows a server for the code in `root`, and starts one if none is idle.
    pub fn new(root: &Path) -> Self {
        let server = take_idle_server(root).unwrap_or_else(|| Server::start(root));
        let loan = Self {
            home: tempfile::tempdir_in(server.folder()).unwrap(),
            server: Some(server),
        };
        loan.call("lend", loan.home().to_str().unwrap());
        loan
    }

    /// Returns the folder for the wiki's settings and data.
    pub fn home(&self) -> &Path {
        self.home.path()
    }

    /// Sends a request to the wiki as it is.
    pub fn forward(&self, request: &Request) -> Reply {
        request.forward(self.server().port)
    }

    /// Sends a request that is marked as the harness's own.
    pub fn send_as_harness(&self, request: &Request) -> Reply {
        let folder = self.server().folder().to_str().unwrap();
        self.forward(&request.with_header("x-harness-folder", folder))
    }

    /// Calls one of the endpoints that `php/router.php` adds, and returns what it prints.
    pub fn call(&self, endpoint: &str, body: &str) -> String {
        let request = Request::post(&format!("/harness/{endpoint}"), "text/plain", body);
        let reply = self.send_as_harness(&request);
        let printed = String::from_utf8_lossy(reply.body()).into_owned();
        assert_eq!(reply.status(), 200, "{endpoint} {body}: {printed}");
        printed
    }

    fn server(&self) -> &Server {
        self.server.as_ref().unwrap()
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
        // One that has crashed must not fail the next test too.
        if let Some(mut server) = self.server.take()
            && server.is_running()
        {
            IDLE_SERVERS.lock().unwrap().push(server);
        }
    }
}

/// Takes the server for `root` that was used last, since that one has compiled the most.
fn take_idle_server(root: &Path) -> Option<Server> {
    let mut idle = IDLE_SERVERS.lock().unwrap();
    let position = idle.iter().rposition(|server| server.root == root)?;
    Some(idle.remove(position))
}
