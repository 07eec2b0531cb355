//! This module reads a whole page or file of rules. They look like Python, but nothing is ever run.

use rwb::python::{Form, Statement, SyntaxError, Value, statements_or_errors};
use rwb::{Error, Result};

use super::locales::Locales;
use super::rules::{self, Dictionaries, Part, Rule, RuleGroup, Scope};
use super::words::{WordRule, WordRules};
use super::{Action, Filter, Filters, Rewrite};

/// These are the first words of the lines under which Python indents a block.
const BLOCK_KEYWORDS: [&str; 14] = [
    "async", "case", "class", "def", "elif", "else", "except", "finally", "for", "if", "match",
    "try", "while", "with",
];

/// A rulebook is what was made of a page or a file of rules.
pub(super) struct Rulebook {
    pub filters: Filters,
    pub skipped: Vec<SkippedLine>,
}

/// A `SkippedLine` is a statement that was not understood as a rule.
#[derive(Debug)]
pub(super) struct SkippedLine {
    /// This is counted from 1.
    pub line: usize,
    pub reason: String,
}

/// A reader goes through the statements, and keeps what they have defined so far.
#[derive(Default)]
struct Reader {
    dictionaries: Dictionaries,
    entries: Vec<Entry>,
    skipped: Vec<SkippedLine>,
}

/// An entry is one filter in the making.
struct Entry {
    scope: Scope,
    content: Content,
}

/// This is what an entry does to the text in its scope.
enum Content {
    Text(Rewrite),
    /// The word rules of one scope all run in one pass, in the place of the first.
    Words(Vec<WordRule>),
}

impl Rulebook {
    /// Reads the rules in `source`, which know `locales` as `languages`.
    pub fn read(source: &str, locales: Option<&Locales>) -> Result<Self> {
        let mut reader = Reader::default();
        if let Some(locales) = locales {
            let name = "languages".to_owned();
            reader.dictionaries.insert(name, locales.clone());
        }
        for statement in statements_outside_blocks(source) {
            match statement {
                Ok(statement) => {
                    if let Err(error) = reader.read(&statement) {
                        reader.skip(statement.line, error.to_string());
                    }
                }
                Err(error) => reader.skip(error.line, error.problem.to_owned()),
            }
        }
        let filters = reader.entries.into_iter().map(Entry::into_filter);
        Ok(Self {
            filters: filters.collect::<Result<_>>()?,
            skipped: reader.skipped,
        })
    }
}

/// Returns the statements that are not indented under a line such as `def` or `if`. Python would
/// run those only sometimes, so they must not count as rules.
fn statements_outside_blocks(source: &str) -> Vec<Result<Statement, SyntaxError>> {
    let mut outside = Vec::new();
    let mut block_indent = None;
    for statement in statements_or_errors(source) {
        let indent = match &statement {
            Ok(statement) => statement.indent,
            Err(error) => error.indent,
        };
        if block_indent.is_some_and(|outer| indent > outer) {
            continue;
        }
        let opens_block = match &statement {
            Ok(statement) => block_keyword(statement).is_some(),
            Err(error) => ends_in_colon(source, error.line),
        };
        block_indent = opens_block.then_some(indent);
        outside.push(statement);
    }
    outside
}

/// Returns the keyword with which `statement` opens a block, if it opens one.
fn block_keyword(statement: &Statement) -> Option<&str> {
    let first = statement.names.first()?.as_str();
    let opens_block = statement.form == Form::Other && BLOCK_KEYWORDS.contains(&first);
    opens_block.then_some(first)
}

fn ends_in_colon(source: &str, line_number: usize) -> bool {
    let line = source.lines().nth(line_number - 1).unwrap_or_default();
    line.trim_end().ends_with(':')
}

