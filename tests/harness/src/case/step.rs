//! The steps of a case: runs of the program, and what others do between them.

use serde::de::Error;
use serde::{Deserialize, Deserializer};
use serde_untagged::UntaggedEnumVisitor;

use super::file::{File, FileKeys};
use super::parameters::Parameters;

/// One thing that happens in a case.
pub(super) enum Step {
    /// The program runs with these arguments.
    Run(Vec<String>),
    /// The administrator edits a page.
    Edit { page: String, edit: Parameters },
    /// The administrator calls the API.
    Api(Parameters),
    /// The operator writes a file.
    Write { name: String, file: File },
}

/// The keys of a step that is written as a table, before they are known to go together.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StepKeys {
    page: Option<String>,
    edit: Option<Parameters>,
    api: Option<Parameters>,
    file: Option<String>,
    #[serde(flatten)]
    content: FileKeys,
}

impl StepKeys {
    fn into_step<E: Error>(self) -> Result<Step, E> {
        match self {
            Self {
                page: Some(page),
                edit: Some(edit),
                api: None,
                file: None,
                content,
            } if content.is_empty() => Ok(Step::Edit { page, edit }),
            Self {
                page: None,
                edit: None,
                api: Some(call),
                file: None,
                content,
            } if content.is_empty() => Ok(Step::Api(call)),
            Self {
                page: None,
                edit: None,
                api: None,
                file: Some(name),
                content,
            } => Ok(Step::Write {
                name,
                file: content.into_file()?,
            }),
            _ => Err(E::custom(
                "a step has `page` and `edit`, or `api`, or `file` and its content",
            )),
        }
    }
}

impl<'de> Deserialize<'de> for Step {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        UntaggedEnumVisitor::new()
            .seq(|arguments| arguments.deserialize().map(Self::Run))
            .map(|table| table.deserialize::<StepKeys>()?.into_step())
            .deserialize(deserializer)
    }
}
