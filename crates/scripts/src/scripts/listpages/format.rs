//! This module writes each page's line by `-format`, which is in the notation of Python's
//! `str.format`.

use rwb::Site;
use rwb::wikitext::{Language, NamespaceInfo, Title};

/// These are the formats that the numbers from 1 on stand for.
const NUMBERED: [&str; 7] = [
    "{num:4d} {page.title}",
    "{num:4d} [[{page.title}]]",
    "{page.title}",
    "[[{page.title}]]",
    "{num:4d} {page.loc_title:<40}",
    "{num:4d} {page.loc_title:<40} {page.can_title:<40}",
    "{num:4d} {page.loc_title:<40} {page.trs_title:<40}",
];

/// These are the variables, by the names that they have in a format.
const VARIABLES: [(&str, Variable); 7] = [
    ("num", Variable::Number),
    ("page.site", Variable::Site),
    ("page.title", Variable::BareTitle),
    ("page.loc_title", Variable::LocalTitle),
    ("page.can_title", Variable::CanonicalTitle),
    ("page.trs_title", Variable::TranslatedTitle),
    ("page.onsite", Variable::OutputLanguage),
];

/// A format is the layout of each page's line.
#[derive(Clone, Debug)]
pub(super) struct Format(Vec<Piece>);

/// A `ListedPage` is what one line can tell.
pub(super) struct ListedPage<'a> {
    /// This is the page's place in the list, counted from 1.
    pub number: usize,
    pub title: &'a Title,
    pub site: &'a Site,
    /// This is the language of `-outputlang`.
    pub output_language: Language,
}

/// A piece is one part of a [`Format`].
#[derive(Clone, Debug)]
enum Piece {
    Character(char),
    Field(Field),
}

/// A field is a variable with its padding, such as `{num:4d}`.
#[derive(Clone, Debug)]
struct Field {
    variable: Variable,
    /// A value that is shorter than `width` is padded with this.
    fill: char,
    alignment: Alignment,
    width: usize,
}

/// A variable is something that a line can say about its page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Variable {
    Number,
    Site,
    /// This is the title without its namespace.
    BareTitle,
    /// This has the wiki's own name for the namespace.
    LocalTitle,
    /// This has the name for the namespace that every wiki knows.
    CanonicalTitle,
    /// This has the output language's name for the namespace.
    TranslatedTitle,
    OutputLanguage,
}

/// An alignment tells where a value stands among its padding.
#[derive(Clone, Copy, Debug)]
enum Alignment {
    Left,
    Centre,
    Right,
}

impl Format {
    /// Reads a format, or the number of one.
    pub fn parse(typed: &str) -> Result<Self, String> {
        let mut rest = match typed.parse() {
            Ok(number) => numbered(number).ok_or("the numbered formats are 1 to 7")?,
            Err(_) => typed,
        };
        let mut pieces = Vec::new();
        while let Some(first) = rest.chars().next() {
            if let Some(after) = after_colour(rest) {
                rest = after;
            } else if rest.starts_with("{{") || rest.starts_with("}}") {
                pieces.push(Piece::Character(first));
                rest = &rest[2..];
            } else if let Some(inside) = rest.strip_prefix('{') {
                let (field, after) = inside
                    .split_once('}')
                    .ok_or("a { is never closed; write {{ for the character")?;
                pieces.push(Piece::Field(Field::parse(field)?));
                rest = after;
            } else {
                pieces.push(Piece::Character(first));
                rest = &rest[first.len_utf8()..];
            }
        }
        Ok(Self(pieces))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn needs_output_language(&self) -> bool {
        self.has(Variable::TranslatedTitle) || self.has(Variable::OutputLanguage)
    }

    pub fn line(&self, page: &ListedPage<'_>) -> String {
        let mut line = String::new();
        for piece in &self.0 {
            match piece {
                Piece::Character(c) => line.push(*c),
                Piece::Field(field) => line.push_str(&field.padded(&page.value(field.variable))),
            }
        }
        line
    }

    fn has(&self, variable: Variable) -> bool {
        self.0
            .iter()
            .any(|piece| matches!(piece, Piece::Field(field) if field.variable == variable))
    }
}

fn numbered(number: usize) -> Option<&'static str> {
    NUMBERED.get(number.checked_sub(1)?).copied()
}

