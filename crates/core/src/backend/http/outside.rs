//! Requests to services other than the wiki. They never carry the wiki's credentials.

use std::fmt::{self, Display};

use reqwest::header::{self, HeaderValue};
use reqwest::{Method, RequestBuilder};
use serde::de::DeserializeOwned;
use url::{Url, form_urlencoded};

use super::web::{MOST_REDIRECTS, Web, host_name};
use crate::error::{Error, ErrorKind, Result};
use crate::files::decode;

/// A request to any web service, for [`Site::fetch`](crate::Site::fetch). A plain URL converts
/// into one.
///
/// It is sent again if its reply is lost, so it must only read.
#[derive(Clone, PartialEq, Eq)]
#[must_use]
pub struct WebRequest {
    url: String,
    is_post: bool,
    parameters: Vec<(String, String)>,
    headers: Vec<(String, String)>,
}

/// A service's answer, with a status that says success.
#[derive(Clone, Debug)]
pub struct WebResponse {
    /// What errors call the service.
    pub(crate) origin: String,
    pub(crate) media_type: Option<String>,
    pub(crate) body: Vec<u8>,
}

impl WebRequest {
    /// A `GET` of `url`, whose parameters go into its query.
    pub fn get(url: impl Into<String>) -> Self {
        Self {
            url: url.into(),
            is_post: false,
            parameters: Vec::new(),
            headers: Vec::new(),
        }
    }

    /// A `POST` to `url`, whose parameters go into its body as a form.
    pub fn post(url: impl Into<String>) -> Self {
        Self {
            is_post: true,
            ..Self::get(url)
        }
    }

    /// Adds a parameter, which is encoded as need be.
    pub fn with(mut self, name: &str, value: impl Display) -> Self {
        self.parameters.push((name.to_owned(), value.to_string()));
        self
    }

    /// Adds a header. It goes to the server of the URL alone, and not to one that this redirects
    /// to.
    pub fn header(mut self, name: &str, value: impl Display) -> Self {
        self.headers.push((name.to_owned(), value.to_string()));
        self
    }

    /// The URL that it is first sent to.
    pub(crate) fn full_url(&self) -> Result<Url> {
        let mut url = Url::parse(&self.url)
            .map_err(|error| Error::page(format!("the URL is not valid: {error}")))?;
        if !matches!(url.scheme(), "http" | "https") {
            return Err(Error::page("the URL must begin with https:// or http://"));
        }
        if !self.is_post && !self.parameters.is_empty() {
            url.query_pairs_mut().extend_pairs(&self.parameters);
        }
        Ok(url)
    }

    /// The request as it goes to `url`, which is the `first` one or where that has led.
    fn build(&self, web: &Web, first: &Url, url: &Url) -> Result<RequestBuilder> {
        let mut request = if self.is_post {
            let mut form = form_urlencoded::Serializer::new(String::new());
            web.request(Method::POST, url.clone())?
                .header(header::CONTENT_TYPE, "application/x-www-form-urlencoded")
                .body(form.extend_pairs(&self.parameters).finish())
        } else {
            web.request(Method::GET, url.clone())?
        };
        if url.origin() != first.origin() {
            return Ok(request);
        }
        for (name, value) in &self.headers {
            let invalid = || Error::page(format!("the header {name:?} is not valid"));
            let name = header::HeaderName::try_from(name).map_err(|_| invalid())?;
            let mut value = HeaderValue::try_from(value).map_err(|_| invalid())?;
            value.set_sensitive(true);
            request = request.header(name, value);
        }
        Ok(request)
    }
}

impl From<&str> for WebRequest {
    fn from(url: &str) -> Self {
        Self::get(url)
    }
}

impl From<String> for WebRequest {
    fn from(url: String) -> Self {
        Self::get(url)
    }
}

impl fmt::Debug for WebRequest {
    /// Shows only the host, since the rest may hold a key.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let url = self.full_url().ok();
        f.debug_tuple("WebRequest")
            .field(&url.as_ref().map(host_name))
            .finish()
    }
}

impl WebResponse {
    /// The `Content-Type` that the service gave.
    pub fn media_type(&self) -> Option<&str> {
        self.media_type.as_deref()
    }

    /// The body as it came.
    pub fn bytes(&self) -> &[u8] {
        &self.body
    }

    /// The body as text, read as [`read_text_file`](crate::read_text_file) reads a file.
    pub fn text(&self) -> Result<String> {
        decode(&self.body, &self.origin).map_err(|error| error.with_kind(ErrorKind::Page))
    }

    /// The body as JSON, in a type of your own or as a `serde_json::Value`.
    pub fn json<T: DeserializeOwned>(&self) -> Result<T> {
        serde_json::from_slice(&self.body).map_err(|error| {
            Error::page(format!(
                "{} did not send the JSON that was expected: {error}",
                self.origin
            ))
        })
    }
}

impl Web {
    /// The answer to `request`, or to wherever that leads. Any failure is of one page.
    pub async fn fetch(&self, request: &WebRequest) -> Result<WebResponse> {
        let first = request.full_url()?;
        let mut url = first.clone();
        for _ in 0..=MOST_REDIRECTS {
            let response = self
                .persist(&url, &|| request.build(self, &first, &url))
                .await;
            let response =
                response.map_err(|failure| Error::from(failure).with_kind(ErrorKind::Page))?;
            if let Some(moved) = response.redirect(&url) {
                url = moved;
                continue;
            }
            let origin = host_name(&url).to_owned();
            let status = response.status;
            if !status.is_success() {
                let error = Error::page(format!("{origin} answered HTTP {status}"));
                return Err(error.with_code(&format!("http-{}", status.as_u16())));
            }
            return Ok(WebResponse {
                origin,
                media_type: response.header(header::CONTENT_TYPE).map(str::to_owned),
                body: response.body,
            });
        }
        Err(Error::page("the URL redirects without end"))
    }
}
