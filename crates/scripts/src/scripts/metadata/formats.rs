//! This module writes descriptions one at a time, so that a document of any size can be streamed.

use chrono::SecondsFormat;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use quick_xml::escape::escape;
use serde_json::{Map, Value as Json, json};

use super::description::{Description, Statement, Term, Value, Vocabulary};

/// These characters are percent-encoded in a term's name. Turtle takes the others anywhere in one.
const NOT_IN_NAMES: &AsciiSet = &NON_ALPHANUMERIC.remove(b'_');

/// The prefix `xsd` stands for this, which has the type of a time.
const XSD_IRI: &str = "http://www.w3.org/2001/XMLSchema#";

const VOCABULARIES: [Vocabulary; 4] = [
    Vocabulary::Elements,
    Vocabulary::Terms,
    Vocabulary::Wiki,
    Vocabulary::Page,
];

/// A format is a notation in which descriptions are written.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Format {
    /// One JSON-LD document.
    Jsonld,
    /// One Turtle document.
    Turtle,
    /// For each page, the meta elements for its head.
    Html,
}

impl Format {
    /// Returns what comes before the first description, which declares the prefixes.
    pub fn beginning(self) -> String {
        match self {
            Self::Jsonld => json_ld_beginning(),
            Self::Turtle => turtle_beginning(),
            Self::Html => html_beginning(),
        }
    }

    /// Returns one description, as it is written in the document's first place or in a later one.
    pub fn write(self, description: &Description, is_first: bool) -> String {
        match self {
            Self::Jsonld if is_first => format!("{:#}", json_ld(description)),
            Self::Jsonld => format!(",{:#}", json_ld(description)),
            Self::Turtle => turtle(description),
            Self::Html => html(description),
        }
    }

    /// Returns what comes after the last description, if anything does.
    pub fn end(self) -> Option<&'static str> {
        match self {
            Self::Jsonld => Some("]}"),
            Self::Turtle | Self::Html => None,
        }
    }
}

/// Returns each prefix that JSON-LD and Turtle use, with the IRI that it stands for.
fn prefixes() -> Vec<(&'static str, &'static str)> {
    let mut prefixes = Vec::new();
    for vocabulary in VOCABULARIES {
        prefixes.push((vocabulary.prefix(), vocabulary.iri()));
    }
    prefixes.push(("xsd", XSD_IRI));
    prefixes
}

fn json_ld_beginning() -> String {
    let mut context = Map::new();
    for (prefix, iri) in prefixes() {
        context.insert(prefix.to_owned(), json!({"@id": iri, "@prefix": true}));
    }
    format!("{{\"@context\": {},\n\"@graph\": [", Json::Object(context))
}

fn json_ld(description: &Description) -> Json {
    let mut node = Map::new();
    for same_term in description.statements.chunk_by(|a, b| a.term == b.term) {
        let value = match same_term {
            [only] => json_ld_value(only),
            several => Json::Array(several.iter().map(json_ld_value).collect()),
        };
        node.insert(same_term[0].term.with_prefix(), value);
    }
    node.insert("@id".to_owned(), json!(description.url));
    Json::Object(node)
}

fn json_ld_value(statement: &Statement) -> Json {
    match &statement.value {
        Value::Text(text) => json!(text),
        Value::Time(_) => json!({"@value": statement.value.text(), "@type": "xsd:dateTime"}),
        Value::Flag(flag) => json!(flag),
    }
}

fn turtle_beginning() -> String {
    let mut lines = Vec::new();
    for (prefix, iri) in prefixes() {
        lines.push(format!("@prefix {prefix}: <{iri}> ."));
    }
    lines.join("\n")
}

fn turtle(description: &Description) -> String {
    let mut lines = Vec::new();
    for Statement { term, value } in &description.statements {
        let literal = match value {
            // Every escape of JSON's is one of Turtle's too.
            Value::Text(text) => json!(text).to_string(),
            Value::Time(_) => format!("\"{}\"^^xsd:dateTime", value.text()),
            Value::Flag(flag) => flag.to_string(),
        };
        lines.push(format!("    {} {literal}", term.with_prefix()));
    }
    format!("\n<{}>\n{} .", description.url, lines.join(" ;\n"))
}

fn html_beginning() -> String {
    let mut lines = Vec::new();
    for vocabulary in VOCABULARIES {
        let prefix = vocabulary.html_prefix();
        let iri = vocabulary.iri();
        lines.push(format!("<link rel=\"schema.{prefix}\" href=\"{iri}\">"));
    }
    lines.join("\n")
}

fn html(description: &Description) -> String {
    description.statements.iter().map(meta_element).collect()
}

/// Returns the statement as a `<meta>` element on a new line.
fn meta_element(statement: &Statement) -> String {
    let prefix = statement.term.vocabulary.html_prefix();
    let name = escape(&statement.term.name);
    let content = escape(statement.value.text().replace(char::is_control, " "));
    format!("\n<meta name=\"{prefix}.{name}\" content=\"{content}\">")
}

impl Vocabulary {
    fn prefix(self) -> &'static str {
        match self {
            Self::Elements => "dc",
            Self::Terms => "dcterms",
            Self::Wiki => "wiki",
            Self::Page => "page",
        }
    }

    /// Returns the prefix in HTML, where Dublin Core's own are written in capitals.
    fn html_prefix(self) -> &'static str {
        match self {
            Self::Elements => "DC",
            Self::Terms => "DCTERMS",
            Self::Wiki | Self::Page => self.prefix(),
        }
    }

    fn iri(self) -> &'static str {
        match self {
            Self::Elements => "http://purl.org/dc/elements/1.1/",
            Self::Terms => "http://purl.org/dc/terms/",
            Self::Wiki => "urn:x-rwb:wiki:",
            Self::Page => "urn:x-rwb:page:",
        }
    }
}

impl Term {
    /// Returns the term as JSON-LD and Turtle write it, such as `dc:title`.
    fn with_prefix(&self) -> String {
        let name = utf8_percent_encode(&self.name, NOT_IN_NAMES);
        format!("{}:{name}", self.vocabulary.prefix())
    }
}

impl Value {
    fn text(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Time(time) => time.to_rfc3339_opts(SecondsFormat::Secs, true),
            Self::Flag(flag) => flag.to_string(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pages_own_words_stay_text() {
        let statement = Statement {
            term: Term {
                vocabulary: Vocabulary::Page,
                name: "a\" b.".into(),
            },
            value: Value::Text("<x>\"\\\n".into()),
        };
        let description = Description {
            url: "http://a.test/P".into(),
            statements: vec![statement],
        };
        assert_eq!(
            Format::Turtle.write(&description, true),
            "\n<http://a.test/P>\n    page:a%22%20b%2E \"<x>\\\"\\\\\\n\" ."
        );
        assert_eq!(
            Format::Html.write(&description, true),
            "\n<meta name=\"page.a&quot; b.\" content=\"&lt;x&gt;&quot;\\ \">"
        );
        let parts = [
            Format::Jsonld.beginning(),
            Format::Jsonld.write(&description, true),
            Format::Jsonld.write(&description, false),
            Format::Jsonld.end().unwrap().to_owned(),
        ];
        let document: Json = serde_json::from_str(&parts.concat()).unwrap();
        assert_eq!(document["@graph"][1]["page:a%22%20b%2E"], "<x>\"\\\n");
    }
}
