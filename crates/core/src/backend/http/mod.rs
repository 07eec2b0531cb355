//! All of rwb's HTTP, to wikis and to outside services alike.
//!
//! From the bottom up: a `Host` paces and retries the requests to one server, the `Web` makes
//! them, and a `Transport` adds one wiki's credentials. `outside` is the side that bots see.

mod failure;
mod host;
mod oauth;
mod outside;
mod transport;
mod web;

pub(crate) use self::failure::{ApiError, Delay, Failure};
pub(crate) use self::host::Host;
pub(crate) use self::oauth::encode;
pub use self::outside::{WebRequest, WebResponse};
pub(crate) use self::transport::{FilePart, Message, Transport, check_same_server};
pub(crate) use self::web::{Response, Web};
