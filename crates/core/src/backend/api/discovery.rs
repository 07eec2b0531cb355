//! Finding a wiki's API from any of its URLs.

use url::Url;

use crate::backend::http::{Web, check_same_server};
use crate::error::{Error, Result};

/// So many redirects and links are followed from the URL that the operator gave.
const MOST_HOPS: usize = 6;
/// Where most wikis have their API, relative to one of their pages.
const USUAL_PATHS: [&str; 3] = ["api.php", "/w/api.php", "/api.php"];

/// Returns the URL of the API of the wiki at `given`. No credentials are sent on the way.
pub(super) async fn find_endpoint(web: &Web, given: &Url) -> Result<Url> {
    if let Some(endpoint) = beside_script(given) {
        return Ok(endpoint);
    }
    let mut url = given.clone();
    for _ in 0..MOST_HOPS {
        let Some(next) = next_hop(web, &url).await? else {
            break;
        };
        check_same_server(&url, &next)?;
        if let Some(endpoint) = beside_script(&next) {
            return Ok(endpoint);
        }
        url = next;
    }
    for path in USUAL_PATHS {
        if let Ok(guess) = url.join(path)
            && answers_as_api(web, &guess).await?
        {
            return Ok(guess);
        }
    }
    Err(Error::usage(format!(
        "found no MediaWiki at {given}; give the URL of its api.php, which Special:Version shows"
    )))
}

/// Returns where the page at `url` redirects to, or else where it says that the API is.
async fn next_hop(web: &Web, url: &Url) -> Result<Option<Url>> {
    let response = web.get(url).await?;
    if let Some(target) = response.redirect(url) {
        return Ok(Some(target));
    }
    Ok(linked_api(url, &String::from_utf8_lossy(&response.body)))
}

/// Returns whether an empty query to `url` is answered with JSON.
async fn answers_as_api(web: &Web, url: &Url) -> Result<bool> {
    let mut query = url.clone();
    query.set_query(Some("action=query&format=json"));
    let response = web.get(&query).await?;
    if !response.status.is_success() {
        return Ok(false);
    }
    Ok(serde_json::from_slice::<serde_json::Value>(&response.body).is_ok())
}

/// Returns the URL of the API if `url` names `api.php` or `index.php`, which share a folder.
fn beside_script(url: &Url) -> Option<Url> {
    let mut segments: Vec<&str> = url.path_segments()?.collect();
    let script = segments
        .iter()
        .position(|segment| matches!(*segment, "api.php" | "index.php"))?;
    segments.truncate(script);
    segments.push("api.php");
    let mut endpoint = url.join("/").ok()?;
    endpoint.set_path(&segments.join("/"));
    Some(endpoint)
}

/// Returns the target of `<link rel="EditURI">`, by which every page of a wiki links to its API.
fn linked_api(page: &Url, html: &str) -> Option<Url> {
    let tag = html
        .split('<')
        .find(|tag| tag.starts_with("link") && tag.contains("rel=\"EditURI\""))?;
    let (_, rest) = tag.split_once("href=\"")?;
    let target = rest.split('"').next()?;
    page.join(target).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(url: &str) -> Option<String> {
        beside_script(&Url::parse(url).unwrap()).map(String::from)
    }

    #[test]
    fn the_api_stands_beside_index_php() {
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
