//! Requests to one wiki, whatever they say: its credentials, its cookies and its redirects.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use base64::prelude::{BASE64_STANDARD, Engine};
use cookie_store::{CookieStore, RawCookie};
use futures::FutureExt;
use reqwest::header::{self, HeaderName, HeaderValue};
use reqwest::multipart::{Form, Part};
use reqwest::{Method, RequestBuilder, StatusCode};
use tokio::sync::Semaphore;
use url::{Position, Url, form_urlencoded};

use super::failure::{ApiError, Failure};
use super::host::Host;
use super::oauth;
use super::web::{MOST_REDIRECTS, Response, Web, exchange};
use crate::error::{Error, Result};
use crate::settings::Credentials;

/// How much of a reply that is not the API's is shown.
const QUOTED_CHARACTERS: usize = 400;

/// What one request says.
pub(crate) enum Message {
    Query(String),
    Form {
        query: String,
        body: String,
    },
    Multipart {
        query: String,
        fields: Vec<(String, String)>,
        file: FilePart,
    },
    /// A password goes with it as Basic authentication.
    Xml(String),
}

/// The bytes of a file, or of a chunk of one, in a multipart request.
#[derive(Clone)]
pub(crate) struct FilePart {
    pub field: &'static str,
    pub bytes: bytes::Bytes,
}

/// The way to one wiki's endpoint.
pub(crate) struct Transport {
    pub web: Arc<Web>,
    pub host: Arc<Host>,
    pub credentials: Option<Credentials>,
    endpoint: Mutex<Url>,
    cookies: Mutex<CookieStore>,
}

/// Fails unless credentials meant for `from` may go to `to`: the same server, or the same host
/// with TLS added.
pub(crate) fn check_same_server(from: &Url, to: &Url) -> Result<()> {
    let has_usual_ports = from.port().is_none() && to.port().is_none();
    let adds_tls = to.scheme() == "https" && from.host() == to.host() && has_usual_ports;
    if from.origin() == to.origin() || adds_tls {
        return Ok(());
    }
    Err(Error::usage(format!(
        "{} points to {}, where rwb sends no credentials unasked; if that is your wiki, use that URL",
        from.authority(),
        &to[..Position::AfterPath]
    )))
}

impl Transport {
    pub fn new(
        web: Arc<Web>,
        endpoint: Url,
        cookies: CookieStore,
        credentials: Option<Credentials>,
    ) -> Self {
        Self {
            host: web.host(&endpoint),
            web,
            credentials,
            endpoint: endpoint.into(),
            cookies: cookies.into(),
        }
    }

    pub fn endpoint(&self) -> Url {
        self.locked_endpoint().clone()
    }

    pub fn cookies(&self) -> MutexGuard<'_, CookieStore> {
        self.cookies.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Wikimedia asks those without an account for one request at a time.
    pub fn places_in_flight(&self) -> Semaphore {
        Semaphore::new(if self.credentials.is_some() { 2 } else { 1 })
    }

    /// Sends `message`, which does no harm if it runs twice, until `read` makes something of the
    /// reply.
    pub async fn persist<T>(
        &self,
        message: &Message,
        read: impl Fn(&Response) -> Result<T, Failure> + Sync,
    ) -> Result<T, Failure> {
        let attempt = || async { read(&self.send(message).await?) }.boxed();
        self.host.persist(attempt).await
    }

    /// Sends `message` once, and again only where the wiki redirects it.
    pub async fn send(&self, message: &Message) -> Result<Response, Failure> {
        for _ in 0..=MOST_REDIRECTS {
            self.host.take_turn().await;
            let endpoint = self.endpoint();
            let request = self.build(message, &endpoint)?;
            let response = exchange(request, &endpoint, &self.host).await?;
            self.keep_cookies(&response, &endpoint);
            if response.status == StatusCode::PAYLOAD_TOO_LARGE {
                let text = format!("{} answered HTTP {}", endpoint.authority(), response.status);
                return Err(Failure::Api(ApiError::new("contenttoobig", text)));
            }
            let Some(mut moved) = response.redirect(&endpoint) else {
                return Ok(response);
            };
            check_same_server(&endpoint, &moved)?;
            moved.set_query(endpoint.query());
            *self.locked_endpoint() = moved;
        }
        Err(Error::usage(format!("{} redirects without end", self.endpoint())).into())
    }

    /// The failure for a reply that is not in the form that `expected` names.
    pub fn unexpected(&self, response: &Response, expected: &str) -> Failure {
        let body = self.redact(&String::from_utf8_lossy(&response.body));
        let shown: String = body.chars().take(QUOTED_CHARACTERS).collect();
        let error = Error::run(format!(
            "{} answered HTTP {}, and not as {expected}: {}",
            self.endpoint(),
            response.status,
            shown.trim()
        ));
        // A page of PHP warnings can come with a write that went through.
        if response.status.is_success() {
            Failure::Garbled(error)
        } else {
            Failure::Fatal(error)
        }
    }

