//! Calls that succeed if they can: logged in, with a token, and tried again while that is safe.

use std::sync::Arc;

use serde_json::Value;
use tokio::sync::{Mutex, Semaphore};
use url::form_urlencoded;

use super::cache::{Cache, Cached};
use super::reply::{interpret, take};
use crate::backend::http::{ApiError, Failure, FilePart, Message, Transport};
use crate::error::{Error, Result};
use crate::facts::Request;
use crate::settings::Credentials;

const LOGGED_OUT_TOKEN: &str = "+\\";
/// Servers refuse long URLs, each at its own length.
const LONGEST_QUERY: usize = 2000;
const FORMAT: &str = "format=json&formatversion=2&errorformat=plaintext";

/// One account's connection to the API.
pub(super) struct Client {
    pub transport: Transport,
    pub cache: Cache,
    session: Mutex<Session>,
    reads: Semaphore,
}

/// What the client knows of its login.
#[derive(Default)]
struct Session {
    /// The account's name as the wiki spells it, once it is known.
    user: Option<String>,
    token: Option<String>,
    /// Lets calls that fail together share one new login.
    logins: u32,
    /// A wiki locks an account after a few wrong passwords, so a refusal is final.
    refusal: Option<Error>,
}

/// How a request is sent.
#[derive(Clone)]
pub(super) enum Sending {
    /// In the URL if it fits, and again until it is answered.
    Read,
    /// In the body, and again until it is answered, since a repeat does no harm.
    Post,
    /// With a token and only once, since it may have happened even if its reply is lost.
    Write(Option<FilePart>),
}

impl Client {
    pub fn new(transport: Transport, cache: Cache, user: Option<String>) -> Self {
        let session = Session {
            user,
            ..Session::default()
        };
        Self {
            reads: transport.places_in_flight(),
            transport,
            cache,
            session: Mutex::new(session),
        }
    }

    /// Runs in a task of its own, so that a stream that nobody is reading holds no lock and no
    /// place in flight.
    pub async fn call(self: &Arc<Self>, request: Request, how: Sending) -> Result<Value, Failure> {
        let client = self.clone();
        let task = tokio::spawn(async move { client.call_logged_in(&request, &how).await });
        task.await.unwrap_or_else(|error| {
            let error = Error::run(format!("a request was abandoned: {error}"));
            Err(Failure::Garbled(error))
        })
    }

    pub async fn read(self: &Arc<Self>, request: Request) -> Result<Value> {
        Ok(self.call(request, Sending::Read).await?)
    }

    pub async fn set_user(&self, name: &str) {
        self.session.lock().await.user = Some(name.to_owned());
    }

