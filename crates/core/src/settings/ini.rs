//! `scripts.ini`, read as Python's configparser reads it. The `config` crate's own INI format differs in quotes,
//! backslashes, comments and continuation lines, all of which wikitext runs into.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use config::{FileStoredFormat, Format, Map, Source, Value, ValueKind};

use crate::text_file::read_source_file;
use crate::{Error, Result};

const DEFAULT_SECTION: &str = "DEFAULT";

/// One setting of `scripts.ini`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct IniEntry {
    /// In lower case.
    pub key: String,
    /// With the line breaks of its continuation lines.
    pub value: String,
    /// `file:line`.
    pub place: String,
    /// Whether it comes from `[DEFAULT]`, and so may be meant for another script.
    pub is_inherited: bool,
}

pub(super) fn read_section(path: &Path, script: &str) -> Result<Vec<IniEntry>> {
    entries(
        &read_source_file(path)?,
        &path.display().to_string(),
        script,
    )
}

pub(super) fn read_section_names(path: &Path) -> Result<Vec<String>> {
    let text = read_source_file(path)?;
    let sections = parse_sections(&text)
        .map_err(|problem| Error::usage(format!("{}:{problem}", path.display())))?;
    Ok(sections
        .into_iter()
        .map(|(name, _)| name)
        .filter(|name| !name.eq_ignore_ascii_case(DEFAULT_SECTION))
        .collect())
}

/// What `text`, the content of `file`, sets for `script`.
pub fn entries(text: &str, file: &str, script: &str) -> Result<Vec<IniEntry>> {
    let invalid = |error| match error {
        config::ConfigError::FileParse { cause, .. } => Error::usage(format!("{file}:{cause}")),
        other => Error::usage(format!("{file}: {other}")),
    };
    let mut sections = config::File::from_str(text, ConfigParser)
        .collect()
        .map_err(invalid)?;
    let mut entries = BTreeMap::new();
    for (section, is_inherited) in [(DEFAULT_SECTION, true), (script, false)] {
        let table = sections
            .remove(&section.to_lowercase())
            .map(Value::into_table)
            .transpose()
            .map_err(invalid)?;
        for (key, value) in table.unwrap_or_default() {
            let place = format!("{file}:{}", value.origin().unwrap_or_default());
            entries.insert(
                key.clone(),
                IniEntry {
                    key,
                    value: value.into_string().map_err(invalid)?,
                    place,
                    is_inherited,
                },
            );
        }
    }
    Ok(entries.into_values().collect())
}

#[derive(Clone, Copy, Debug)]
struct ConfigParser;

impl FileStoredFormat for ConfigParser {
    fn file_extensions(&self) -> &'static [&'static str] {
        &["ini"]
    }
}

impl Format for ConfigParser {
    /// Each value's origin is its line number.
    fn parse(
        &self,
        _: Option<&String>,
        text: &str,
    ) -> Result<Map<String, Value>, Box<dyn std::error::Error + Send + Sync>> {
        let mut sections = Map::new();
        for (name, settings) in parse_sections(text)? {
            let mut table = Map::new();
            for Setting {
                key, lines, number, ..
            } in settings
            {
                let value = ValueKind::String(lines.join("\n").trim_end().replace("%%", "%"));
                if table
                    .insert(key.clone(), Value::new(Some(&number.to_string()), value))
                    .is_some()
                {
                    return Err(format!("{number}: {key} is set twice in [{name}]").into());
                }
            }
            sections.insert(name, Value::new(None, ValueKind::Table(table)));
        }
        Ok(sections)
    }
}

struct Setting<'a> {
    key: String,
    lines: Vec<&'a str>,
    number: usize,
    indent: usize,
}

