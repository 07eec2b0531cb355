//! A small HTTP server that records each request and lets a test decide its fate.

use std::collections::BTreeMap;
use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread;

use url::form_urlencoded;

/// A request as it arrived.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// `GET` or `POST`.
    pub method: String,
    /// With its query.
    pub path: String,
    /// By lower-case name.
    pub headers: BTreeMap<String, String>,
    /// Form-encoded.
    pub body: Vec<u8>,
}

/// A reply, as the bytes to send.
pub struct Reply(pub Vec<u8>);

/// Gives the reply to a request, or `None` to hang up.
type Handler = Arc<dyn Fn(&Request) -> Option<Reply> + Send + Sync>;

/// Listens on a free loopback port.
pub struct Proxy {
    /// Where it listens.
    pub port: u16,
    handler: Arc<Mutex<Handler>>,
    requests: Arc<Mutex<Vec<Request>>>,
}

impl Request {
    /// The parameters of the query and of the body.
    pub fn parameters(&self) -> Vec<(String, String)> {
        let query = self.path.split_once('?').unwrap_or_default().1;
        form_urlencoded::parse(query.as_bytes())
            .chain(form_urlencoded::parse(&self.body))
            .map(|(k, v)| (k.into(), v.into()))
            .collect()
    }

    /// One parameter's value, or the empty text.
    pub fn get(&self, name: &str) -> String {
        self.parameters()
            .into_iter()
            .find(|(given, _)| given == name)
            .unwrap_or_default()
            .1
    }

    /// The method that it calls, if it is XML-RPC.
    pub fn rpc_method(&self) -> &str {
        let body = str::from_utf8(&self.body).unwrap_or_default();
        body.split_once("<methodName>")
            .and_then(|(_, rest)| rest.split('<').next())
            .unwrap_or_default()
    }

    /// Whether it changes the wiki.
    pub fn is_write(&self) -> bool {
        !matches!(
            self.get("action").as_str(),
            "query" | "parse" | "login" | "compare" | ""
        )
    }

    /// Sends it to the server on `port`.
    pub fn forward(&self, port: u16) -> Reply {
        let own = ["connection", "content-length"];
        let headers = self
            .headers
            .iter()
            .filter(|(name, _)| !own.contains(&name.as_str()));
        let headers: Vec<String> = headers
            .map(|(name, value)| format!("{name}: {value}\r\n"))
            .collect();
        let head = format!(
            "{} {} HTTP/1.0\r\n{}content-length: {}\r\n\r\n",
            self.method,
            self.path,
            headers.concat(),
            self.body.len()
        );
        let (mut stream, mut reply) =
            (TcpStream::connect(("127.0.0.1", port)).unwrap(), Vec::new());
        stream
            .write_all(&[head.as_bytes(), &self.body].concat())
            .unwrap();
        stream.read_to_end(&mut reply).unwrap();
        Reply(reply)
    }

    fn read(stream: &mut TcpStream) -> Option<Self> {
        let (mut bytes, mut chunk) = (Vec::new(), [0; 8192]);
        loop {
            let length = stream.read(&mut chunk).ok().filter(|&length| length > 0)?;
            bytes.extend(&chunk[..length]);
            let mut headers = [httparse::EMPTY_HEADER; 32];
            let mut head = httparse::Request::new(&mut headers);
            let httparse::Status::Complete(end) = head.parse(&bytes).ok()? else {
                continue;
            };
            let pair = |header: &httparse::Header<'_>| {
                (
                    header.name.to_lowercase(),
                    String::from_utf8_lossy(header.value).into(),
                )
            };
            let headers: BTreeMap<String, String> = head.headers.iter().map(pair).collect();
            let mut body = bytes[end..].to_vec();
            let length: usize = headers
                .get("content-length")
                .map_or(Some(0), |length| length.parse().ok())?;
            stream
                .take((length - body.len()) as u64)
                .read_to_end(&mut body)
                .ok()?;
            return (body.len() == length).then_some(Self {
                method: head.method?.into(),
                path: head.path?.into(),
                headers,
                body,
            });
        }
    }
}

impl Reply {
    /// A reply of our own making. `headers` are whole lines.
    pub fn new(status: u16, headers: &[&str], body: impl AsRef<[u8]>) -> Self {
        let lines = [
            &[format!("HTTP/1.0 {status} Injected").as_str()],
            headers,
            &["", ""],
        ]
        .concat()
        .join("\r\n");
        Self([lines.as_bytes(), body.as_ref()].concat())
    }

    /// An error of the Action API.
    pub fn api_error(code: &str) -> Self {
        Self::new(
            200,
            &["Retry-After: 0.05"],
            serde_json::json!({"errors": [{"code": code, "text": "Injected."}]}).to_string(),
        )
    }

    /// The status line with the headers, and the body.
    pub fn split(&self) -> (&str, &[u8]) {
        let end = self
            .0
            .windows(4)
            .position(|bytes| bytes == b"\r\n\r\n")
            .unwrap();
        (str::from_utf8(&self.0[..end]).unwrap(), &self.0[end + 4..])
    }
}

impl Proxy {
    /// Starts a server that hangs up on everything until it is given a handler.
    pub fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let hang_up: Handler = Arc::new(|_| None);
        let proxy = Self {
            port: listener.local_addr().unwrap().port(),
            handler: Arc::new(hang_up.into()),
            requests: Arc::default(),
        };
        let (handler, requests) = (Arc::downgrade(&proxy.handler), proxy.requests.clone());
        thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let Some(handler) = handler.upgrade() else {
                    return;
                };
                let (handler, requests) = (handler.lock().unwrap().clone(), requests.clone());
                thread::spawn(move || {
                    let request = Request::read(&mut stream)?;
                    requests.lock().unwrap().push(request.clone());
                    stream.write_all(&handler(&request)?.0).ok()
                });
            }
        });
        proxy
    }

    /// Replaces the handler, which returns `None` to hang up.
    pub fn handle(&self, handler: impl Fn(&Request) -> Option<Reply> + Send + Sync + 'static) {
        *self.handler.lock().unwrap() = Arc::new(handler);
    }

    /// The requests since this was last called.
    pub fn take_requests(&self) -> Vec<Request> {
        std::mem::take(&mut self.requests.lock().unwrap())
    }
}

impl Drop for Proxy {
    /// Wakes the listener, so that it sees that nobody owns it.
    fn drop(&mut self) {
        let hang_up: Handler = Arc::new(|_| None);
        self.handler = Arc::new(hang_up.into());
        TcpStream::connect(("127.0.0.1", self.port)).ok();
    }
}
