//! One HTTP exchange, with no knowledge of wikis.

use std::sync::OnceLock;
use std::time::Duration;

use chrono::{DateTime, Utc};
use reqwest::header::{self, HeaderMap};
use reqwest::{Method, RequestBuilder, StatusCode};
use url::Url;

use super::failure::{Delay, Failure};
use crate::{Error, Result};

pub(super) const MOST_REDIRECTS: usize = 5;
const LARGEST_REPLY: usize = 256 << 20;
/// Longer than any gateway waits, so that a write has ended before its loss is looked into.
const READ_TIMEOUT: Duration = Duration::from_secs(150);

/// A client that follows no redirect by itself, and takes its proxy from the environment.
pub(crate) struct Web {
    user_agent: String,
    /// Made for the first request, since loading the system's certificates is most of a short run.
    client: OnceLock<Result<reqwest::Client>>,
}

pub(crate) struct Response {
    pub status: StatusCode,
    pub headers: HeaderMap,
    pub body: Vec<u8>,
}

impl Web {
    /// Wikimedia's policy asks for the operator's own `contact`, and counts requests by it.
    pub fn new(script: &str, contact: Option<&str>) -> Self {
        let contact = contact
            .map(|contact| format!(" ({contact})"))
            .unwrap_or_default();
        let agent = format!(
            "{script}/{version}{contact} rwb/{version}",
            version = env!("CARGO_PKG_VERSION")
        );
        let user_agent =
            percent_encoding::utf8_percent_encode(&agent, percent_encoding::CONTROLS).to_string();
        Self {
            user_agent,
            client: OnceLock::new(),
        }
    }

    pub fn request(&self, method: Method, url: Url) -> Result<RequestBuilder> {
        let client = self
            .client
            .get_or_init(|| client(&self.user_agent))
            .as_ref()
            .map_err(Clone::clone)?;
        Ok(client.request(method, url))
    }

    /// The body at `url` or wherever that leads, with no credentials.
    pub async fn download(&self, url: &str) -> Result<Vec<u8>> {
        let mut url = Url::parse(url)
            .map_err(|error| Error::usage(format!("the URL is not valid: {error}")))?;
        for _ in 0..=MOST_REDIRECTS {
            let response = self.get(&url).await?;
            match response.redirect(&url) {
                Some(moved) => url = moved,
                None if response.status.is_success() => return Ok(response.body),
                None => {
                    return Err(Error::run(format!(
                        "{} answered HTTP {}",
                        url.host_str().unwrap_or_default(),
                        response.status
                    )));
                }
            }
        }
        Err(Error::run("the URL redirects without end"))
    }

    /// With no cookie and no other credentials.
    pub async fn get(&self, url: &Url) -> Result<Response, Failure> {
        exchange(
            self.request(Method::GET, url.clone())?,
            &url[url::Position::BeforeHost..url::Position::AfterPort],
        )
        .await
    }
}

fn client(user_agent: &str) -> Result<reqwest::Client> {
    reqwest::Client::builder()
        .user_agent(user_agent)
        .redirect(reqwest::redirect::Policy::none())
        .connect_timeout(Duration::from_secs(30))
        .read_timeout(READ_TIMEOUT)
        .build()
        .map_err(|error| Error::usage(format!("cannot set up HTTP: {}", innermost_cause(&error))))
}

pub(crate) async fn exchange(request: RequestBuilder, host: &str) -> Result<Response, Failure> {
    let failed = |error: reqwest::Error| {
        let delay = |what| Delay {
            cause: format!("{what} {host}: {}", innermost_cause(&error)),
            asked: None,
        };
        if error.is_connect() {
            Failure::Busy(delay("cannot connect to"))
        } else {
            Failure::Lost(delay("no whole reply from"))
        }
    };
    let mut response = request.send().await.map_err(failed)?;
    let mut body = Vec::new();
    while let Some(chunk) = response.chunk().await.map_err(failed)? {
        if body.len() + chunk.len() > LARGEST_REPLY {
            return Err(Error::run(format!(
                "a reply from {host} is larger than {} MiB",
                LARGEST_REPLY >> 20
            ))
            .into());
        }
        body.extend_from_slice(&chunk);
    }
    Ok(Response {
        status: response.status(),
        headers: std::mem::take(response.headers_mut()),
        body,
    })
}

fn innermost_cause(error: &(dyn std::error::Error + 'static)) -> String {
    std::iter::successors(Some(error), |error| error.source())
        .last()
        .unwrap_or(error)
        .to_string()
}

impl Response {
    /// By the server's clock.
    pub fn time(&self) -> Option<DateTime<Utc>> {
        Some(
            DateTime::parse_from_rfc2822(self.header(header::DATE)?)
                .ok()?
                .to_utc(),
        )
    }

    pub fn redirect(&self, from: &Url) -> Option<Url> {
        from.join(
            self.header(header::LOCATION)
                .filter(|_| self.status.is_redirection())?,
        )
        .ok()
    }

    pub fn header(&self, name: header::HeaderName) -> Option<&str> {
        self.headers.get(name)?.to_str().ok()
    }
}
