//! As much of HTTP as the tests need: one request for each connection, on loopback.

pub(crate) mod multipart;
mod proxy;
mod reply;
mod request;

pub use proxy::Proxy;
pub use reply::Reply;
pub use request::Request;

/// Splits a message, or a part of a form, at the empty line after its headers.
fn split_head(message: &[u8]) -> Option<(&str, &[u8])> {
    let end = memchr::memmem::find(message, b"\r\n\r\n")?;
    let head = str::from_utf8(&message[..end]).ok()?;
    Some((head, &message[end + 4..]))
}