    pub fn cookies(&self) -> Vec<cookie_store::Cookie<'static>> {
        self.transport.cookies().iter_unexpired().cloned().collect()
    }

    /// Logs in with the password, unless that has been done since the count of logins was `logins`.
    pub async fn log_in(&self, logins: u32) -> Result<()> {
        let Some(Credentials::Password { login, password }) = &self.transport.credentials else {
            return Ok(());
        };
        let mut session = self.session.lock().await;
        if let Some(refusal) = &session.refusal {
            return Err(refusal.clone());
        }
        if session.logins != logins {
            return Ok(());
        }

        // The wiki refuses a second login over a bot password's cookie.
        self.transport.cookies().clear();
        let request = Request::query()
            .with("meta", "tokens")
            .with("type", "login");
        let mut reply = self.send(&request, &Sending::Post).await?;
        let token: String = take(&mut reply, "/query/tokens/logintoken")?;
        let request = Request::new("login")
            .with("lgname", login)
            .with("lgpassword", password.expose())
            .with("lgtoken", token);
        let mut reply = self.send(&request, &Sending::Post).await?;
        if reply["login"]["result"] != "Success" {
            let reason = self.transport.redact(refusal_reason(&reply["login"]));
            let refusal = Error::usage(format!("cannot log in as {login}: {reason}"));
            session.refusal = Some(refusal.clone());
            return Err(refusal);
        }

        *session = Session {
            user: Some(take(&mut reply, "/login/lgusername")?),
            logins: logins + 1,
            ..Session::default()
        };
        if let Some(earlier) = self.cache.recall() {
            let cookies = self.cookies();
            self.cache.keep(&Cached { cookies, ..earlier });
        }
        Ok(())
    }

    /// Renews the token once and the login once, if the wiki has forgotten them.
    async fn call_logged_in(&self, request: &Request, how: &Sending) -> Result<Value, Failure> {
        let mut may_renew_token = true;
        let mut may_log_in = matches!(
            self.transport.credentials,
            Some(Credentials::Password { .. })
        );
        loop {
            let logins = self.session.lock().await.logins;
            let error = match self.call_in_session(request, how).await {
                Err(Failure::Api(error)) => error,
                result => return result,
            };
            let is_logged_out = error.code.starts_with("assert") || error.code == "readapidenied";
            if error.code == "badtoken" && may_renew_token {
                may_renew_token = false;
                self.session.lock().await.token = None;
            } else if is_logged_out && may_log_in {
                may_log_in = false;
                self.log_in(logins).await?;
            } else if is_logged_out {
                return Err(self.logged_out(&error).into());
            } else {
                return Err(Failure::Api(error));
            }
        }
    }

    async fn call_in_session(&self, request: &Request, how: &Sending) -> Result<Value, Failure> {
        let user = self.session.lock().await.user.clone();
        let mut request = request.clone().with_some("assertuser", user.as_ref());
        let maxlag = self.transport.host.pace.maxlag;
        if maxlag > 0 {
            request = request.with("maxlag", maxlag);
        }
        if let Sending::Write(_) = how {
            let token = self.token(&user.ok_or_else(not_logged_in)?).await?;
            return self.send(&request.with("token", token), how).await;
        }
        let _place = self.reads.acquire().await;
        self.send(&request, how).await
    }

    async fn send(&self, request: &Request, how: &Sending) -> Result<Value, Failure> {
        tracing::debug!("Asking the wiki: {}", request.outline());
        let transport = &self.transport;
        let message = message(request, how);
        if let Sending::Write(_) = how {
            return interpret(transport, &transport.send(&message).await?);
        }
        transport
            .persist(&message, |response| interpret(transport, response))
            .await
    }

    async fn token(&self, user: &str) -> Result<String, Failure> {
        if let Some(token) = &self.session.lock().await.token {
            return Ok(token.clone());
        }
        let request = Request::query()
            .with("meta", "tokens")
            .with("assertuser", user);
        let mut reply = self.send(&request, &Sending::Read).await?;
        let token: String = take(&mut reply, "/query/tokens/csrftoken")?;
        if token == LOGGED_OUT_TOKEN {
            return Err(not_logged_in().into());
        }
        self.session.lock().await.token = Some(token.clone());
        Ok(token)
    }

    fn logged_out(&self, error: &ApiError) -> Error {
        let hint = match self.transport.credentials {
            Some(_) => "the login does not hold",
            None => "run `rwb login`",
        };
        Error::run(format!("{}; {hint}", error.describe())).with_code(&error.code)
    }
}

/// Wikimedia's gateway routes by the action in the URL, also for a POST. The format is there too,
/// since PHP drops a body that is too large.
fn message(request: &Request, how: &Sending) -> Message {
    let mut action = form_urlencoded::Serializer::new(String::new());
    let query = format!(
        "{}&{FORMAT}",
        action.append_pair("action", &request.action).finish()
    );
    if let Sending::Write(Some(file)) = how {
        return Message::Multipart {
            query,
            fields: request.parameters.clone().into_iter().collect(),
            file: file.clone(),
        };
    }
    let mut form = form_urlencoded::Serializer::new(String::new());
    let body = form.extend_pairs(&request.parameters).finish();
    if matches!(how, Sending::Read) && body.len() <= LONGEST_QUERY {
        Message::Query(format!("{query}&{body}"))
    } else {
        Message::Form { query, body }
    }
}

fn refusal_reason(login: &Value) -> &str {
    let said = [&login["reason"]["text"], &login["reason"], &login["result"]];
    said.into_iter()
        .find_map(Value::as_str)
        .unwrap_or("no reason given")
}

fn not_logged_in() -> Error {
    Error::run("not logged in, and rwb never writes without an account")
}
