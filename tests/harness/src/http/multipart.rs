//! Forms of the type `multipart/form-data`, in which files are uploaded.

use std::io::Write;

use memchr::memmem;

use super::{Request, split_head};

const BOUNDARY: &str = "a-boundary-that-no-test-file-holds";

/// Makes a request that posts `fields`, and `file` as the field of that name.
pub(crate) fn post(path: &str, fields: &[(&str, &str)], file: &[u8]) -> Request {
    let start = format!("--{BOUNDARY}\r\nContent-Disposition: form-data");
    let mut body = Vec::new();
    for (name, value) in fields {
        write!(body, "{start}; name=\"{name}\"\r\n\r\n{value}\r\n").unwrap();
    }
    write!(body, "{start}; name=\"file\"; filename=\"file\"\r\n\r\n").unwrap();
    body.extend(file);
    write!(body, "\r\n--{BOUNDARY}--\r\n").unwrap();
    let content_type = format!("multipart/form-data; boundary={BOUNDARY}");
    Request::post(path, &content_type, body)
}

/// Returns the boundary that a `Content-Type` header names, if it is that of such a form.
pub(super) fn boundary(content_type: &str) -> Option<&str> {
    let attributes = content_type.strip_prefix("multipart/form-data")?;
    attribute(attributes, "boundary")
}

/// Returns the name and the value of each field. Bytes that are not UTF-8 are replaced.
pub(super) fn fields(body: &[u8], boundary: &str) -> Vec<(String, String)> {
    let delimiter = format!("--{boundary}");
    let mut fields = Vec::new();
    let mut start = 0;
    for end in memmem::find_iter(body, &delimiter) {
        if let Some(field) = field(&body[start..end]) {
            fields.push(field);
        }
        start = end + delimiter.len();
    }
    fields
}

/// Reads what stands between two delimiters.
fn field(part: &[u8]) -> Option<(String, String)> {
    let (head, content) = split_head(part)?;
    let name = head.lines().find_map(|line| attribute(line, "name"))?;
    let value = String::from_utf8_lossy(content.strip_suffix(b"\r\n")?);
    Some((name.to_owned(), value.into_owned()))
}

/// Finds `; name=value` or `; name="value"` in a header.
fn attribute<'a>(header: &'a str, name: &str) -> Option<&'a str> {
    for attribute in header.split(';') {
        if let Some((found, value)) = attribute.trim().split_once('=')
            && found == name
        {
            return Some(value.trim_matches('"'));
        }
    }
    None
}
