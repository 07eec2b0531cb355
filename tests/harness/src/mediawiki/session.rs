//! Calling a wiki's API as one of its users.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde_json::Value;
use url::form_urlencoded;

use crate::http::multipart;
use crate::php::Loan;
use crate::{Reply, Request};

/// The parameters of one call of the API.
type Parameters<'a> = [(&'a str, &'a str)];

/// A user of a wiki, whose requests go around the proxy.
///
/// The wiki keeps its server for as long as any session lives, so no late request can reach the
/// next test's wiki.
#[derive(Clone)]
pub struct Session {
    pub(super) server: Arc<Loan>,
    /// The administrator has none, since `php/settings.php` knows the harness's requests.
    login: Option<Login>,
}

/// What a user who has logged in sends with each request.
#[derive(Clone, Default)]
struct Login {
    cookies: BTreeMap<String, String>,
    token: String,
}

impl Session {
    pub(super) fn of_admin(server: Loan) -> Self {
        Self {
            server: Arc::new(server),
            login: None,
        }
    }

    /// Logs in to the same wiki as another user.
    pub(super) fn log_in(&self, user: &str, password: &str) -> Self {
        let mut session = Self {
            server: Arc::clone(&self.server),
            login: Some(Login::default()),
        };
        let token = session.fetch_token("login");
        let answer = session.api_keeping_cookies(&[
            ("action", "login"),
            ("lgname", user),
            ("lgpassword", password),
            ("lgtoken", &token),
        ]);
        assert_eq!(answer["login"]["result"], "Success", "{answer}");
        session.login.as_mut().unwrap().token = session.fetch_token("csrf");
        session
    }

    fn fetch_token(&mut self, kind: &str) -> String {
        let parameters = [("action", "query"), ("meta", "tokens"), ("type", kind)];
        let answer = self.api_keeping_cookies(&parameters);
        let token = &answer["query"]["tokens"][format!("{kind}token")];
        token.as_str().unwrap().to_owned()
    }

    fn api_keeping_cookies(&mut self, parameters: &Parameters<'_>) -> Value {
        let reply = self.post_form(parameters);
        let cookies = &mut self.login.as_mut().unwrap().cookies;
        for line in reply.head().lines() {
            if let Some(cookie) = line.strip_prefix("Set-Cookie: ") {
                let pair = cookie.split(';').next().unwrap();
                let (name, value) = pair.split_once('=').unwrap();
                cookies.insert(name.into(), value.into());
            }
        }
        answer_in(&reply, parameters)
    }

    /// Returns the `Cookie` header of a session that has logged in.
    pub fn cookie(&self) -> String {
        let login = self
            .login
            .as_ref()
            .expect("the administrator has no cookie");
        let mut pairs = Vec::new();
        for (name, value) in &login.cookies {
            pairs.push(format!("{name}={value}"));
        }
        pairs.join("; ")
    }

    /// Sends someone else's request on to the wiki.
    pub fn forward(&self, request: &Request) -> Reply {
        self.server.forward(request)
    }

    /// Calls the API, and panics on an error.
    pub fn api(&self, parameters: &Parameters<'_>) -> Value {
        answer_in(&self.post_form(parameters), parameters)
    }

    /// Makes many calls that only read, as the administrator, and returns their answers in order.
    ///
    /// This is several times faster than a request for each.
    pub fn api_batch(&self, calls: &[Vec<(&str, &str)>]) -> Vec<Value> {
        let mut objects: Vec<BTreeMap<&str, &str>> = Vec::new();
        for call in calls {
            objects.push(call.iter().copied().collect());
        }
        let body = serde_json::to_string(&objects).unwrap();
        let printed = self.server.call("batch", &body);
        let answers: Vec<Value> = serde_json::from_str(&printed).expect(&printed);
        assert_eq!(answers.len(), calls.len());
        answers
    }

    /// Returns the `query` part of the answer to a query.
    pub fn query(&self, parameters: &Parameters<'_>) -> Value {
        let mut answer = self.api(&[&[("action", "query")], parameters].concat());
        answer["query"].take()
    }

    /// Edits a page with these parameters.
    pub fn edit(&self, title: &str, how: &Parameters<'_>) {
        let answer = self.api(&[&[("action", "edit"), ("title", title)], how].concat());
        assert_eq!(answer["edit"]["result"], "Success", "{answer}");
    }

    /// Gives a page this text.
    pub fn save(&self, title: &str, text: &str) {
        self.edit(title, &[("text", text)]);
    }

    /// Uploads a file, or a new version of one, whatever the wiki warns of.
    ///
    /// The title may have its namespace or not. `description` is the text of a new file's page.
    pub fn upload(&self, title: &str, content: &[u8], description: &str) {
        let parameters = [
            ("action", "upload"),
            ("filename", title),
            ("text", description),
            ("ignorewarnings", "1"),
        ];
        let request = multipart::post("/api.php", &self.complete(&parameters), content);
        let answer = answer_in(&self.send(&request), &parameters);
        assert_eq!(answer["upload"]["result"], "Success", "{answer}");
    }

    fn post_form(&self, parameters: &Parameters<'_>) -> Reply {
        let form = form_urlencoded::Serializer::new(String::new())
            .extend_pairs(self.complete(parameters))
            .finish();
        let content_type = "application/x-www-form-urlencoded";
        self.send(&Request::post("/api.php", content_type, form))
    }

    /// Adds the parameters that every call has.
    fn complete<'a>(&'a self, parameters: &Parameters<'a>) -> Vec<(&'a str, &'a str)> {
        let mut all = vec![("format", "json"), ("formatversion", "2")];
        if let Some(login) = &self.login {
            all.push(("token", &login.token));
        }
        all.extend(parameters);
        all
    }

    fn send(&self, request: &Request) -> Reply {
        match self.login {
            Some(_) => self.forward(&request.with_header("cookie", &self.cookie())),
            None => self.server.send_as_harness(request),
        }
    }
}

/// Reads the API's answer to a call, and panics if it is an error.
fn answer_in(reply: &Reply, call: &Parameters<'_>) -> Value {
    let body = String::from_utf8_lossy(reply.body());
    match serde_json::from_str::<Value>(&body) {
        Ok(answer) if answer.get("error").is_none() => answer,
        _ => panic!("{:?} failed: {body}", call.first()),
    }
}