impl Reader {
    /// Takes in one statement. The error says why it is no rule.
    fn read(&mut self, statement: &Statement) -> Result<()> {
        match &statement.form {
            // A text that stands alone is a comment.
            Form::Expression(Value::Text(_)) => return Ok(()),
            Form::Expression(call) => {
                self.add_group(rules::read(call, &self.dictionaries)?);
                return Ok(());
            }
            Form::Assignment { targets, value } => {
                if let [Value::Name(name)] = targets.as_slice()
                    && let Value::Call { function, .. } = value
                    && function == "languagesFilter"
                {
                    let dictionary = rules::dictionary(Some(value), &self.dictionaries)?;
                    self.dictionaries.insert(name.clone(), dictionary);
                    return Ok(());
                }
            }
            _ => {}
        }
        Err(Error::usage(match block_keyword(statement) {
            Some(keyword) => format!("this {keyword}, with what is under it, is no rule"),
            None => "it is no rule".to_owned(),
        }))
    }

    fn skip(&mut self, line: usize, reason: String) {
        self.skipped.push(SkippedLine { line, reason });
    }

    fn add_group(&mut self, group: RuleGroup) {
        for rule in group.rules {
            match rule {
                Rule::Text(rewrite) => self.add_entry(&group.scope, Content::Text(rewrite)),
                Rule::Word(rule) => self.add_word_rule(&group.scope, rule),
            }
        }
    }

    fn add_word_rule(&mut self, scope: &Scope, rule: WordRule) {
        for entry in &mut self.entries {
            if entry.scope == *scope
                && let Content::Words(rules) = &mut entry.content
            {
                rules.push(rule);
                return;
            }
        }
        self.add_entry(scope, Content::Words(vec![rule]));
    }

    fn add_entry(&mut self, scope: &Scope, content: Content) {
        let scope = scope.clone();
        self.entries.push(Entry { scope, content });
    }
}

impl Entry {
    fn into_filter(self) -> Result<Filter> {
        let rewrite: Rewrite = match self.content {
            Content::Text(rewrite) => rewrite,
            Content::Words(rules) => {
                let rules = WordRules::new(rules)?;
                Box::new(move |text, applied_rules| rules.rewrite(text, applied_rules))
            }
        };
        let action = match self.scope.part {
            Part::Wikitext => Action::Raw(rewrite),
            Part::Prose => Action::Safe(rewrite),
            Part::LinkTargets => Action::Link(Box::new(move |link, applied_rules| {
                if let Some(target) = rewrite(link.target(), applied_rules)? {
                    link.set_target(&target);
                }
                Ok(())
            })),
        };
        Ok(Filter {
            action,
            language: self.scope.language,
            is_low_priority: self.scope.is_low_priority,
        })
    }
}

/// Returns the rules in a page's text, which are its indented lines outside comments. The other
/// lines are left empty, so that all keep their numbers.
pub(super) fn rules_on_page(text: &str) -> String {
    let mut rules = String::new();
    let mut is_in_comment = false;
    for line in text.lines() {
        let is_indented = line.starts_with([' ', '\t']);
        let is_rule = is_indented && !is_in_comment && !line.trim_start().starts_with("<!--");
        // Whoever forgets to indent triple quotes still means to switch rules off with them.
        let is_triple_quote = line.starts_with("\"\"\"") || line.trim_end() == "'''";
        if is_rule || is_triple_quote {
            rules.push_str(line);
        }
        rules.push('\n');

        // In a rule's own texts, `<!--` begins no comment.
        let wikitext = if is_rule { after_rule(line) } else { line };
        if leaves_comment_open(wikitext) {
            is_in_comment = true;
        } else if line.contains("-->") {
            is_in_comment = false;
        }
    }
    rules
}

/// Returns what follows the last bracket or quote in a rule's line.
fn after_rule(line: &str) -> &str {
    line.rsplit([')', '\'', '"']).next().unwrap_or_default()
}

fn leaves_comment_open(text: &str) -> bool {
    let Some(opening) = text.rfind("<!--") else {
        return false;
    };
    !text[opening..].contains("-->")
}
