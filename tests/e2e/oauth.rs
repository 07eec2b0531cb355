//! OAuth against a mock, since Debian packages no OAuth extension: it checks the header, and then lets the request
//! through to the real wiki in the bot's session.

use std::collections::{BTreeMap, HashSet};
use std::sync::Mutex;

use base64::Engine;
use hmac::{Hmac, KeyInit, Mac};
use percent_encoding::percent_decode_str;
use rwb_harness::{Operator, Reply, Request, Wiki};

use crate::{RWB, edit_of, wiki_with_one_thread};

/// The first edit of `T` is answered with maxlag, so that a retry is checked too.
fn guard(
    wiki: &Wiki,
    is_authorised: impl Fn(&Request) -> bool + Send + Sync + 'static,
) -> Operator {
    let (cookie, lags) = (wiki.bot_session().cookie(), Mutex::new(true));
    wiki.intercept(move |request, admin| {
        if !is_authorised(request) || request.get("action") == "login" {
            return Some(Reply::api_error("mwoauth-invalid-authorization"));
        } else if edit_of("T")(request) && std::mem::take(&mut *lags.lock().unwrap()) {
            return Some(Reply::api_error("maxlag"));
        }
        let mut request = request.clone();
        request.headers.insert("cookie".into(), cookie.clone());
        Some(admin.forward(&request))
    });
    let operator = Operator::new(RWB).with("RWB_SITE", &wiki.url());
    operator.write(
        "rwb.toml",
        "put_throttle = 0\nminthrottle = 0\nretry_wait = 0",
    );
    operator
}

#[test]
fn oauth_2_sends_its_bearer_token() {
    let wiki = wiki_with_one_thread();
    let operator = guard(&wiki, |request| {
        request
            .headers
            .get("authorization")
            .is_some_and(|header| header == "Bearer right")
    });
    operator
        .with("RWB_OAUTH2_TOKEN", "wrong")
        .run(&["archivebot"])
        .expect(1, &["mwoauth-invalid-authorization"]);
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
    let byte = |byte: u8| {
        if byte.is_ascii_alphanumeric() || b"-._~".contains(&byte) {
            char::from(byte).into()
        } else {
            format!("%{byte:02X}")
        }
    };
    text.bytes().map(byte).collect()
}

/// The nonce, if the request is rightly signed.
fn verify(request: &Request) -> Option<String> {
    let fields = request
        .headers
        .get("authorization")?
        .strip_prefix("OAuth ")?
        .split(", ")
        .filter_map(|field| field.split_once('='));
    let mut fields: BTreeMap<String, String> = fields
        .map(|(name, value)| {
            (
                name.into(),
                percent_decode_str(value.trim_matches('"'))
                    .decode_utf8_lossy()
                    .into(),
            )
        })
        .collect();
    let signature = base64::prelude::BASE64_STANDARD
        .decode(fields.remove("oauth_signature")?)
        .ok()?;
    let is_fresh =
        (fields["oauth_timestamp"].parse::<i64>().ok()? - chrono::Utc::now().timestamp()).abs()
            < 300;
    let mut pairs: Vec<_> = request
        .parameters()
        .into_iter()
        .chain(fields.clone())
        .map(|(name, value)| [escape(&name), escape(&value)])
        .collect();
    pairs.sort();
    let url = format!("http://{}/api.php", request.headers["host"]);
    let signed = [
        request.method.clone(),
        escape(&url),
        escape(
            &pairs
                .iter()
                .map(|pair| pair.join("="))
                .collect::<Vec<_>>()
                .join("&"),
        ),
    ]
    .join("&");
    Hmac::<sha1::Sha1>::new_from_slice(b"c%26secret&a-secret")
        .ok()?
        .chain_update(signed)
        .verify_slice(&signature)
        .ok()?;
    (is_fresh && fields["oauth_consumer_key"] == "c-key" && fields["oauth_token"] == "a-token")
        .then(|| fields["oauth_nonce"].clone())
}

#[test]
fn oauth_1_signs_each_attempt_anew() {
    let (wiki, nonces) = (wiki_with_one_thread(), Mutex::new(HashSet::new()));
    let operator = guard(&wiki, move |request| {
        verify(request).is_some_and(|nonce| nonces.lock().unwrap().insert(nonce))
    });
    let operator = operator
        .with("RWB_OAUTH_CONSUMER_KEY", "c-key")
        .with("RWB_OAUTH_CONSUMER_SECRET", "c&secret")
        .with("RWB_OAUTH_ACCESS_TOKEN", "a-token");
    operator
        .run(&["archivebot"])
        .expect(2, &["RWB_OAUTH_ACCESS_SECRET"]);
    operator
        .with("RWB_OAUTH_ACCESS_SECRET", "wrong")
        .run(&["archivebot"])
        .expect(1, &["mwoauth-invalid-authorization"]);
    operator
        .with("RWB_OAUTH_ACCESS_SECRET", "a-secret")
        .run(&["login"])
        .expect(0, &["as TidyBot"]);
    let stored = Operator::new(RWB);
    stored.write("rwb.toml", operator.read("rwb.toml"));
    stored.run(&["archivebot"]).expect(0, &["2 saved"]);
}
