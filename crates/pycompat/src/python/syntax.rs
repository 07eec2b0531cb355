//! What Python source is read into: statements, and the values in them.

/// One statement, which may run over several lines or share a line with others.
#[derive(Clone, Debug, PartialEq)]
pub struct Statement {
    /// The line that it begins in, counted from 1.
    pub line: usize,
    /// How many spaces and tabs that line begins with.
    pub indent: usize,
    /// The names and keywords in it, which tell whether a statement that is not understood matters.
    pub names: Vec<String>,
    /// What it says.
    pub form: Form,
}

/// The kinds of statement that can be read as data.
#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    /// An assignment such as `a = b['key'] = 1`. A type annotation is passed over.
    Assignment {
        /// What stands before each `=`.
        targets: Vec<Value>,
        /// What stands after the last `=`.
        value: Value,
    },
    /// A value that stands alone, such as a call.
    Expression(Value),
    /// A `return` with its value.
    Return(Value),
    /// Anything else, such as an `if`, an `import` or a calculation.
    Other,
}

/// An expression that can be read without running it.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// Python's `None`.
    None,
    /// `True` or `False`.
    Bool(bool),
    /// A decimal number, whole or not.
    Number(f64),
    /// A string, or several that stand side by side or have `+` between them.
    Text(String),
    /// A name with its dots, such as `family.Family`.
    Name(String),
    /// A list, a tuple or a set.
    List(Vec<Value>),
    /// The keys and values of a dictionary, in the order in which they are written.
    Dict(Vec<(Value, Value)>),
    /// A call such as `BotPassword('name', suffix='x')`.
    Call {
        /// The name of the function, with its dots.
        function: String,
        /// The arguments that have no keyword.
        arguments: Vec<Value>,
        /// The other arguments, each after its keyword.
        keywords: Vec<(String, Value)>,
    },
    /// A value and the key in square brackets after it, as in `usernames['wikipedia']`.
    Index(Box<Value>, Box<Value>),
}

impl Value {
    /// Returns the text, if this is a string.
    pub fn text(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            _ => None,
        }
    }

    /// Returns the value under the key `wanted`, if this is a dictionary that has it.
    ///
    /// If the key is written twice, the later one counts, as in Python.
    pub fn get(&self, wanted: &str) -> Option<&Value> {
        let Self::Dict(entries) = self else {
            return None;
        };
        let (_, value) = entries
            .iter()
            .rfind(|(key, _)| key.text() == Some(wanted))?;
        Some(value)
    }
}

/// Source that cannot be split into statements. It displays as `LINE: problem`.
///
/// It never quotes the source, which may hold a password.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{line}: {problem}")]
pub struct SyntaxError {
    /// The line of the mistake, counted from 1.
    pub line: usize,
    /// The [indent](Statement::indent) of the statement that the mistake is in.
    pub indent: usize,
    /// What is wrong.
    pub problem: &'static str,
}
