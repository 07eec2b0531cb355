//! What a reader and an administrator see of a wiki.

use std::collections::BTreeMap;

use rwb_wikitext::Namespace;

use super::job::TITLES;
use crate::site::Site;

/// The text, language, protection and file of each title that has any.
pub type WikiState = BTreeMap<&'static str, Vec<String>>;

pub async fn state_of(site: &Site) -> WikiState {
    let mut state = WikiState::new();
    for name in TITLES {
        let title = site.title(name).unwrap();
        let page = site.page(&title).await.unwrap();
        let mut facts = Vec::new();
        if page.exists() {
            facts.push(format!("{}: {}", page.language(), page.text()));
        }
        if !page.protection().is_none() {
            facts.push(page.protection().to_string());
        }
        if title.namespace() == Namespace::FILE
            && let Some(file) = site.file_history(&title).await.unwrap().first()
        {
            facts.push(format!("SHA-1 {}", file.sha1()));
        }
        if !facts.is_empty() {
            state.insert(name, facts);
        }
    }
    state
}
