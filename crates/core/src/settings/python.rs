//! Reading one of Pywikibot's files of Python as data.

use std::path::Path;

use rwb_pycompat::python::{self, Statement};

use crate::error::{Error, Result};
use crate::files::read_source_file;

/// Returns the statements of the file at `path`.
pub(super) fn read_file(path: &Path) -> Result<Vec<Statement>> {
    let statements = python::statements(&read_source_file(path)?);
    statements.map_err(|error| Error::usage(format!("{}:{error}", path.display())))
}

/// Returns `FILE:LINE`, with which a message about `statement` begins.
pub(super) fn place(path: &Path, statement: &Statement) -> String {
    format!("{}:{}", path.display(), statement.line)
}
