//! From any URL of a wiki to its API.

use url::Url;

use crate::backend::http::{Web, check_same_server};
use crate::error::{Error, Result};

const MOST_HOPS: usize = 6;

/// No credentials are sent on the way.
pub(super) async fn find_endpoint(web: &Web, given: &Url) -> Result<Url> {
    if let Some(endpoint) = beside_script(given) {
        return Ok(endpoint);
    }
    let mut url = given.clone();
    for _ in 0..MOST_HOPS {
        let response = web.get(&url).await?;
        let Some(next) = response
            .redirect(&url)
            .or_else(|| advertised(&url, &String::from_utf8_lossy(&response.body)))
        else {
            break;
        };
        check_same_server(&url, &next)?;
        if let Some(endpoint) = beside_script(&next) {
            return Ok(endpoint);
        }
        url = next;
    }
    for guess in ["api.php", "/w/api.php", "/api.php"]
        .into_iter()
        .filter_map(|path| url.join(path).ok())
    {
        let mut query = guess.clone();
        query.set_query(Some("action=query&format=json"));
        let response = web.get(&query).await?;
        if response.status.is_success()
            && serde_json::from_slice::<serde_json::Value>(&response.body).is_ok()
        {
            return Ok(guess);
        }
    }
    Err(Error::usage(format!(
        "found no MediaWiki at {given}; give the URL of its api.php, which Special:Version shows"
    )))
}

fn beside_script(url: &Url) -> Option<Url> {
    let segments: Vec<&str> = url.path_segments()?.collect();
    let script = segments
        .iter()
        .position(|segment| matches!(*segment, "api.php" | "index.php"))?;
    let mut endpoint = url.join("/").ok()?;
    endpoint.set_path(&[&segments[..script], &["api.php"]].concat().join("/"));
    Some(endpoint)
}

/// Every page of a wiki links to its API as `EditURI`.
fn advertised(page: &Url, html: &str) -> Option<Url> {
    let tag = html
        .split('<')
        .find(|tag| tag.starts_with("link") && tag.contains("rel=\"EditURI\""))?;
    page.join(tag.split_once("href=\"")?.1.split('"').next()?)
        .ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_api_stands_beside_index_php() {
        let found = |url| beside_script(&Url::parse(url).unwrap()).map(String::from);
        assert_eq!(
            found("https://a.test/w/index.php/A/b?x=1#y").unwrap(),
            "https://a.test/w/api.php"
        );
        assert_eq!(
            found("http://a.test:81/api.php?action=rsd").unwrap(),
            "http://a.test:81/api.php"
        );
        assert_eq!(found("https://a.test/wiki/Pear"), None);
    }
}
