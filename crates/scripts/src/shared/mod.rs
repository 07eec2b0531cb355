//! What several scripts share. Like them, it uses only what anyone's bot can use.

pub(crate) mod block;
pub(crate) mod redirects;
pub(crate) mod refiler;
pub(crate) mod setting;
pub(crate) mod steering;
pub(crate) mod summary;
pub(crate) mod text_option;
