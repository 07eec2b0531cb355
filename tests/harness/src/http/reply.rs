//! Replies, from a wiki or of a test's own making.

use serde_json::json;

use super::split_head;

/// A reply, as the bytes to send.
#[derive(Clone)]
pub struct Reply(pub Vec<u8>);

impl Reply {
    /// The header with which an injected failure asks the client to wait only a moment.
    pub(crate) const RETRY_SOON: &str = "Retry-After: 0.05";

    /// Makes a reply. `headers` are whole lines.
    pub fn new(status: u16, headers: &[&str], body: impl AsRef<[u8]>) -> Self {
        let mut head = format!("HTTP/1.0 {status} Injected\r\n");
        for header in headers {
            head.push_str(header);
            head.push_str("\r\n");
        }
        head.push_str("\r\n");
        Self([head.as_bytes(), body.as_ref()].concat())
    }

    /// Makes an error of the Action API.
    pub fn api_error(code: &str) -> Self {
        let body = json!({"errors": [{"code": code, "text": "Injected."}]});
        Self::new(200, &[Self::RETRY_SOON], body.to_string())
    }

    /// Returns the status line and the headers.
    pub fn head(&self) -> &str {
        self.split().0
    }

    /// Returns what follows the headers.
    pub fn body(&self) -> &[u8] {
        self.split().1
    }

    /// Returns the status code.
    pub fn status(&self) -> u16 {
        self.head().split(' ').nth(1).unwrap().parse().unwrap()
    }

    fn split(&self) -> (&str, &[u8]) {
        split_head(&self.0).expect("the server hung up without a reply")
    }
}
