//! Requests: reading one, looking into it and sending it on.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;

use url::form_urlencoded;

use super::{Reply, multipart};

/// The headers that describe one connection, and so are not sent on.
const HOP_HEADERS: [&str; 3] = ["connection", "content-length", "transfer-encoding"];
/// The API's actions that change nothing. A request that is not for the API has no action.
const READS: [&str; 5] = ["query", "parse", "login", "compare", ""];

/// A request as it arrived.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// The method, such as `GET`.
    pub method: String,
    /// The path with its query.
    pub path: String,
    /// The headers, by their names in lower case.
    pub headers: BTreeMap<String, String>,
    /// The body, in one piece even if it was sent in chunks.
    pub body: Vec<u8>,
}

impl Request {
    /// Makes a `POST` request.
    pub fn post(path: &str, content_type: &str, body: impl Into<Vec<u8>>) -> Self {
        let request = Self {
            method: "POST".into(),
            path: path.into(),
            headers: BTreeMap::new(),
            body: body.into(),
        };
        request
            .with_header("content-type", content_type)
            .with_header("user-agent", "harness")
    }

    /// Returns the same request with this header, whose name must be in lower case.
    #[must_use]
    pub fn with_header(&self, name: &str, value: &str) -> Self {
        let mut request = self.clone();
        request.headers.insert(name.into(), value.into());
        request
    }

    /// Returns a header's value, or the empty text.
    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", String::as_str)
    }

    /// Returns the parameters of the query and of the form in the body.
    pub fn parameters(&self) -> Vec<(String, String)> {
        let mut parameters = Vec::new();
        if let Some((_, query)) = self.path.split_once('?') {
            parameters.extend(form_urlencoded::parse(query.as_bytes()).into_owned());
        }
        match multipart::boundary(self.header("content-type")) {
            Some(boundary) => parameters.extend(multipart::fields(&self.body, boundary)),
            None => parameters.extend(form_urlencoded::parse(&self.body).into_owned()),
        }
        parameters
    }

    /// Returns one parameter's value, or the empty text.
    pub fn get(&self, name: &str) -> String {
        for (found, value) in self.parameters() {
            if found == name {
                return value;
            }
        }
        String::new()
    }

    /// Returns the method that an XML-RPC request calls, or the empty text.
    pub fn rpc_method(&self) -> &str {
        let body = str::from_utf8(&self.body).unwrap_or_default();
        match body.split_once("<methodName>") {
            Some((_, rest)) => rest.split('<').next().unwrap(),
            None => "",
        }
    }

    /// Returns whether the request changes a MediaWiki.
    pub fn is_write(&self) -> bool {
        !READS.contains(&self.get("action").as_str())
    }

    /// Sends the request to the server on `port`.
    ///
    /// This reads until the server hangs up, by when MediaWiki has done its deferred updates too.
    pub fn forward(&self, port: u16) -> Reply {
        let mut message = Vec::new();
        write!(message, "{} {} HTTP/1.0\r\n", self.method, self.path).unwrap();
        for (name, value) in &self.headers {
            if !HOP_HEADERS.contains(&name.as_str()) {
                write!(message, "{name}: {value}\r\n").unwrap();
            }
        }
        write!(message, "content-length: {}\r\n\r\n", self.body.len()).unwrap();
        message.extend(&self.body);

        let mut stream = TcpStream::connect(("127.0.0.1", port)).unwrap();
        stream.write_all(&message).unwrap();
        let mut reply = Vec::new();
        stream.read_to_end(&mut reply).unwrap();
        Reply(reply)
    }

    /// Reads a request, or returns `None` if the client hangs up before its end.
    pub(super) fn read(stream: &TcpStream) -> Option<Self> {
        let mut reader = BufReader::new(stream);
        let mut request = Self::read_head(&mut reader)?;
        if request.header("transfer-encoding") == "chunked" {
            request.body = read_chunks(&mut reader)?;
        } else if let Some(length) = request.headers.get("content-length") {
            request.body = read_bytes(&mut reader, length.parse().ok()?)?;
        }
        Some(request)
    }

    fn read_head(reader: &mut impl BufRead) -> Option<Self> {
        let bytes = read_to_empty_line(reader)?;
        let mut room = [httparse::EMPTY_HEADER; 32];
        let mut head = httparse::Request::new(&mut room);
        head.parse(bytes.as_bytes()).ok()?;
        let mut headers = BTreeMap::new();
        for header in head.headers.iter() {
            let value = String::from_utf8_lossy(header.value);
            headers.insert(header.name.to_lowercase(), value.into_owned());
        }
        Some(Self {
            method: head.method?.into(),
            path: head.path?.into(),
            headers,
            body: Vec::new(),
        })
    }
}

/// Reads a body in the chunked transfer encoding.
fn read_chunks(reader: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut body = Vec::new();
    loop {
        let line = read_line(reader)?;
        let httparse::Status::Complete((_, length)) =
            httparse::parse_chunk_size(line.as_bytes()).ok()?
        else {
            return None;
        };
        if length == 0 {
            read_to_empty_line(reader)?;
            return Some(body);
        }
        body.extend(read_bytes(reader, length.try_into().ok()?)?);
        read_line(reader)?;
    }
}

fn read_to_empty_line(reader: &mut impl BufRead) -> Option<String> {
    let mut lines = String::new();
    loop {
        let line = read_line(reader)?;
        lines.push_str(&line);
        if line == "\r\n" {
            return Some(lines);
        }
    }
}

fn read_line(reader: &mut impl BufRead) -> Option<String> {
    let mut line = String::new();
    match reader.read_line(&mut line) {
        Ok(0) | Err(_) => None,
        Ok(_) => Some(line),
    }
}

fn read_bytes(reader: &mut impl Read, length: usize) -> Option<Vec<u8>> {
    let mut bytes = vec![0; length];
    reader.read_exact(&mut bytes).ok()?;
    Some(bytes)
}
