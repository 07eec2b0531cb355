//! OAuth 1.0a signatures (RFC 5849).

use base64::prelude::{BASE64_STANDARD, Engine};
use hmac::{Hmac, KeyInit, Mac};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use sha1::Sha1;
use url::{Position, Url, form_urlencoded};

use crate::settings::OAuth1;

const RESERVED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

pub(crate) fn encode(text: &str) -> String {
    utf8_percent_encode(text, RESERVED).to_string()
}

/// The `Authorization` header for one attempt at a request, whose form-encoded body is `body`.
pub(crate) fn authorization(
    keys: &OAuth1,
    method: &str,
    url: &Url,
    body: &str,
    timestamp: i64,
    nonce: &str,
) -> String {
    let timestamp = timestamp.to_string();
    let own = [
        ("oauth_consumer_key", keys.consumer_key.expose()),
        ("oauth_nonce", nonce),
        ("oauth_signature_method", "HMAC-SHA1"),
        ("oauth_timestamp", &timestamp),
        ("oauth_token", keys.access_token.expose()),
        ("oauth_version", "1.0"),
    ];
    let sent = url
        .query_pairs()
        .chain(form_urlencoded::parse(body.as_bytes()));
    let mut pairs: Vec<_> = sent
        .chain(own.map(|(k, v)| (k.into(), v.into())))
        .map(|(k, v)| (encode(&k), encode(&v)))
        .collect();
    pairs.sort();
    let pairs: Vec<String> = pairs
        .into_iter()
        .map(|(name, value)| format!("{name}={value}"))
        .collect();
    let signed = format!(
        "{method}&{}&{}",
        encode(&url[..Position::AfterPath]),
        encode(&pairs.join("&"))
    );
    let key = format!(
        "{}&{}",
        encode(keys.consumer_secret.expose()),
        encode(keys.access_secret.expose())
    );
    // HMAC takes a key of any length, so this never falls back.
    let signature = Hmac::<Sha1>::new_from_slice(key.as_bytes())
        .map(|mac| BASE64_STANDARD.encode(mac.chain_update(signed).finalize().into_bytes()))
        .unwrap_or_default();
    let fields = own
        .into_iter()
        .chain([("oauth_signature", signature.as_str())]);
    format!(
        "OAuth {}",
        fields
            .map(|(name, value)| format!("{name}=\"{}\"", encode(value)))
            .collect::<Vec<_>>()
            .join(", ")
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The worked example in appendix A.5 of the OAuth Core 1.0 specification.
    #[test]
    fn the_specifications_example_is_signed_alike() {
        let keys = OAuth1 {
            consumer_key: "dpf43f3p2l4k3l03".into(),
            consumer_secret: "kd94hf93k423kf44".into(),
            access_token: "nnch734d00sl2jdk".into(),
            access_secret: "pfkkdhi9sl3r4s00".into(),
        };
        let url =
            Url::parse("http://photos.example.net/photos?file=vacation.jpg&size=original").unwrap();
        let header = authorization(&keys, "GET", &url, "", 1_191_242_096, "kllo9940pd9333jh");
        assert!(
            header.ends_with(r#"oauth_signature="tR3%2BTy81lMeYAr%2FFid0kMTYa%2FWM%3D""#),
            "{header}"
        );
    }
}
