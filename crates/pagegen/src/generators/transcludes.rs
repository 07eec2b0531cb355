//! The pages that use a template.

use rwb_core::{Listing, Pages};
use rwb_wikitext::{Namespace, Title};

use super::Flag;
use crate::Source;

pub(super) const TRANSCLUDES: Flag = Flag {
    name: "transcludes",
    value: "TEMPLATE",
    help: "The pages that use a template, also through a redirect",
    open: |source, name| Ok(source.transclusions(&source.site.title_in(Namespace::TEMPLATE, name)?)),
};

impl Source {
    /// The pages that include `template`, also through a redirect.
    pub fn transclusions(&self, template: &Title) -> Pages {
        let (source, template) = (self.clone(), template.clone());
        Pages::deferred(async move {
            let mut names = vec![template.clone()];
            // A live wiki follows the redirects itself.
            if source.site.works_out_lists() {
                let aliases = source.site.aliases(&names).await?.concat();
                names = if aliases.first() == Some(&template) {
                    aliases
                } else {
                    names
                };
            }
            let listing = Listing::new("embeddedin", "ei").with("title", &template);
            Ok(source.list_by_namespace(
                listing
                    .mentioning(&names)
                    .offline(move |page| page.templates().iter().any(|used| names.contains(used))),
            ))
        })
    }
}