fn parse_sections(text: &str) -> Result<Vec<(String, Vec<Setting<'_>>)>, String> {
    let mut sections: Vec<(String, Vec<Setting<'_>>)> = Vec::new();
    let mut names = HashSet::new();
    for (number, line) in (1..)
        .zip(text.lines())
        .filter(|(_, line)| !line.trim_start().starts_with(['#', ';']))
    {
        let (indent, content) = (
            line.len() - line.trim_start().len(),
            without_comment(line).trim(),
        );
        let open_setting = sections
            .last_mut()
            .and_then(|(_, settings)| settings.last_mut());
        if let Some(setting) =
            open_setting.filter(|setting| content.is_empty() || indent > setting.indent)
        {
            setting.lines.push(content);
        } else if let Some((name, _)) = content
            .strip_prefix('[')
            .and_then(|rest| rest.rsplit_once(']'))
        {
            let name = name.trim().to_lowercase();
            if !names.insert(name.clone()) {
                return Err(format!("{number}: the section [{name}] stands twice"));
            }
            sections.push((name, Vec::new()));
        } else if !content.is_empty() {
            let (_, settings) = sections
                .last_mut()
                .ok_or(format!("{number}: put a [script] line above this one"))?;
            let (key, value) = content
                .split_once(['=', ':'])
                .filter(|(key, _)| !key.is_empty())
                .ok_or(format!("{number}: write \"option = value\", or indent the line to continue the value above"))?;
            settings.push(Setting {
                key: key.trim_end().to_lowercase(),
                lines: vec![value.trim_start()],
                number,
                indent,
            });
        }
    }
    Ok(sections)
}

fn without_comment(line: &str) -> &str {
    let comment = line
        .match_indices(';')
        .find(|&(at, _)| line[..at].ends_with(char::is_whitespace));
    comment.map_or(line, |(at, _)| &line[..at])
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn read(text: &str) -> Result<Vec<String>> {
        Ok(entries(text, "s.ini", "job")?
            .iter()
            .map(|entry| format!("{}={}", entry.key, entry.value))
            .collect())
    }

    #[test]
    fn values_are_read_as_configparser_reads_them() {
        for (body, expected) in [
            ("Text: a=b ; note", "text=a=b"),
            ("text = a;b # c", "text=a;b # c"),
            (r#"text = "a\n" 'b'"#, r#"text="a\n" 'b'"#),
            ("text = 100% or 5%%", "text=100% or 5%"),
            (
                "text = one\n  two ; note\n\n  # dropped\n  [three]\n\n",
                "text=one\ntwo\n\n[three]",
            ),
            ("text =\n  below", "text=\nbelow"),
            ("  text =", "text="),
        ] {
            assert_eq!(
                read(&format!("[job] ; mine\n{body}")).unwrap(),
                [expected],
                "{body}"
            );
        }
    }

    #[test]
    fn a_section_inherits_from_default() {
        let text = "[job]\na = 1\n[DEFAULT]\na = 2\nb = 3\n[other]\nc = 4";
        assert_eq!(read(text).unwrap(), ["a=1", "b=3"]);
        let inherited = entries(text, "s.ini", "job").unwrap().remove(1);
        assert_eq!(
            (inherited.place.as_str(), inherited.is_inherited),
            ("s.ini:5", true)
        );
    }

    #[test]
    fn mistakes_name_their_line() {
        for text in ["\na = 1", "[job]\nwords", "[job]\n[job]", "[job]\n= 1"] {
            assert!(
                read(text).unwrap_err().to_string().starts_with("s.ini:2: "),
                "{text}"
            );
        }
        assert!(
            read("[job]\na = 1\nA = 2")
                .unwrap_err()
                .to_string()
                .starts_with("s.ini:3: a is set twice")
        );
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn an_indented_value_reads_back(lines in prop::collection::vec("[a-z{\\[=:\"\\\\%é][a-z}\\]|=:# %]{0,8}[a-z]", 1..4)) {
            let text = format!("[job]\ntext = {}\n", lines.join("\n\t").replace('%', "%%"));
            prop_assert_eq!(read(&text).unwrap(), [format!("text={}", lines.join("\n"))]);
        }
    }
}