    /// `text` without the credentials in any spelling, since an error page may echo the request.
    pub fn redact(&self, text: &str) -> String {
        let mut spellings = Vec::from_iter(self.basic());
        for secret in self.credentials.iter().flat_map(Credentials::secrets) {
            let secret = secret.expose();
            spellings.push(secret.to_owned());
            spellings.push(oauth::encode(secret));
            spellings.push(form_urlencoded::byte_serialize(secret.as_bytes()).collect());
            spellings.push(quick_xml::escape::escape(secret).into_owned());
        }
        let mut text = text.to_owned();
        for spelling in spellings.iter().filter(|spelling| !spelling.is_empty()) {
            text = text.replace(spelling, "<secret>");
        }
        text
    }

    fn locked_endpoint(&self) -> MutexGuard<'_, Url> {
        self.endpoint.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn keep_cookies(&self, response: &Response, endpoint: &Url) {
        let values = response.headers.get_all(header::SET_COOKIE).iter();
        let cookies =
            values.filter_map(|value| RawCookie::parse(value.to_str().ok()?.to_owned()).ok());
        self.cookies().store_response_cookies(cookies, endpoint);
    }

    fn build(&self, message: &Message, endpoint: &Url) -> Result<RequestBuilder> {
        let mut url = endpoint.clone();
        let mut method = Method::POST;
        match message {
            Message::Query(query) => {
                method = Method::GET;
                url.set_query(Some(query));
            }
            Message::Form { query, .. } | Message::Multipart { query, .. } => {
                url.set_query(Some(query));
            }
            Message::Xml(_) => {}
        }

        let mut request = self.web.request(method.clone(), url.clone())?;
        if let Some(authorization) = self.authorization(&method, &url, message) {
            request = with_secret(request, header::AUTHORIZATION, authorization)?;
        }
        let cookies = self.cookie_header(&url);
        if !cookies.is_empty() {
            request = with_secret(request, header::COOKIE, cookies)?;
        }

        Ok(match message {
            Message::Query(_) => request,
            Message::Form { body, .. } => request
                .header(header::CONTENT_TYPE, "application/x-www-form-urlencoded")
                .body(body.clone()),
            Message::Multipart { fields, file, .. } => request.multipart(multipart(fields, file)),
            Message::Xml(body) => request
                .header(header::CONTENT_TYPE, "text/xml")
                .body(body.clone()),
        })
    }

    fn cookie_header(&self, url: &Url) -> String {
        let cookies = self.cookies();
        let pairs = cookies.get_request_values(url);
        let pairs: Vec<String> = pairs
            .map(|(name, value)| format!("{name}={value}"))
            .collect();
        pairs.join("; ")
    }

    fn authorization(&self, method: &Method, url: &Url, message: &Message) -> Option<String> {
        match self.credentials.as_ref()? {
            Credentials::Password { .. } => match message {
                Message::Xml(_) => Some(format!("Basic {}", self.basic()?)),
                _ => None,
            },
            Credentials::OAuth2(token) => Some(format!("Bearer {}", token.expose().trim())),
            Credentials::OAuth1(keys) => {
                // Only a form is signed, and not a multipart body.
                let form = match message {
                    Message::Form { body, .. } => body.as_str(),
                    _ => "",
                };
                let now = self.host.clock.now().timestamp();
                let nonce = format!("{:032x}", fastrand::u128(..));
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

    /// The password as Basic authentication writes it.
    fn basic(&self) -> Option<String> {
        let Credentials::Password { login, password } = self.credentials.as_ref()? else {
            return None;
        };
        Some(BASE64_STANDARD.encode(format!("{login}:{}", password.expose())))
    }
}

fn with_secret(request: RequestBuilder, name: HeaderName, value: String) -> Result<RequestBuilder> {
    let mut value = HeaderValue::try_from(value)
        .map_err(|_| Error::usage("the OAuth token holds a line break"))?;
    value.set_sensitive(true);
    Ok(request.header(name, value))
}

fn multipart(fields: &[(String, String)], file: &FilePart) -> Form {
    let mut form = Form::new();
    for (name, value) in fields {
        form = form.text(name.clone(), value.clone());
    }
    form.part(
        file.field,
        Part::stream(file.bytes.clone()).file_name("file"),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn follows(from: &str, to: &str) -> bool {
        check_same_server(&Url::parse(from).unwrap(), &Url::parse(to).unwrap()).is_ok()
    }

    #[test]
    fn credentials_follow_only_within_a_server() {
        assert!(follows("http://a.test/x", "https://a.test/y"));
        assert!(follows("http://a.test:81/x", "http://a.test:81/y"));
        assert!(!follows("https://a.test/", "http://a.test/"));
        assert!(!follows("https://a.test/", "https://b.a.test/"));
        assert!(!follows("https://a.test/", "https://a.test:444/"));
    }
}
