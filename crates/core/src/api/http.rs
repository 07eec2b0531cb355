//! One attempt at a request: the HTTP exchange, and what its reply means.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use cookie_store::{CookieStore, RawCookie};
use reqwest::header::{self, HeaderValue};
use reqwest::{Method, StatusCode};
use serde_json::Value;
use url::{Url, form_urlencoded};

use super::failure::{ApiError, Delay, Failure, take, take_list};
use super::oauth;
use super::pacing::Pacer;
use super::request::{Purpose, Request};
use super::web::{Response, Web, exchange};
use crate::settings::Credentials;
use crate::{Error, Result};

/// Servers refuse long URLs, each at its own length.
const LONGEST_QUERY: usize = 2000;
const MOST_REDIRECTS: usize = 5;

pub(super) struct Transport {
    web: Web,
    endpoint: Mutex<Url>,
    cookies: Mutex<CookieStore>,
    pub credentials: Option<Credentials>,
    pub pacer: Pacer,
    has_answered: AtomicBool,
}

/// Fails unless credentials meant for `from` may go to `to`: the same server, or the same host with TLS added.
pub(super) fn check_same_server(from: &Url, to: &Url) -> Result<()> {
    let adds_tls = to.scheme() == "https" && from.host() == to.host() && from.port().is_none() && to.port().is_none();
    if from.origin() == to.origin() || adds_tls {
        return Ok(());
    }
    let (from, to) = (from.authority(), &to[..url::Position::AfterPath]);
    Err(Error::usage(format!(
        "{from} points to {to}, where rwb sends no credentials unasked; if that is your wiki, use that URL"
    )))
}

impl Transport {
    pub fn new(web: Web, endpoint: Url, cookies: CookieStore, credentials: Option<Credentials>, pacer: Pacer) -> Self {
        Self { web, endpoint: endpoint.into(), cookies: cookies.into(), credentials, pacer, has_answered: false.into() }
    }

