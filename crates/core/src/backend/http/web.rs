//! The one HTTP client, with no knowledge of wikis.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use chrono::{DateTime, Utc};
use futures::FutureExt;
use reqwest::header::{self, HeaderMap};
use reqwest::{ClientBuilder, Method, RequestBuilder, StatusCode};
use url::{Position, Url};

use super::failure::{Delay, Failure};
use super::host::Host;
use crate::clock::Clock;
use crate::error::{Error, Result};
use crate::interrupt::Interrupt;
use crate::settings::{Pace, Settings};

pub(super) const MOST_REDIRECTS: usize = 5;
const LARGEST_REPLY: usize = 256 << 20;
const CONNECT_TIMEOUT: Duration = Duration::from_secs(30);
/// Longer than any gateway waits, so that a write has ended before its loss is looked into.
const READ_TIMEOUT: Duration = Duration::from_secs(150);

/// A job's client. It follows no redirect by itself, and takes its proxy from the environment.
pub(crate) struct Web {
    script: String,
    /// How the operator can be reached. Wikimedia's policy asks for it, and counts requests by it.
    contact: OnceLock<String>,
    /// Made for the first request, since loading the system's certificates is most of a short run.
    client: OnceLock<Result<Client>>,
    pace: Pace,
    clock: Clock,
    interrupt: Interrupt,
    hosts: Mutex<HashMap<String, Arc<Host>>>,
}

/// What sends a job's requests, and whether it can send them over TLS.
#[derive(Clone)]
struct Client {
    inner: reqwest::Client,
    /// Whether the system has CA certificates. Without them, no server can be trusted over TLS.
    has_certificates: bool,
}

/// A whole reply.
pub(crate) struct Response {
    pub status: StatusCode,
    pub headers: HeaderMap,
    pub body: Vec<u8>,
}

impl Web {
    pub fn new(settings: &Settings) -> Result<Self> {
        let web = Self {
            script: settings.script.clone(),
            contact: OnceLock::new(),
            client: OnceLock::new(),
            pace: settings.pace()?,
            clock: settings.clock.clone(),
            interrupt: settings.interrupt.clone(),
            hosts: Mutex::default(),
        };
        if let Some(contact) = settings.contact() {
            web.offer_contact(contact.to_owned());
        }
        Ok(web)
    }

    /// Names `contact` in every request from now on, unless there is one already.
    pub fn offer_contact(&self, contact: String) {
        self.contact.get_or_init(|| contact);
    }

    pub fn has_contact(&self) -> bool {
        self.contact.get().is_some()
    }

    /// The pace of the server that `url` is on.
    pub fn host(&self, url: &Url) -> Arc<Host> {
        let mut hosts = self.hosts.lock().unwrap_or_else(PoisonError::into_inner);
        let host = hosts.entry(host_name(url).to_owned()).or_insert_with(|| {
            Arc::new(Host::new(
                self.pace,
                self.clock.clone(),
                self.interrupt.clone(),
            ))
        });
        host.clone()
    }

    /// A request that has its user agent and nothing else.
    pub fn request(&self, method: Method, url: Url) -> Result<RequestBuilder> {
        let client = self.client.get_or_init(Client::new).clone()?;
        if url.scheme() == "https" && !client.has_certificates {
            return Err(Error::usage(format!(
                "cannot reach {} over HTTPS: this machine has no CA certificates; install them \
                 (the package is often called ca-certificates), or set SSL_CERT_FILE",
                host_name(&url)
            )));
        }
        Ok(client
            .inner
            .request(method, url)
            .header(header::USER_AGENT, self.user_agent()))
    }

    /// Reads `url` with no cookie and no other credentials, and tries again while that may help.
    pub async fn get(&self, url: &Url) -> Result<Response, Failure> {
        self.persist(url, &|| self.request(Method::GET, url.clone()))
            .await
    }

    /// Sends the request to `url` that `build` makes, and again while that may help.
    pub(super) async fn persist(
        &self,
        url: &Url,
        build: &(dyn Fn() -> Result<RequestBuilder> + Sync),
    ) -> Result<Response, Failure> {
        let host = self.host(url);
        let attempt = || {
            let sending = async {
                host.take_turn().await;
                exchange(build()?, url, &host).await
            };
            sending.boxed()
        };
        host.persist(attempt).await
    }

