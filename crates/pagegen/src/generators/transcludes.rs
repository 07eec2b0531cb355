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
        let wanted = template.clone();
        self.list_by_namespace(
            Listing::new("embeddedin", "ei").with("title", template).offline(move |page| page.transcludes(&wanted)),
        )
    }
}
