//! Splitting an INI file into sections and settings.

use std::collections::HashSet;

use super::IniError;

/// A `[name]` line and the settings under it.
pub(super) struct Section<'a> {
    /// The name, in lower case.
    pub name: String,
    pub settings: Vec<Setting<'a>>,
}

/// A `key = value` line and the lines that continue it.
pub(super) struct Setting<'a> {
    /// The key, in lower case.
    pub key: String,
    /// The line that the key is in.
    pub line: usize,
    /// The indent of that line. Lines that are indented further continue the value.
    indent: usize,
    value_lines: Vec<&'a str>,
}

/// A line that is not just a comment.
struct Line<'a> {
    number: usize,
    indent: usize,
    /// The text, without a comment at its end and without white space around it.
    content: &'a str,
}

/// Returns the sections of `text`, in order.
pub(super) fn parse(text: &str) -> Result<Vec<Section<'_>>, IniError> {
    let mut sections = Vec::new();
    let mut names_seen = HashSet::new();
    for line in lines(text) {
        if let Some(setting) = last_setting(&mut sections)
            && setting.is_continued_by(&line)
        {
            setting.value_lines.push(line.content);
        } else if let Some(name) = line.section_name() {
            if !names_seen.insert(name.clone()) {
                return Err(line.error(&format!("the section [{name}] stands twice")));
            }
            sections.push(Section {
                name,
                settings: Vec::new(),
            });
        } else if !line.content.is_empty() {
            let Some(section) = sections.last_mut() else {
                return Err(line.error("put a [script] line above this one"));
            };
            section.settings.push(line.setting()?);
        }
    }
    Ok(sections)
}

impl Setting<'_> {
    /// Joins the lines of the value. Empty lines at its end are not a part of it.
    pub fn value(&self) -> String {
        self.value_lines.join("\n").trim_end().replace("%%", "%")
    }

    fn is_continued_by(&self, line: &Line<'_>) -> bool {
        line.content.is_empty() || line.indent > self.indent
    }
}

impl<'a> Line<'a> {
    /// Returns the name of the section that this line begins, if it begins one.
    fn section_name(&self) -> Option<String> {
        let (name, _) = self.content.strip_prefix('[')?.rsplit_once(']')?;
        Some(name.trim().to_lowercase())
    }

    /// Reads this line as the first of a setting.
    fn setting(&self) -> Result<Setting<'a>, IniError> {
        let (key, value) = self.content.split_once(['=', ':']).unwrap_or_default();
        if key.is_empty() {
            return Err(self.error(
                r#"write "option = value", or indent the line to continue the value above"#,
            ));
        }
        Ok(Setting {
            key: key.trim_end().to_lowercase(),
            line: self.number,
            indent: self.indent,
            value_lines: vec![value.trim_start()],
        })
    }

    fn error(&self, problem: &str) -> IniError {
        IniError::new(self.number, problem)
    }
}

/// Returns the lines of `text`, but for those that hold only a comment.
fn lines(text: &str) -> Vec<Line<'_>> {
    let mut lines = Vec::new();
    for (index, line) in text.lines().enumerate() {
        let unindented = line.trim_start();
        if !unindented.starts_with(['#', ';']) {
            lines.push(Line {
                number: index + 1,
                indent: line.len() - unindented.len(),
                content: without_comment(unindented).trim_end(),
            });
        }
    }
    lines
}

/// Cuts `line` off at the first semicolon that follows white space.
fn without_comment(line: &str) -> &str {
    for (position, _) in line.match_indices(';') {
        let before = &line[..position];
        if before.ends_with(char::is_whitespace) {
            return before;
        }
    }
    line
}

/// Returns the setting that the next line could continue.
fn last_setting<'s, 'a>(sections: &'s mut [Section<'a>]) -> Option<&'s mut Setting<'a>> {
    sections.last_mut()?.settings.last_mut()
}
