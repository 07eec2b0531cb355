//! A small server that records each request and lets a test decide its fate.

use std::io::Write;
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::{mem, thread};

use super::{Reply, Request};

/// Gives the reply to a request, or `None` to hang up.
type Handler = Arc<dyn Fn(&Request) -> Option<Reply> + Send + Sync>;

/// A server that listens on a free loopback port for as long as this value lives.
pub struct Proxy {
    /// The port that it listens on.
    pub port: u16,
    shared: Arc<Shared>,
}

/// What a proxy shares with its threads.
struct Shared {
    /// This is `None` once the proxy has been dropped.
    handler: Mutex<Option<Handler>>,
    requests: Mutex<Vec<Request>>,
}

impl Proxy {
    /// Starts a server that hangs up on everything until it is given a handler.
    pub fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let port = listener.local_addr().unwrap().port();
        let shared = Arc::new(Shared {
            handler: Mutex::new(Some(Arc::new(|_| None))),
            requests: Mutex::default(),
        });
        let for_listener = Arc::clone(&shared);
        thread::spawn(move || listen(&listener, &for_listener));
        Self { port, shared }
    }

    /// Replaces the handler, which returns `None` to hang up.
    pub fn handle(&self, handler: impl Fn(&Request) -> Option<Reply> + Send + Sync + 'static) {
        *self.shared.handler.lock().unwrap() = Some(Arc::new(handler));
    }

    /// Returns the requests that have come since this was last called.
    pub fn take_requests(&self) -> Vec<Request> {
        mem::take(&mut self.shared.requests.lock().unwrap())
    }
}

impl Drop for Proxy {
    fn drop(&mut self) {
        *self.shared.handler.lock().unwrap() = None;
        // This wakes the listener, which then sees that there is no handler.
        TcpStream::connect(("127.0.0.1", self.port)).ok();
    }
}

/// Serves each connection on a thread of its own, until the proxy is dropped.
fn listen(listener: &TcpListener, shared: &Arc<Shared>) {
    for stream in listener.incoming().flatten() {
        let Some(handler) = shared.handler.lock().unwrap().clone() else {
            return;
        };
        let shared = Arc::clone(shared);
        thread::spawn(move || serve(stream, &handler, &shared));
    }
}

fn serve(mut stream: TcpStream, handler: &Handler, shared: &Shared) {
    let Some(request) = Request::read(&stream) else {
        return;
    };
    shared.requests.lock().unwrap().push(request.clone());
    if let Some(reply) = handler(&request) {
        // The client may have been killed meanwhile.
        stream.write_all(&reply.0).ok();
    }
}
