//! Requests to one server, whatever they say: credentials, cookies, redirects, pace and retries.

mod failure;
mod oauth;
mod pacing;
mod web;

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use base64::prelude::{BASE64_STANDARD, Engine};
use cookie_store::{CookieStore, RawCookie};
use reqwest::header::{self, HeaderValue};
use reqwest::{Method, StatusCode};
use serde_json::Value;
use tokio::sync::Semaphore;
use url::{Url, form_urlencoded};

pub(crate) use self::failure::{ApiError, Delay, Failure};
pub(crate) use self::oauth::encode;
pub(crate) use self::pacing::Pacer;
use self::web::{MOST_REDIRECTS, exchange};
pub(crate) use self::web::{Response, Web};
use crate::settings::Credentials;
use crate::{Error, Result};

/// A server that has never answered is more likely mistyped than busy.
const ATTEMPTS_TO_REACH: u32 = 2;

pub(crate) enum Message {
    Query(String),
    Form {
        query: String,
        body: String,
    },
    /// A password goes with it as Basic authentication.
    Xml(String),
}

pub(crate) struct Transport {
    pub web: Web,
    endpoint: Mutex<Url>,
    cookies: Mutex<CookieStore>,
    pub credentials: Option<Credentials>,
    pub pacer: Pacer,
    has_answered: AtomicBool,
}

/// Fails unless credentials meant for `from` may go to `to`: the same server, or the same host with TLS added.
pub(crate) fn check_same_server(from: &Url, to: &Url) -> Result<()> {
    let adds_tls = to.scheme() == "https"
        && from.host() == to.host()
        && from.port().is_none()
        && to.port().is_none();
    if from.origin() == to.origin() || adds_tls {
        return Ok(());
    }
    let (from, to) = (from.authority(), &to[..url::Position::AfterPath]);
    Err(Error::usage(format!(
        "{from} points to {to}, where rwb sends no credentials unasked; if that is your wiki, use that URL"
    )))
}

impl Transport {
    pub fn new(
        web: Web,
        endpoint: Url,
        cookies: CookieStore,
        credentials: Option<Credentials>,
        pacer: Pacer,
    ) -> Self {
        Self {
            web,
            endpoint: endpoint.into(),
            cookies: cookies.into(),
            credentials,
            pacer,
            has_answered: false.into(),
        }
    }

    pub fn endpoint(&self) -> Url {
        self.endpoint
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone()
    }

    pub fn cookies(&self) -> MutexGuard<'_, CookieStore> {
        self.cookies.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Wikimedia asks those without an account for one request at a time.
    pub fn places_in_flight(&self) -> Semaphore {
        Semaphore::new(if self.credentials.is_some() { 2 } else { 1 })
    }

    /// Whether the server has been reached in this run.
    pub fn has_answered(&self) -> bool {
        self.has_answered.load(Ordering::Relaxed)
    }

    /// Sends `message` until it has run, and gives what `read` makes of the reply. If the reply is lost and the
    /// message `is_write`, that is left to the caller.
    pub async fn persist<T>(
        &self,
        message: &Message,
        is_write: bool,
        read: impl Fn(&Response) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let mut failures = 0;
        loop {
            let delay = match self
                .send(message)
                .await
                .and_then(|response| read(&response))
            {
                Err(Failure::Busy(delay)) => delay,
                Err(Failure::Lost(delay)) if !is_write => delay,
                result => return result,
            };
            failures += 1;
            if failures >= ATTEMPTS_TO_REACH && !self.has_answered() {
                return Err(Error::run(delay.cause).into());
            }
            self.pacer.back_off(failures, &delay)?;
        }
    }

    async fn send(&self, message: &Message) -> Result<Response, Failure> {
        for _ in 0..=MOST_REDIRECTS {
            self.pacer.take_turn().await;
            let endpoint = self.endpoint();
            let response =
                exchange(self.prepare(message, &endpoint)?, endpoint.authority()).await?;
            self.has_answered.store(true, Ordering::Relaxed);
            let cookies = response.headers.get_all(header::SET_COOKIE).iter();
            let cookies =
                cookies.filter_map(|value| RawCookie::parse(value.to_str().ok()?.to_owned()).ok());
            self.cookies().store_response_cookies(cookies, &endpoint);
            let Some(mut moved) = response.redirect(&endpoint) else {
                return self.check_status(response);
            };
            check_same_server(&endpoint, &moved)?;
            moved.set_query(endpoint.query());
            *self.endpoint.lock().unwrap_or_else(PoisonError::into_inner) = moved;
        }
        Err(Error::usage(format!("{} redirects without end", self.endpoint())).into())
    }