    fn user_agent(&self) -> String {
        let version = env!("CARGO_PKG_VERSION");
        let script = &self.script;
        let agent = match self.contact.get() {
            Some(contact) => format!("{script}/{version} ({contact}) rwb/{version}"),
            None => format!("{script}/{version} rwb/{version}"),
        };
        percent_encoding::utf8_percent_encode(&agent, percent_encoding::CONTROLS).to_string()
    }
}

impl Client {
    fn new() -> Result<Self> {
        if let Ok(inner) = client_builder().build() {
            return Ok(Self {
                inner,
                has_certificates: true,
            });
        }
        // If a client that trusts no certificate can be built, the system's were what was lacking.
        // It still does for plain HTTP.
        match client_builder().tls_certs_only([]).build() {
            Ok(inner) => Ok(Self {
                inner,
                has_certificates: false,
            }),
            Err(error) => {
                let cause = innermost_cause(&error);
                Err(Error::usage(format!("cannot set up HTTP: {cause}")))
            }
        }
    }
}

#[expect(
    deprecated,
    reason = "ring lacks post-quantum key exchange, and builds much faster"
)]
fn client_builder() -> ClientBuilder {
    // It fails only if the program has chosen its own, which then serves as well.
    rustls::crypto::ring::default_provider()
        .install_default()
        .ok();
    reqwest::Client::builder()
        .redirect(reqwest::redirect::Policy::none())
        .connect_timeout(CONNECT_TIMEOUT)
        .read_timeout(READ_TIMEOUT)
}

/// Sends `request` to `url` once. A status that says to try again later is a failure.
pub(super) async fn exchange(
    request: RequestBuilder,
    url: &Url,
    host: &Host,
) -> Result<Response, Failure> {
    let name = host_name(url);
    let mut reply = request.send().await.map_err(|error| broken(name, &error))?;
    let mut body = Vec::new();
    while let Some(chunk) = reply.chunk().await.map_err(|error| broken(name, &error))? {
        if body.len() + chunk.len() > LARGEST_REPLY {
            let limit = LARGEST_REPLY >> 20;
            return Err(
                Error::run(format!("a reply from {name} is larger than {limit} MiB")).into(),
            );
        }
        body.extend_from_slice(&chunk);
    }
    host.note_answer();
    let response = Response {
        status: reply.status(),
        headers: std::mem::take(reply.headers_mut()),
        body,
    };

    let delay = response.delay(host, format!("{name} answered HTTP {}", response.status));
    match response.status {
        StatusCode::TOO_MANY_REQUESTS => Err(Failure::Busy(delay)),
        StatusCode::INTERNAL_SERVER_ERROR => Err(Failure::Lost(delay.after_crash())),
        StatusCode::REQUEST_TIMEOUT => Err(Failure::Lost(delay)),
        status if status.is_server_error() => Err(Failure::Lost(delay)),
        _ => Ok(response),
    }
}

/// The host and the port, which is all of a URL that messages show, since the rest may be secret.
pub(super) fn host_name(url: &Url) -> &str {
    &url[Position::BeforeHost..Position::AfterPort]
}

fn broken(host: &str, error: &reqwest::Error) -> Failure {
    let cause = innermost_cause(error);
    if error.is_connect() {
        Failure::Busy(Delay::new(format!("cannot connect to {host}: {cause}")))
    } else {
        Failure::Lost(Delay::new(format!("no whole reply from {host}: {cause}")))
    }
}

fn innermost_cause(mut error: &(dyn std::error::Error + 'static)) -> String {
    while let Some(source) = error.source() {
        error = source;
    }
    error.to_string()
}

impl Response {
    /// When it was sent, by the server's clock.
    pub fn time(&self) -> Option<DateTime<Utc>> {
        let time = DateTime::parse_from_rfc2822(self.header(header::DATE)?).ok()?;
        Some(time.to_utc())
    }

    /// Where it sends a request that went to `from`, if it is a redirect.
    pub fn redirect(&self, from: &Url) -> Option<Url> {
        if !self.status.is_redirection() {
            return None;
        }
        from.join(self.header(header::LOCATION)?).ok()
    }

    pub fn header(&self, name: header::HeaderName) -> Option<&str> {
        self.headers.get(name)?.to_str().ok()
    }

    /// A reason to try again, with the wait that this reply asks for.
    pub fn delay(&self, host: &Host, cause: String) -> Delay {
        let asked = self.header(header::RETRY_AFTER);
        Delay {
            asked: asked.and_then(|wait| host.asked_wait(wait)),
            ..Delay::new(cause)
        }
    }
}
