//! Turning XML into UTF-8, since an editor or a shell may have saved an export in another encoding.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use quick_xml::Reader;
use quick_xml::events::Event;

use crate::DumpError;
use crate::input::{Bytes, Peeked};

/// Returns a reader of `xml` as UTF-8. What is taken for UTF-8 already is passed on unchecked.
pub(super) fn to_utf8(xml: Bytes) -> Result<Bytes, DumpError> {
    let peeked = Peeked::new(xml)?;
    let encoding = encoding_of(peeked.head());
    let bytes = peeked.into_bytes();
    if encoding == UTF_8 {
        return Ok(bytes);
    }
    let decoder = DecodeReaderBytesBuilder::new()
        .encoding(Some(encoding))
        .build(bytes);
    Ok(Box::new(decoder))
}

/// Tells the encoding of XML that begins with `head`.
fn encoding_of(head: &[u8]) -> &'static Encoding {
    if let Some((encoding, _)) = Encoding::for_bom(head) {
        return encoding;
    }
    // XML begins with an ASCII character, which in UTF-16 has a zero byte beside it.
    match head {
        [1..=0x7F, 0, ..] => UTF_16LE,
        [0, 1..=0x7F, ..] => UTF_16BE,
        _ => declared_encoding(head).unwrap_or(UTF_8),
    }
}

/// Returns the encoding that an `<?xml … ?>` at the start of `head` names.
fn declared_encoding(head: &[u8]) -> Option<&'static Encoding> {
    let Ok(Event::Decl(declaration)) = Reader::from_reader(head).read_event() else {
        return None;
    };
    let label = declaration.encoding()?.ok()?;
    let encoding = Encoding::for_label(label.as_bytes())?;
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says. This gives
    // UTF-8 in that case.
    Some(encoding.output_encoding())
}
