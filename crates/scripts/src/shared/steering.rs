//! Pages of the wiki that tell a bot what to do.

use rwb::wikitext::{Namespace, Title};
use rwb::{Error, Page, Result, Site};

/// The page that the option `option` names, which must hold its own text.
pub(crate) async fn steering_page(site: &Site, option: &str, name: &str) -> Result<Page> {
    let title = site.title(name).map_err(|error| error.in_option(option))?;
    let page = site.page(&title).await?;
    let problem = if !page.exists() {
        "does not exist"
    } else if page.is_redirect() {
        "is a redirect; name the page itself"
    } else {
        return Ok(page);
    };
    Err(Error::usage(format!("{} {problem}", page.title())).in_option(option))
}

/// Whether just anyone can edit the page. An export does not say, which is warned of.
pub(crate) async fn is_open_to_anyone(site: &Site, title: &Title) -> Result<bool> {
    if title.namespace() == Namespace::MEDIAWIKI {
        return Ok(false);
    }
    if site.is_export() {
        tracing::warn!(
            "an export does not say whether {title} is protected; read the changes before you apply them"
        );
        return Ok(false);
    }
    Ok(site.protection(title, "edit").await?.is_none())
}

/// Fails if anyone can edit the page.
pub(crate) async fn check_protection(site: &Site, title: &Title) -> Result<()> {
    if is_open_to_anyone(site, title).await? {
        return Err(Error::usage(format!(
            "anyone can edit {title}, and so steer this bot; protect it, or give -unprotected"
        )));
    }
    Ok(())
}