/// Returns what follows the colour that `text` begins with, if it begins with one. Pywikibot's
/// formats may have colours such as `<<lightred>>`, which are left out.
fn after_colour(text: &str) -> Option<&str> {
    let (name, after) = text.strip_prefix("<<")?.split_once(">>")?;
    let is_colour = name.bytes().all(|byte| byte.is_ascii_lowercase());
    is_colour.then_some(after)
}

impl Field {
    /// Reads what stands between a field's braces, such as `page.title:.<40`.
    fn parse(written: &str) -> Result<Self, String> {
        let (name, layout) = written.split_once(':').unwrap_or((written, ""));
        let variable = Variable::named(name)?;
        let mut alignment = match variable {
            Variable::Number => Alignment::Right,
            _ => Alignment::Left,
        };
        let mut fill = None;
        let mut width = layout;
        if let Some((at, sign)) = layout.rmatch_indices(['<', '^', '>']).next() {
            fill = layout[..at].chars().next();
            alignment = match sign {
                "<" => Alignment::Left,
                "^" => Alignment::Centre,
                _ => Alignment::Right,
            };
            width = &layout[at + 1..];
        }
        let default_fill = if width.starts_with('0') { '0' } else { ' ' };
        let Some(width) = parse_width(width) else {
            return Err(format!("write a width like {{{name}:<40}}"));
        };
        Ok(Self {
            variable,
            fill: fill.unwrap_or(default_fill),
            alignment,
            width,
        })
    }

    fn padded(&self, value: &str) -> String {
        let padding = self.width.saturating_sub(value.chars().count());
        let before = match self.alignment {
            Alignment::Left => 0,
            Alignment::Centre => padding / 2,
            Alignment::Right => padding,
        };
        let fill = self.fill.to_string();
        let after = padding - before;
        format!("{}{value}{}", fill.repeat(before), fill.repeat(after))
    }
}

/// Reads a width of at most 255, such as `4d`. No digits mean 0.
fn parse_width(written: &str) -> Option<usize> {
    let digits = written.trim_end_matches(['d', 's']);
    // The zero in front makes a number of no digits, and none of a sign.
    let width: u8 = format!("0{digits}").parse().ok()?;
    Some(width.into())
}

impl Variable {
    fn named(name: &str) -> Result<Self, String> {
        if let Some((_, variable)) = VARIABLES.iter().find(|(known, _)| *known == name) {
            return Ok(*variable);
        }
        let names = VARIABLES.map(|(known, _)| known).join(", ");
        Err(format!(
            "there is no field {{{name}}}; the fields are {names}"
        ))
    }
}

impl ListedPage<'_> {
    fn value(&self, variable: Variable) -> String {
        match variable {
            Variable::Number => self.number.to_string(),
            Variable::Site => self.site.name().to_owned(),
            Variable::BareTitle => self.title.text().to_owned(),
            Variable::LocalTitle => self.title.to_string(),
            Variable::CanonicalTitle => self.title_in(self.canonical_namespace()),
            Variable::TranslatedTitle => {
                let translated = self.output_language.namespace_name(self.title.namespace());
                self.title_in(translated.unwrap_or(self.canonical_namespace()))
            }
            Variable::OutputLanguage => self.output_language.code().to_owned(),
        }
    }

    fn canonical_namespace(&self) -> &str {
        let namespace = self.site.dialect().namespace(self.title.namespace());
        namespace.map_or("", NamespaceInfo::canonical_name)
    }

    /// Returns the title with this name for its namespace.
    fn title_in(&self, namespace: &str) -> String {
        if namespace.is_empty() {
            self.title.text().to_owned()
        } else {
            format!("{namespace}:{}", self.title.text())
        }
    }
}

#[cfg(test)]
mod tests {
    use rwb::Clock;
    use rwb::wikitext::Dialect;

    use super::*;

    fn line(format: &str) -> String {
        let site = Site::with_pages(Dialect::default(), Clock::default(), []).unwrap();
        Format::parse(format).unwrap().line(&ListedPage {
            number: 7,
            title: &site.title("help:pear").unwrap(),
            site: &site,
            output_language: Language::new("de").unwrap(),
        })
    }

    #[tokio::test]
    async fn fields_and_widths_are_pythons() {
        assert_eq!(line("2"), "   7 [[Pear]]");
        assert_eq!(
            line("{num:03d} <<lightred>>{page.trs_title:.^12}<<default>> {{{page.can_title}}}"),
            "007 .Hilfe:Pear. {Help:Pear}"
        );
        for wrong in ["8", "0", "{page.name}", "{num", "{num:x}"] {
            assert!(Format::parse(wrong).is_err(), "{wrong}");
        }
    }
}
