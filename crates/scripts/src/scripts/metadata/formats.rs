//! Writing descriptions, one at a time.

use chrono::SecondsFormat;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use quick_xml::escape::escape;
use serde_json::{Map, Value as Json, json};

use super::description::{Description, Term, Value, Vocabulary};

/// What Turtle takes anywhere in a name.
const NOT_IN_NAMES: &AsciiSet = &NON_ALPHANUMERIC.remove(b'_');
const XSD: (&str, &str) = ("xsd", "http://www.w3.org/2001/XMLSchema#");
const VOCABULARIES: [Vocabulary; 4] = [
    Vocabulary::Elements,
    Vocabulary::Terms,
    Vocabulary::Wiki,
    Vocabulary::Page,
];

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
    pub fn beginning(self) -> String {
        let prefixes = VOCABULARIES
            .map(|vocabulary| (vocabulary.prefix(), vocabulary.iri()))
            .into_iter()
            .chain([XSD]);
        let lines: Vec<String> = match self {
            Self::Jsonld => {
                let context: Map<_, _> = prefixes
                    .map(|(prefix, iri)| (prefix.to_owned(), json!({"@id": iri, "@prefix": true})))
                    .collect();
                vec![
                    format!("{{\"@context\": {},", Json::from(context)),
                    "\"@graph\": [".to_owned(),
                ]
            }
            Self::Turtle => prefixes
                .map(|(prefix, iri)| format!("@prefix {prefix}: <{iri}> ."))
                .collect(),
            Self::Html => VOCABULARIES
                .map(|of| {
                    format!(
                        "<link rel=\"schema.{}\" href=\"{}\">",
                        of.html_prefix(),
                        of.iri()
                    )
                })
                .into(),
        };
        lines.join("\n")
    }

    pub fn write(self, description: &Description, is_first: bool) -> String {
        match self {
            Self::Jsonld => format!(
                "{}{:#}",
                if is_first { "" } else { "," },
                json_ld(description)
            ),
            Self::Turtle => turtle(description),
            Self::Html => html(description),
        }
    }

    pub fn end(self) -> Option<&'static str> {
        (self == Self::Jsonld).then_some("]}")
    }
}

fn json_ld(Description { url, statements }: &Description) -> Json {
    let object = |value: &Value| match value {
        Value::Text(text) => json!(text),
        Value::Time(_) => json!({"@value": value.plain(), "@type": "xsd:dateTime"}),
        Value::Flag(flag) => json!(flag),
    };
    let property = |same: &[(Term, Value)]| {
        let value = match same {
            [(_, only)] => object(only),
            _ => same.iter().map(|(_, value)| object(value)).collect(),
        };
        (same[0].0.compact(), value)
    };
    statements
        .chunk_by(|a, b| a.0 == b.0)
        .map(property)
        .chain([("@id".to_owned(), json!(url))])
        .collect()
}

fn turtle(Description { url, statements }: &Description) -> String {
    // Every escape of JSON's is one of Turtle's too.
    let line = |(term, value): &(Term, Value)| match value {
        Value::Text(text) => format!("    {} {}", term.compact(), json!(text)),
        Value::Time(_) => format!("    {} \"{}\"^^xsd:dateTime", term.compact(), value.plain()),
        Value::Flag(flag) => format!("    {} {flag}", term.compact()),
    };
    format!(
        "\n<{url}>\n{} .",
        statements.iter().map(line).collect::<Vec<_>>().join(" ;\n")
    )
}

fn html(description: &Description) -> String {
    let element = |(term, value): &(Term, Value)| {
        let content = escape(value.plain().replace(char::is_control, " ")).into_owned();
        format!(
            "\n<meta name=\"{}.{}\" content=\"{content}\">",
            term.0.html_prefix(),
            escape(&term.1)
        )
    };
    description.statements.iter().map(element).collect()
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

    fn html_prefix(self) -> String {
        if matches!(self, Self::Elements | Self::Terms) {
            self.prefix().to_uppercase()
        } else {
            self.prefix().to_owned()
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
    fn compact(&self) -> String {
        format!(
            "{}:{}",
            self.0.prefix(),
            utf8_percent_encode(&self.1, NOT_IN_NAMES)
        )
    }
}

impl Value {
    fn plain(&self) -> String {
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
        let statements = vec![(
            Term(Vocabulary::Page, "a\" b.".into()),
            Value::Text("<x>\"\\\n".into()),
        )];
        let description = Description {
            url: "http://a.test/P".into(),
            statements,
        };
        let written = |format: Format| format.write(&description, true);
        assert_eq!(
            written(Format::Turtle),
            "\n<http://a.test/P>\n    page:a%22%20b%2E \"<x>\\\"\\\\\\n\" ."
        );
        assert_eq!(
            written(Format::Html),
            "\n<meta name=\"page.a&quot; b.\" content=\"&lt;x&gt;&quot;\\ \">"
        );
        let document = [
            Format::Jsonld.beginning(),
            written(Format::Jsonld),
            Format::Jsonld.write(&description, false),
        ];
        let document: Json =
            serde_json::from_str(&(document.concat() + Format::Jsonld.end().unwrap())).unwrap();
        assert_eq!(document["@graph"][1]["page:a%22%20b%2E"], "<x>\"\\\n");
    }
}
