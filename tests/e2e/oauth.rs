//! OAuth against a mock, since Debian packages no OAuth extension. The mock checks the header, and
//! then lets the request through to the real wiki in the bot's session.

use std::collections::{BTreeMap, HashSet};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use base64::prelude::{BASE64_STANDARD, Engine};
use chrono::Utc;
use hmac::{Hmac, KeyInit, Mac};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use rwb_harness::{Operator, Reply, Request, Wiki};
use sha1::Sha1;

use crate::support::{edit_of, new_operator, wiki_with_one_thread};

const REFUSAL: &str = "mwoauth-invalid-authorization";

/// The characters that OAuth 1.0a escapes.
const RESERVED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

/// Lets only authorised requests reach the wiki.
///
/// The first edit of `T` is answered with maxlag, so that a retry is checked too.
fn guard(wiki: &Wiki, is_authorised: impl Fn(&Request) -> bool + Send + Sync + 'static) {
    let cookie = wiki.bot_session().cookie();
    let lags = AtomicBool::new(true);
    wiki.intercept(move |request, admin| {
        if !is_authorised(request) || request.get("action") == "login" {
            return Some(Reply::api_error(REFUSAL));
        }
        if edit_of("T")(request) && lags.swap(false, Ordering::SeqCst) {
            return Some(Reply::api_error("maxlag"));
        }
        Some(admin.forward(&request.with_header("cookie", &cookie)))
    });
}

fn operator_without_account(wiki: &Wiki) -> Operator {
    let operator = new_operator().with("RWB_SITE", &wiki.url());
    let pace = "put_throttle = 0\nminthrottle = 0\nretry_wait = 0";
    operator.write("rwb.toml", pace);
    operator
}

#[test]
fn oauth_2_sends_its_bearer_token() {
    let wiki = wiki_with_one_thread();
    guard(&wiki, |request| {
        request.header("authorization") == "Bearer right"
    });
    let operator = operator_without_account(&wiki);
    operator
        .with("RWB_OAUTH2_TOKEN", "wrong")
        .run(&["archivebot"])
        .expect(1, &[REFUSAL]);
    operator
        .with("RWB_OAUTH2_TOKEN", "right")
        .with("RWB_USERNAME", "OarBot")
        .run(&["archivebot"])
        .expect(2, &["belong to TidyBot"]);
    operator
        .with("RWB_OAUTH2_TOKEN", "right")
        .run(&["archivebot"])
        .expect(0, &["2 saved"]);
}

fn escape(text: &str) -> String {
    utf8_percent_encode(text, RESERVED).to_string()
}

/// Returns the fields of an OAuth 1.0a `Authorization` header.
fn oauth_fields(request: &Request) -> Option<BTreeMap<String, String>> {
    let list = request.header("authorization").strip_prefix("OAuth ")?;
    let mut fields = BTreeMap::new();
    for field in list.split(", ") {
        let (name, quoted) = field.split_once('=')?;
        let value = percent_decode_str(quoted.trim_matches('"')).decode_utf8_lossy();
        fields.insert(name.to_owned(), value.into_owned());
    }
    Some(fields)
}

/// Returns the text that a request with these OAuth fields must have signed.
fn signed_text(request: &Request, fields: &BTreeMap<String, String>) -> String {
    let mut parameters = request.parameters();
    parameters.extend(fields.clone());
    let mut pairs = Vec::new();
    for (name, value) in parameters {
        pairs.push([escape(&name), escape(&value)]);
    }
    pairs.sort();
    let pairs: Vec<String> = pairs.iter().map(|pair| pair.join("=")).collect();
    let query = escape(&pairs.join("&"));
    let url = escape(&format!("http://{}/api.php", request.header("host")));
    format!("{}&{url}&{query}", request.method)
}

/// Returns the request's nonce, if the request is recent and rightly signed.
fn verified_nonce(request: &Request) -> Option<String> {
    let mut fields = oauth_fields(request)?;
    let signature = fields.remove("oauth_signature")?;
    let signature = BASE64_STANDARD.decode(signature).ok()?;
    let mut mac = Hmac::<Sha1>::new_from_slice(b"c%26secret&a-secret").unwrap();
    mac.update(signed_text(request, &fields).as_bytes());
    mac.verify_slice(&signature).ok()?;

    let timestamp: i64 = fields["oauth_timestamp"].parse().ok()?;
    if timestamp.abs_diff(Utc::now().timestamp()) >= 300 {
        return None;
    }
    if fields["oauth_consumer_key"] != "c-key" || fields["oauth_token"] != "a-token" {
        return None;
    }
    fields.remove("oauth_nonce")
}

#[test]
fn oauth_1_signs_each_attempt_anew() {
    let wiki = wiki_with_one_thread();
    let nonces = Mutex::new(HashSet::new());
    guard(&wiki, move |request| {
        verified_nonce(request).is_some_and(|nonce| nonces.lock().unwrap().insert(nonce))
    });
    let operator = operator_without_account(&wiki)
        .with("RWB_OAUTH_CONSUMER_KEY", "c-key")
        .with("RWB_OAUTH_CONSUMER_SECRET", "c&secret")
        .with("RWB_OAUTH_ACCESS_TOKEN", "a-token");
    operator
        .run(&["archivebot"])
        .expect(2, &["RWB_OAUTH_ACCESS_SECRET"]);
    operator
        .with("RWB_OAUTH_ACCESS_SECRET", "wrong")
        .run(&["archivebot"])
        .expect(1, &[REFUSAL]);
    operator
        .with("RWB_OAUTH_ACCESS_SECRET", "a-secret")
        .run(&["login"])
        .expect(0, &["as TidyBot"]);
    let from_file = new_operator();
    from_file.write("rwb.toml", operator.read("rwb.toml"));
    from_file.run(&["archivebot"]).expect(0, &["2 saved"]);
}