    pub fn endpoint(&self) -> Url {
        self.endpoint.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub fn cookies(&self) -> MutexGuard<'_, CookieStore> {
        self.cookies.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Whether the server has been reached in this run.
    pub fn has_answered(&self) -> bool {
        self.has_answered.load(Ordering::Relaxed)
    }

    pub async fn send(&self, request: &Request) -> Result<Value, Failure> {
        for _ in 0..=MOST_REDIRECTS {
            self.pacer.take_turn().await;
            let endpoint = self.endpoint();
            tracing::debug!("Asking the wiki: {}", request.outline());
            let response = exchange(self.prepare(request, &endpoint)?, endpoint.authority()).await?;
            self.has_answered.store(true, Ordering::Relaxed);
            let cookies = response.headers.get_all(header::SET_COOKIE).iter();
            let cookies = cookies.filter_map(|value| RawCookie::parse(value.to_str().ok()?.to_owned()).ok());
            self.cookies().store_response_cookies(cookies, &endpoint);
            let Some(mut moved) = response.redirect(&endpoint) else { return self.interpret(&response, &endpoint) };
            check_same_server(&endpoint, &moved)?;
            moved.set_query(None);
            *self.endpoint.lock().unwrap_or_else(PoisonError::into_inner) = moved;
        }
        Err(Error::usage(format!("{} redirects without end", self.endpoint())).into())
    }

    /// A plain GET, with no cookie and no other credentials.
    pub async fn download(&self, url: &str) -> Result<Vec<u8>> {
        let mut url = Url::parse(url).map_err(|error| Error::usage(format!("the URL is not valid: {error}")))?;
        for _ in 0..=MOST_REDIRECTS {
            let response = self.web.get(&url).await?;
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

    fn prepare(&self, request: &Request, endpoint: &Url) -> Result<reqwest::RequestBuilder> {
        let fixed = [("format", "json"), ("formatversion", "2"), ("errorformat", "plaintext")];
        let form = form_urlencoded::Serializer::new(String::new())
            .extend_pairs(fixed)
            .extend_pairs(&request.parameters)
            .finish();
        let is_post = request.purpose != Purpose::Read || form.len() > LONGEST_QUERY;
        // Wikimedia's gateway routes by the action in the URL, also for a POST.
        let (method, query, body) = if is_post {
            (Method::POST, format!("action={}", request.action), form)
        } else {
            (Method::GET, format!("action={}&{form}", request.action), String::new())
        };
        let mut url = endpoint.clone();
        url.set_query(Some(&query));
        let cookies: Vec<String> =
            self.cookies().get_request_values(&url).map(|(name, value)| format!("{name}={value}")).collect();
        let private = [
            (header::AUTHORIZATION, self.authorization(&method, &url, &body)),
            (header::COOKIE, Some(cookies.join("; ")).filter(|cookies| !cookies.is_empty())),
        ];
        let mut builder = self.web.request(method, url)?;
        for (name, value) in private.into_iter().filter_map(|(name, value)| Some((name, value?))) {
            let mut value =
                HeaderValue::try_from(value).map_err(|_| Error::usage("the OAuth token holds a line break"))?;
            value.set_sensitive(true);
            builder = builder.header(name, value);
        }
        Ok(if is_post {
            builder.header(header::CONTENT_TYPE, "application/x-www-form-urlencoded").body(body)
        } else {
            builder
        })
    }

    fn authorization(&self, method: &Method, url: &Url, body: &str) -> Option<String> {
        match self.credentials.as_ref()? {
            Credentials::Password { .. } => None,
            Credentials::OAuth2(token) => Some(format!("Bearer {}", token.expose().trim())),
            Credentials::OAuth1(keys) => {
                let (now, nonce) = (self.pacer.clock.now().timestamp(), format!("{:032x}", fastrand::u128(..)));
                Some(oauth::authorization(keys, method.as_str(), url, body, now, &nonce))
            }
        }
    }

    fn interpret(&self, response: &Response, endpoint: &Url) -> Result<Value, Failure> {
        let asked = response.header(header::RETRY_AFTER).and_then(|wait| self.pacer.asked_wait(wait));
        let delay = |cause: String| Delay { cause, asked };
        let status = format!("{} answered HTTP {}", endpoint.authority(), response.status);
        if response.status == StatusCode::TOO_MANY_REQUESTS {
            return Err(Failure::Busy(delay(status)));
        } else if response.status.is_server_error() || response.status == StatusCode::REQUEST_TIMEOUT {
            return Err(Failure::Lost(delay(status)));
        } else if response.status == StatusCode::PAYLOAD_TOO_LARGE {
            return Err(Failure::Api(ApiError { code: "contenttoobig".into(), text: status, data: Value::Null }));
        }
        let json = response.body.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&response.body);
        let mut reply = match serde_json::from_slice::<Value>(json) {
            Ok(reply) if reply.is_object() && (response.status.is_success() || reply.get("errors").is_some()) => reply,
            Err(error) if error.is_eof() && response.status.is_success() => {
                return Err(Failure::Lost(delay(format!("a reply from {} was cut short", endpoint.authority()))));
            }
            _ => {
                let shown: String = self.redact(&String::from_utf8_lossy(json)).chars().take(400).collect();
                let error = Error::run(format!(
                    "{endpoint} answered HTTP {}, and not as a wiki's API: {}",
                    response.status,
                    shown.trim()
                ));
                // A page of PHP warnings can come with a write that went through.
                return Err(if response.status.is_success() { Failure::Garbled(error) } else { error.into() });
            }
        };
        for warning in take_list::<ApiError>(&mut reply, "/warnings").unwrap_or_default() {
            tracing::debug!("The wiki warns: {} ({})", self.redact(&warning.text), warning.code);
        }
        let Some(mut error) = take::<Option<ApiError>>(&mut reply, "/errors/0")?.or(take(&mut reply, "/error")?) else {
            return Ok(reply);
        };
        error.text = self.redact(&error.text);
        let cause = || delay(format!("the wiki answered: {} ({})", error.text, error.code));
        Err(match error.code.as_str() {
            "maxlag" | "readonly" | "ratelimited" | "concurrency-limit" => Failure::Busy(cause()),
            code if code.starts_with("internal_api_error") => Failure::Lost(cause()),
            _ => Failure::Api(error),
        })
    }

    /// An error page may echo the request.
    pub fn redact(&self, text: &str) -> String {
        let secrets = self.credentials.iter().flat_map(Credentials::secrets).map(crate::Secret::expose);
        let spellings = secrets.filter(|secret| !secret.is_empty()).flat_map(|secret| {
            [secret.to_owned(), oauth::encode(secret), form_urlencoded::byte_serialize(secret.as_bytes()).collect()]
        });
        spellings.fold(text.to_owned(), |text, secret| text.replace(&secret, "<secret>"))
    }
}
