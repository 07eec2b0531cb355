//! The few steps through XML that exports and XML-RPC need.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::BufRead;

use memchr::memchr;
use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use crate::{Error, Result};

pub(crate) struct Cursor<'a> {
    xml: &'a str,
    reader: Reader<&'a [u8]>,
}

pub(crate) struct Element<'a> {
    tag: BytesStart<'a>,
    /// Whether it is written `<so/>`.
    pub is_empty: bool,
}

impl<'a> Cursor<'a> {
    pub fn new(xml: &'a str) -> Self {
        let mut reader = Reader::from_str(xml);
        // A piece of a dump may close what an earlier piece opened.
        reader.config_mut().allow_unmatched_ends = true;
        Self { xml, reader }
    }

    /// The next element at any depth, unless `parent` ends first.
    pub fn next_in(&mut self, parent: &str) -> Result<Option<Element<'a>>> {
        loop {
            match self.reader.read_event().map_err(damaged)? {
                Event::Start(tag) => {
                    return Ok(Some(Element {
                        tag,
                        is_empty: false,
                    }));
                }
                Event::Empty(tag) => {
                    return Ok(Some(Element {
                        tag,
                        is_empty: true,
                    }));
                }
                Event::End(tag) if tag.name().as_ref() == parent => return Ok(None),
                Event::Eof => return Ok(None),
                Event::DocType(kind) if kind.to_ascii_lowercase().starts_with("html") => {
                    return Err(Error::usage(
                        "this is a web page and not a MediaWiki export; did the download fail?",
                    ));
                }
                Event::DocType(_) => {
                    return Err(Error::usage("it has a DTD, which no MediaWiki export has"));
                }
                _ => {}
            }
        }
    }

    /// The text in `element`, which was the last one found.
    pub fn text(&mut self, element: &Element<'_>) -> Result<String> {
        let mut text = String::new();
        if element.is_empty {
            return Ok(text);
        }
        loop {
            // The reader would stop at each `&lt;`, and wikitext is full of them.
            let rest = self
                .xml
                .get(self.xml.len() - self.reader.get_ref().len()..)
                .unwrap_or_default();
            let escaped = &rest[..memchr(b'<', rest.as_bytes()).unwrap_or(rest.len())];
            self.reader.stream().consume(escaped.len());
            let escaped = with_unix_line_ends(escaped);
            match unescape(&escaped).map_err(damaged)? {
                plain if text.is_empty() => text = plain.into_owned(),
                plain => text.push_str(&plain),
            }
            match self.reader.read_event().map_err(damaged)? {
                Event::End(_) => return Ok(text),
                Event::CData(data) => text.push_str(&data.xml10_content()),
                Event::Comment(_) | Event::PI(_) => {}
                _ => return Err(damaged(format_args!("<{}> is not closed", element.name()))),
            }
        }
    }

    /// Whether the element that was found last holds no other.
    pub fn is_at_plain_text(&self) -> bool {
        let rest = *self.reader.get_ref();
        memchr(b'<', rest).is_none_or(|at| matches!(rest.get(at + 1), Some(b'/' | b'!')))
    }

    /// Passes over all that is in `element`.
    pub fn skip(&mut self, element: &Element<'_>) -> Result<()> {
        if element.is_empty {
            Ok(())
        } else {
            self.reader
                .read_to_end(element.tag.name())
                .map(drop)
                .map_err(damaged)
        }
    }
}

impl Element<'_> {
    pub fn name(&self) -> &str {
        self.tag.name().into_inner()
    }

    pub fn attribute(&self, name: &str) -> Option<String> {
        Some(self.tag.try_get_attribute(name).ok()??.value.into_owned())
    }
}

fn with_unix_line_ends(text: &str) -> Cow<'_, str> {
    match memchr(b'\r', text.as_bytes()) {
        Some(_) => text.replace("\r\n", "\n").replace('\r', "\n").into(),
        None => text.into(),
    }
}

pub(crate) fn damaged(cause: impl Display) -> Error {
    Error::usage(format!("the XML is damaged: {cause}"))
}
