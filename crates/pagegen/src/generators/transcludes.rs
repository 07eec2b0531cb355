//! The pages that use a template.

use rwb_core::{Listing, Pages};
use rwb_wikitext::{Namespace, Title};

use super::Flag;
use crate::Source;

pub(super) const TRANSCLUDES: Flag = Flag {
    name: "transcludes",
    value: "TEMPLATE",
    help: "The pages that use a template, also through a redirect",
    open: |source, name| {
        let template = source.site.title_in(Namespace::TEMPLATE, name)?;
        Ok(source.transclusions(&template))
    },
};

impl Source {
    /// Lists the pages that include `template`, also through a redirect.
    pub fn transclusions(&self, template: &Title) -> Pages {
        let source = self.clone();
        let template = template.clone();
        Pages::deferred(async move {
            // A live wiki follows the redirects itself.
            let names = if source.site.works_out_lists() {
                source.title_and_redirects(&template).await?
            } else {
                vec![template.clone()]
            };
            let listing = Listing::new("embeddedin", "ei")
                .with("title", &template)
                .mentioning(&names)
                .offline(move |page| page.templates().iter().any(|used| names.contains(used)));
            Ok(source.list_by_namespace(listing))
        })
    }
}
