//! Pages by name.

use rwb_core::Pages;

use super::Flag;

pub(super) const PAGE: Flag = Flag {
    name: "page",
    value: "TITLE",
    help: "This page",
    open: |source, name| Ok(Pages::from_titles([source.site.title(name)])),
};
