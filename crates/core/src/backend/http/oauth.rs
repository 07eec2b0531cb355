//! OAuth 1.0a signatures (RFC 5849).

use base64::prelude::{BASE64_STANDARD, Engine};
use hmac::{Hmac, KeyInit, Mac};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use sha1::Sha1;
use url::{Position, Url, form_urlencoded};

use crate::settings::OAuth1;

/// The characters that OAuth wants percent-encoded: all but letters, digits and `-._~`.
const RESERVED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

/// Percent-encodes `text` as OAuth does, which is safe in any part of a URL.
pub(crate) fn encode(text: &str) -> String {
    utf8_percent_encode(text, RESERVED).to_string()
}

/// Returns the `Authorization` header for one attempt at a request, whose form-encoded body is
/// `body`.
pub(crate) fn authorization(
    keys: &OAuth1,
    method: &str,
    url: &Url,
    body: &str,
    timestamp: i64,
    nonce: &str,
) -> String {
    let timestamp = timestamp.to_string();
    let mut oauth_parameters = vec![
        ("oauth_consumer_key", keys.consumer_key.expose()),
        ("oauth_nonce", nonce),
        ("oauth_signature_method", "HMAC-SHA1"),
        ("oauth_timestamp", &timestamp),
        ("oauth_token", keys.access_token.expose()),
        ("oauth_version", "1.0"),
    ];
    let signature = sign(keys, &base_string(method, url, body, &oauth_parameters));
    oauth_parameters.push(("oauth_signature", &signature));

    let mut fields = Vec::new();
    for (name, value) in oauth_parameters {
        fields.push(format!("{name}=\"{}\"", encode(value)));
    }
    format!("OAuth {}", fields.join(", "))
}

/// Returns the text that is signed: the method, the URL without its query, and all parameters in
/// order (section 3.4.1).
fn base_string(method: &str, url: &Url, body: &str, oauth_parameters: &[(&str, &str)]) -> String {
    let mut parameters = Vec::new();
    let in_body = form_urlencoded::parse(body.as_bytes());
    for (name, value) in url.query_pairs().chain(in_body) {
        parameters.push((encode(&name), encode(&value)));
    }
    for (name, value) in oauth_parameters {
        parameters.push((encode(name), encode(value)));
    }
    parameters.sort();

    let mut pairs = Vec::new();
    for (name, value) in parameters {
        pairs.push(format!("{name}={value}"));
    }
    let address = encode(&url[..Position::AfterPath]);
    let pairs = encode(&pairs.join("&"));
    format!("{method}&{address}&{pairs}")
}

/// Returns the HMAC-SHA1 signature of `text` (section 3.4.2).
fn sign(keys: &OAuth1, text: &str) -> String {
    let consumer_secret = encode(keys.consumer_secret.expose());
    let access_secret = encode(keys.access_secret.expose());
    let key = format!("{consumer_secret}&{access_secret}");
    // HMAC takes a key of any length, so this never fails.
    let Ok(mut mac) = Hmac::<Sha1>::new_from_slice(key.as_bytes()) else {
        return String::new();
    };
    mac.update(text.as_bytes());
    BASE64_STANDARD.encode(mac.finalize().into_bytes())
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
