//! Pages of the wiki that tell a bot what to do.

use rwb_core::{Error, Page, Result, Site};
use rwb_wikitext::{Namespace, Title};

/// The page that `option` names, which must hold its own text.
pub(crate) async fn steering_page(site: &Site, option: &str, name: &str) -> Result<Page> {
    let unusable = |problem: String| Error::usage(problem).at(option);
    let page = site
        .page(
            &site
                .title(name)
                .map_err(|error| unusable(error.to_string()))?,
        )
        .await?;
    match (page.exists(), page.is_redirect()) {
        (false, _) => Err(unusable(format!("{} does not exist", page.title()))),
        (_, true) => Err(unusable(format!(
            "{} is a redirect; name the page itself",
            page.title()
        ))),
        _ => Ok(page),
    }
}

/// Fails if anyone can edit the page.
pub(crate) async fn check_protection(site: &Site, title: &Title) -> Result<()> {
    if title.namespace() == Namespace::MEDIAWIKI {
        return Ok(());
    } else if site.is_export() {
        tracing::warn!(
            "an export does not say whether {title} is protected; read the changes before you apply them"
        );
        return Ok(());
    }
    let refusal = || {
        Error::usage(format!(
            "anyone can edit {title}, and so steer this bot; protect it, or give -unprotected"
        ))
    };
    site.protection(title, "edit")
        .await?
        .map(drop)
        .ok_or_else(refusal)
}