    fn prepare(&self, message: &Message, endpoint: &Url) -> Result<reqwest::RequestBuilder> {
        let (query, content) = match message {
            Message::Query(query) => (Some(query.as_str()), None),
            Message::Form { query, body } => (
                Some(query.as_str()),
                Some(("application/x-www-form-urlencoded", body)),
            ),
            Message::Xml(body) => (endpoint.query(), Some(("text/xml", body))),
        };
        let mut url = endpoint.clone();
        url.set_query(query);
        let method = if content.is_some() {
            Method::POST
        } else {
            Method::GET
        };
        let cookies: Vec<String> = self
            .cookies()
            .get_request_values(&url)
            .map(|(name, value)| format!("{name}={value}"))
            .collect();
        let private = [
            (
                header::AUTHORIZATION,
                self.authorization(&method, &url, message),
            ),
            (
                header::COOKIE,
                Some(cookies.join("; ")).filter(|cookies| !cookies.is_empty()),
            ),
        ];
        let mut builder = self.web.request(method, url)?;
        for (name, value) in private
            .into_iter()
            .filter_map(|(name, value)| Some((name, value?)))
        {
            let mut value = HeaderValue::try_from(value)
                .map_err(|_| Error::usage("the OAuth token holds a line break"))?;
            value.set_sensitive(true);
            builder = builder.header(name, value);
        }
        Ok(match content {
            Some((kind, body)) => builder
                .header(header::CONTENT_TYPE, kind)
                .body(body.clone()),
            None => builder,
        })
    }

    fn authorization(&self, method: &Method, url: &Url, message: &Message) -> Option<String> {
        match self.credentials.as_ref()? {
            Credentials::Password { .. } if !matches!(message, Message::Xml(_)) => None,
            Credentials::Password { .. } => Some(format!("Basic {}", self.basic()?)),
            Credentials::OAuth2(token) => Some(format!("Bearer {}", token.expose().trim())),
            Credentials::OAuth1(keys) => {
                let (now, nonce) = (
                    self.pacer.clock.now().timestamp(),
                    format!("{:032x}", fastrand::u128(..)),
                );
                let form = if let Message::Form { body, .. } = message {
                    body
                } else {
                    ""
                };
                Some(oauth::authorization(
                    keys,
                    method.as_str(),
                    url,
                    form,
                    now,
                    &nonce,
                ))
            }
        }
    }

    fn basic(&self) -> Option<String> {
        let Credentials::Password { login, password } = self.credentials.as_ref()? else {
            return None;
        };
        Some(BASE64_STANDARD.encode(format!("{login}:{}", password.expose())))
    }

    fn check_status(&self, response: Response) -> Result<Response, Failure> {
        let status = format!(
            "{} answered HTTP {}",
            self.endpoint().authority(),
            response.status
        );
        match response.status {
            StatusCode::TOO_MANY_REQUESTS => Err(Failure::Busy(self.delay(&response, status))),
            StatusCode::PAYLOAD_TOO_LARGE => Err(Failure::Api(ApiError {
                code: "contenttoobig".into(),
                text: status,
                data: Value::Null,
            })),
            code if code.is_server_error() || code == StatusCode::REQUEST_TIMEOUT => {
                Err(Failure::Lost(self.delay(&response, status)))
            }
            _ => Ok(response),
        }
    }

    /// With the wait that `response` asks for.
    pub fn delay(&self, response: &Response, cause: String) -> Delay {
        Delay {
            cause,
            asked: response
                .header(header::RETRY_AFTER)
                .and_then(|wait| self.pacer.asked_wait(wait)),
        }
    }

    /// The failure for a reply that is not in the form that `expected` names.
    pub fn unexpected(&self, response: &Response, expected: &str) -> Failure {
        let shown: String = self
            .redact(&String::from_utf8_lossy(&response.body))
            .chars()
            .take(400)
            .collect();
        let (endpoint, status) = (self.endpoint(), response.status);
        let error = Error::run(format!(
            "{endpoint} answered HTTP {status}, and not as {expected}: {}",
            shown.trim()
        ));
        // A page of PHP warnings can come with a write that went through.
        if status.is_success() {
            Failure::Garbled(error)
        } else {
            error.into()
        }
    }

    /// An error page may echo the request.
    pub fn redact(&self, text: &str) -> String {
        let secrets = self
            .credentials
            .iter()
            .flat_map(Credentials::secrets)
            .map(crate::Secret::expose);
        let spellings = secrets
            .filter(|secret| !secret.is_empty())
            .flat_map(|secret| {
                let in_form = form_urlencoded::byte_serialize(secret.as_bytes()).collect();
                [
                    secret.to_owned(),
                    encode(secret),
                    in_form,
                    quick_xml::escape::escape(secret).into_owned(),
                ]
            });
        self.basic()
            .into_iter()
            .chain(spellings)
            .fold(text.to_owned(), |text, secret| {
                text.replace(&secret, "<secret>")
            })
    }
}
