//! The few steps through XML that exports and XML-RPC need.
//!
//! ```
//! use rwb_dump::xml::Cursor;
//!
//! let mut cursor = Cursor::new("<page><id>1</id><title>Salt &amp; pepper</title></page>");
//! let mut titles = Vec::new();
//! while let Some(element) = cursor.next_in("page")? {
//!     if element.name() == "title" {
//!         titles.push(cursor.text(&element)?);
//!     }
//! }
//! assert_eq!(titles, ["Salt & pepper"]);
//! # Ok::<(), rwb_dump::DumpError>(())
//! ```

use std::borrow::Cow;
use std::fmt::Display;
use std::io::BufRead;

use memchr::memchr;
use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use crate::DumpError;

/// A place in a piece of XML, which moves forward from one element to the next.
#[derive(Debug)]
pub struct Cursor<'a> {
    xml: &'a str,
    reader: Reader<&'a [u8]>,
}

/// The opening tag of an element that a [`Cursor`] has found.
#[derive(Debug)]
pub struct Element<'a> {
    tag: BytesStart<'a>,
    is_empty: bool,
}

impl<'a> Cursor<'a> {
    /// Starts at the beginning of `xml`, which need not be a whole document.
    pub fn new(xml: &'a str) -> Self {
        let mut reader = Reader::from_str(xml);
        // A piece of a dump may close what an earlier piece opened.
        reader.config_mut().allow_unmatched_ends = true;
        Self { xml, reader }
    }

    /// Finds the next element at any depth, unless the element named `parent` or the XML ends
    /// first. A document type is an error.
    pub fn next_in(&mut self, parent: &str) -> Result<Option<Element<'a>>, DumpError> {
        loop {
            let event = self.reader.read_event().map_err(damaged)?;
            let is_empty = matches!(event, Event::Empty(_));
            match event {
                Event::Start(tag) | Event::Empty(tag) => {
                    return Ok(Some(Element { tag, is_empty }));
                }
                Event::End(tag) if tag.name().as_ref() == parent => return Ok(None),
                Event::Eof => return Ok(None),
                Event::DocType(document_type) => return Err(not_an_export(&document_type)),
                _ => {}
            }
        }
    }

    /// Reads the text of `element`, which must be the one found last and hold no other.
    pub fn text(&mut self, element: &Element<'_>) -> Result<String, DumpError> {
        if element.is_empty {
            return Ok(String::new());
        }
        let mut text = self.text_up_to_markup()?;
        loop {
            match self.reader.read_event().map_err(damaged)? {
                Event::End(_) => return Ok(text),
                Event::CData(data) => text.push_str(&data.xml10_content()),
                Event::Comment(_) | Event::PI(_) => {}
                _ => return Err(damaged(format_args!("<{}> is not closed", element.name()))),
            }
            text.push_str(&self.text_up_to_markup()?);
        }
    }

    /// Says whether the element that was found last holds just text, and no other element.
    pub fn is_at_plain_text(&self) -> bool {
        let rest = self.rest().as_bytes();
        let Some(markup) = memchr(b'<', rest) else {
            return true;
        };
        // These begin a closing tag, and a comment or CDATA.
        matches!(rest.get(markup + 1), Some(b'/' | b'!'))
    }

    /// Passes over the rest of `element`, with all that is in it.
    pub fn skip(&mut self, element: &Element<'_>) -> Result<(), DumpError> {
        if !element.is_empty {
            let name = element.tag.name();
            self.reader.read_to_end(name).map_err(damaged)?;
        }
        Ok(())
    }

    /// Reads and unescapes all that stands before the next `<`.
    ///
    /// It goes round the reader, which would stop at each `&lt;`, and wikitext is full of them.
    fn text_up_to_markup(&mut self) -> Result<String, DumpError> {
        let rest = self.rest();
        let length = memchr(b'<', rest.as_bytes()).unwrap_or(rest.len());
        self.reader.stream().consume(length);
        let escaped = with_unix_line_ends(&rest[..length]);
        Ok(unescape(&escaped).map_err(damaged)?.into_owned())
    }

    /// Returns the XML that has not been read yet.
    fn rest(&self) -> &'a str {
        let position = self.xml.len() - self.reader.get_ref().len();
        self.xml.get(position..).unwrap_or_default()
    }
}

impl Element<'_> {
    /// Returns the name in the tag.
    pub fn name(&self) -> &str {
        self.tag.name().into_inner()
    }

    /// Says whether the element is written as one tag, like `<minor/>`.
    pub fn is_empty(&self) -> bool {
        self.is_empty
    }

    /// Returns the value of the attribute `name` as it is written, with any entities still in it.
    pub fn attribute(&self, name: &str) -> Option<String> {
        match self.tag.try_get_attribute(name) {
            Ok(Some(attribute)) => Some(attribute.value.into_owned()),
            Ok(None) | Err(_) => None,
        }
    }
}

/// Makes the error for XML that is not well formed, or that does not hold what it should.
pub fn damaged(cause: impl Display) -> DumpError {
    DumpError::new(format!("the XML is damaged: {cause}"))
}

/// Makes the error for XML that has a `<!DOCTYPE …>`.
fn not_an_export(document_type: &str) -> DumpError {
    if document_type.to_ascii_lowercase().starts_with("html") {
        DumpError::new("this is a web page and not a MediaWiki export; did the download fail?")
    } else {
        DumpError::new("it has a DTD, which no MediaWiki export has")
    }
}

fn with_unix_line_ends(text: &str) -> Cow<'_, str> {
    if memchr(b'\r', text.as_bytes()).is_none() {
        return Cow::Borrowed(text);
    }
    Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n"))
}
