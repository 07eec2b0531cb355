//! Calls that succeed if they can: logged in, with a token, and tried again while that is safe.

use std::sync::Arc;

use serde_json::Value;
use tokio::sync::{Mutex, Semaphore};

use super::memory::{Memory, Remembered};
use super::reply::{interpret, take};
use super::request::{Purpose, Request};
use crate::http::{Failure, Transport};
use crate::settings::Credentials;
use crate::{Error, Result};

const LOGGED_OUT_TOKEN: &str = "+\\";

pub(super) struct Client {
    pub transport: Transport,
    pub memory: Memory,
    session: Mutex<Session>,
    reads: Semaphore,
}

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

impl Client {
    pub fn new(transport: Transport, memory: Memory, user: Option<String>) -> Self {
        Self {
            reads: transport.places_in_flight(),
            transport,
            memory,
            session: Mutex::new(Session {
                user,
                ..Session::default()
            }),
        }
    }

    /// Runs in a task of its own, so that a stream that nobody is reading holds no lock and no place in flight.
    pub async fn call(self: &Arc<Self>, request: Request) -> Result<Value, Failure> {
        let client = self.clone();
        let task = tokio::spawn(async move { client.call_logged_in(&request).await });
        task.await.unwrap_or_else(|error| {
            Err(Failure::Garbled(Error::run(format!(
                "a request was abandoned: {error}"
            ))))
        })
    }

    pub async fn read(self: &Arc<Self>, request: Request) -> Result<Value> {
        Ok(self.call(request).await?)
    }

    pub async fn set_user(&self, name: &str) {
        self.session.lock().await.user = Some(name.to_owned());
    }

    async fn call_logged_in(&self, request: &Request) -> Result<Value, Failure> {
        let (mut may_log_in, mut may_renew_token) = (self.has_password(), true);
        loop {
            let logins = self.session.lock().await.logins;
            match self.call_with_session(request).await {
                Err(Failure::Api(error)) if error.code == "badtoken" && may_renew_token => {
                    may_renew_token = false;
                    self.session.lock().await.token = None;
                }
                Err(Failure::Api(error))
                    if error.code.starts_with("assert") || error.code == "readapidenied" =>
                {
                    if !std::mem::take(&mut may_log_in) {
                        let hint = if self.transport.credentials.is_some() {
                            "the login does not hold"
                        } else {
                            "run `rwb login`"
                        };
                        return Err(Error::run(format!(
                            "the wiki answered: {} ({}); {hint}",
                            error.text, error.code
                        ))
                        .into());
                    }
                    self.log_in(logins).await?;
                }
                result => return result,
            }
        }
    }

    async fn call_with_session(&self, request: &Request) -> Result<Value, Failure> {
        let user = self.session.lock().await.user.clone();
        let maxlag = Some(self.transport.pacer.pace.maxlag).filter(|&seconds| seconds > 0);
        let request = request
            .clone()
            .with_some("assertuser", user.as_ref())
            .with_some("maxlag", maxlag);
        if request.purpose == Purpose::Write {
            let token = self
                .token(user.as_deref().ok_or_else(not_logged_in)?)
                .await?;
            return self.persist(&request.with("token", token)).await;
        }
        let _place = self.reads.acquire().await;
        self.persist(&request).await
    }

    async fn persist(&self, request: &Request) -> Result<Value, Failure> {
        tracing::debug!("Asking the wiki: {}", request.outline());
        let (transport, is_write) = (&self.transport, request.purpose == Purpose::Write);
        transport
            .persist(&request.message(), is_write, |response| {
                interpret(transport, response)
            })
            .await
    }

    async fn token(&self, user: &str) -> Result<String, Failure> {
        if let Some(token) = &self.session.lock().await.token {
            return Ok(token.clone());
        }
        let mut reply = self
            .persist(
                &Request::query()
                    .with("meta", "tokens")
                    .with("assertuser", user),
            )
            .await?;
        let token: String = take(&mut reply, "/query/tokens/csrftoken")?;
        if token == LOGGED_OUT_TOKEN {
            return Err(not_logged_in().into());
        }
        self.session.lock().await.token = Some(token.clone());
        Ok(token)
    }

    fn has_password(&self) -> bool {
        matches!(
            self.transport.credentials,
            Some(Credentials::Password { .. })
        )
    }

    /// Logs in with the password, unless that has been done since the count of logins was `logins`.
    pub async fn log_in(&self, logins: u32) -> Result<()> {
        let Some(Credentials::Password { login, password }) = &self.transport.credentials else {
            return Ok(());
        };
        let mut session = self.session.lock().await;
        if session.logins != logins || session.refusal.is_some() {
            return session.refusal.clone().map_or(Ok(()), Err);
        }
        // The wiki refuses a second login over a bot password's cookie.
        self.transport.cookies().clear();
        let ask_token = Request::new("query", Purpose::Login)
            .with("meta", "tokens")
            .with("type", "login");
        let token: String = take(
            &mut self.persist(&ask_token).await?,
            "/query/tokens/logintoken",
        )?;
        let request = Request::new("login", Purpose::Login)
            .with("lgname", login)
            .with("lgpassword", password.expose());
        let mut reply = self.persist(&request.with("lgtoken", token)).await?;
        if reply["login"]["result"] != "Success" {
            let said = [
                &reply["login"]["reason"]["text"],
                &reply["login"]["reason"],
                &reply["login"]["result"],
            ];
            let reason = self.transport.redact(
                said.into_iter()
                    .find_map(Value::as_str)
                    .unwrap_or("no reason given"),
            );
            return Err(session
                .refusal
                .insert(Error::usage(format!("cannot log in as {login}: {reason}")))
                .clone());
        }
        *session = Session {
            user: Some(take(&mut reply, "/login/lgusername")?),
            logins: logins + 1,
            ..Session::default()
        };
        if let Some(earlier) = self.memory.recall() {
            self.memory.keep(&Remembered {
                cookies: self.cookies(),
                ..earlier
            });
        }
        Ok(())
    }

    pub fn cookies(&self) -> Vec<cookie_store::Cookie<'static>> {
        self.transport.cookies().iter_unexpired().cloned().collect()
    }
}

fn not_logged_in() -> Error {
    Error::run("not logged in, and rwb never writes without an account")
}
