//! The lines of `-format`, in the notation of Python's `str.format`.

use rwb::Site;
use rwb::wikitext::{Language, NamespaceInfo, Title};

const NUMBERED: [&str; 7] = [
    "{num:4d} {page.title}",
    "{num:4d} [[{page.title}]]",
    "{page.title}",
    "[[{page.title}]]",
    "{num:4d} {page.loc_title:<40}",
    "{num:4d} {page.loc_title:<40} {page.can_title:<40}",
    "{num:4d} {page.loc_title:<40} {page.trs_title:<40}",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Field {
    Number,
    Site,
    Text,
    Local,
    Canonical,
    Translated,
    OtherLanguage,
}

const FIELDS: [(&str, Field); 7] = [
    ("num", Field::Number),
    ("page.site", Field::Site),
    ("page.title", Field::Text),
    ("page.loc_title", Field::Local),
    ("page.can_title", Field::Canonical),
    ("page.trs_title", Field::Translated),
    ("page.onsite", Field::OtherLanguage),
];

#[derive(Clone, Debug)]
enum Piece {
    Text(char),
    Field {
        field: Field,
        fill: char,
        align: char,
        width: usize,
    },
}

#[derive(Clone, Debug)]
pub(super) struct Format(Vec<Piece>);

impl Format {
    pub fn parse(typed: &str) -> Result<Self, String> {
        let mut rest = match typed.parse::<usize>() {
            Ok(number) => NUMBERED
                .get(number.wrapping_sub(1))
                .ok_or("the numbered formats are 1 to 7")?,
            Err(_) => typed,
        };
        let mut pieces = Vec::new();
        while let Some(c) = rest.chars().next() {
            let colour = rest
                .strip_prefix("<<")
                .and_then(|rest| rest.split_once(">>"));
            if let Some((_, after)) =
                colour.filter(|(name, _)| name.bytes().all(|byte| byte.is_ascii_lowercase()))
            {
                rest = after;
            } else if c == '{' && !rest.starts_with("{{") {
                let (field, after) = rest[1..]
                    .split_once('}')
                    .ok_or("a { is never closed; write {{ for the character")?;
                pieces.push(parse_field(field)?);
                rest = after;
            } else {
                pieces.push(Piece::Text(c));
                rest = &rest[if rest.starts_with("{{") || rest.starts_with("}}") {
                    2
                } else {
                    c.len_utf8()
                }..];
            }
        }
        Ok(Self(pieces))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn needs_other_language(&self) -> bool {
        self.0.iter().any(|piece| {
            matches!(
                piece,
                Piece::Field {
                    field: Field::Translated | Field::OtherLanguage,
                    ..
                }
            )
        })
    }

    pub fn line(&self, number: usize, title: &Title, site: &Site, other: Language) -> String {
        let canonical = site
            .dialect()
            .namespace(title.namespace())
            .map_or("", NamespaceInfo::canonical_name);
        let in_namespace = |name: &str| {
            if name.is_empty() {
                title.text().to_owned()
            } else {
                format!("{name}:{}", title.text())
            }
        };
        let show = |piece: &Piece| match *piece {
            Piece::Text(c) => c.to_string(),
            Piece::Field {
                field,
                fill,
                align,
                width,
            } => {
                let value = match field {
                    Field::Number => number.to_string(),
                    Field::Site => site.name().to_owned(),
                    Field::Text => title.text().to_owned(),
                    Field::Local => title.to_string(),
                    Field::Canonical => in_namespace(canonical),
                    Field::Translated => {
                        in_namespace(other.namespace_name(title.namespace()).unwrap_or(canonical))
                    }
                    Field::OtherLanguage => other.code().to_owned(),
                };
                let missing = width.saturating_sub(value.chars().count());
                let before = match align {
                    '>' => missing,
                    '^' => missing / 2,
                    _ => 0,
                };
                format!(
                    "{}{value}{}",
                    fill.to_string().repeat(before),
                    fill.to_string().repeat(missing - before)
                )
            }
        };
        self.0.iter().map(show).collect()
    }
}

fn parse_field(written: &str) -> Result<Piece, String> {
    let (name, layout) = written.split_once(':').unwrap_or((written, ""));
    let known = || {
        format!(
            "there is no field {{{name}}}; the fields are {}",
            FIELDS.map(|(name, _)| name).join(", ")
        )
    };
    let &(_, field) = FIELDS
        .iter()
        .find(|(known, _)| *known == name)
        .ok_or_else(known)?;
    let (fill, align, width) = match layout.rfind(['<', '>', '^']) {
        Some(at) => (
            layout[..at].chars().next(),
            layout[at..].chars().next(),
            &layout[at + 1..],
        ),
        None => (None, None, layout),
    };
    let fill = fill.unwrap_or(if width.starts_with('0') { '0' } else { ' ' });
    let width = format!("0{}", width.trim_end_matches(['d', 's']))
        .parse::<u8>()
        .map_err(|_| format!("write a width like {{{name}:<40}}"))?;
    Ok(Piece::Field {
        field,
        fill,
        align: align.unwrap_or(if field == Field::Number { '>' } else { '<' }),
        width: width.into(),
    })
}

#[cfg(test)]
mod tests {
    use rwb::Clock;
    use rwb::wikitext::Dialect;

    use super::*;

    #[tokio::test]
    async fn fields_and_widths_are_pythons() {
        let site = Site::with_pages(Dialect::default(), Clock::default(), []).unwrap();
        let line = |typed| {
            Format::parse(typed).map(|format| {
                format.line(
                    7,
                    &site.title("help:pear").unwrap(),
                    &site,
                    Language::new("de").unwrap(),
                )
            })
        };
        assert_eq!(line("2").unwrap(), "   7 [[Pear]]");
        assert_eq!(
            line("{num:03d} <<lightred>>{page.trs_title:.^12}<<default>> {{{page.can_title}}}")
                .unwrap(),
            "007 .Hilfe:Pear. {Help:Pear}"
        );
        assert!(
            ["8", "0", "{page.name}", "{num", "{num:x}"]
                .into_iter()
                .all(|typed| line(typed).is_err())
        );
    }
}
