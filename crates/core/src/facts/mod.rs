//! What is asked of a wiki and what it tells, as plain values that every back end shares.

mod account;
mod content_model;
mod file;
mod listing;
mod log;
mod name;
mod offline_page;
mod page_data;
mod protection;
mod record;
mod request;
mod revision;
mod site_facts;
mod user;

pub use self::account::Account;
pub use self::content_model::ContentModel;
pub(crate) use self::content_model::Model;
pub(crate) use self::file::FileKey;
pub use self::file::FileVersion;
pub use self::listing::Listing;
pub(crate) use self::listing::Subjects;
pub(crate) use self::log::LoggedDeletion;
pub use self::log::{LogEntry, LogFilter};
pub(crate) use self::name::{Name, WikiId};
pub use self::offline_page::OfflinePage;
pub(crate) use self::page_data::{Listed, PageData, Previewed, Referrer};
pub use self::protection::{Protection, Restriction};
pub use self::record::Record;
pub use self::request::Request;
pub(crate) use self::request::api_time;
pub use self::revision::Revision;
pub(crate) use self::site_facts::{
    ProtectionRules, Protocol, SiteFacts, USUAL_LARGEST_PAGE, UploadRules,
};
pub use self::user::User;
