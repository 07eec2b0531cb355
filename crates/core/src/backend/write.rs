//! What every write has in common, whatever its kind and its back end.

use serde::{Deserialize, Serialize};

use super::api::Api;
use super::http::{Delay, Host};
use super::memory::Memory;
use super::rpc::Rpc;
use crate::error::{Error, Refusal};
use crate::facts::Name;

/// The way by which writes reach a back end.
#[derive(Clone, Copy)]
pub(crate) enum Channel<'a> {
    Api(&'a Api),
    Rpc(&'a Rpc),
    Memory(&'a Memory),
    ReadOnly,
}

/// What the wiki said of a write that it made.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Receipt {
    /// The revision that an edit made.
    pub revision: Option<u64>,
    /// The revision before that. If it is not the one that was read, the wiki merged the edit
    /// with someone else's.
    pub parent: Option<u64>,
    /// The title that the wiki gave an upload, if that is not the one that was asked for.
    pub title: Option<Name>,
}

/// Why a write did not go through.
#[derive(Debug)]
pub(crate) enum WriteError {
    /// The page is no longer as it was read. Nothing was written.
    Conflict,
    /// The wiki will not have it. Nothing was written.
    Refused(Box<Refusal>),
    /// Nothing was written.
    Failed(Error),
    /// The write may or may not have happened.
    Unknown(Error),
}

/// Why one attempt at a write did not go through.
#[derive(Debug)]
pub(crate) enum SendError {
    /// Nothing ran, and a later attempt may do.
    Busy(Delay),
    /// The reply was lost, so the wiki must be asked whether the write happened.
    Lost(Delay),
    /// Another attempt is no use.
    Final(WriteError),
}

impl<'a> Channel<'a> {
    /// What paces its requests.
    pub fn host(self) -> Option<&'a Host> {
        match self {
            Self::Api(api) => Some(api.host()),
            Self::Rpc(rpc) => Some(rpc.host()),
            Self::Memory(memory) => Some(memory.host()),
            Self::ReadOnly => None,
        }
    }
}

impl Receipt {
    pub fn of_edit(revision: u64, parent: Option<u64>) -> Self {
        Self {
            revision: Some(revision),
            parent,
            title: None,
        }
    }
}

impl From<Error> for WriteError {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl From<Refusal> for WriteError {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(Box::new(refusal))
    }
}

impl From<WriteError> for Error {
    fn from(error: WriteError) -> Self {
        match error {
            WriteError::Conflict => Self::conflict("someone has changed it since"),
            WriteError::Refused(refusal) => Self::from(*refusal),
            WriteError::Failed(error) | WriteError::Unknown(error) => error,
        }
    }
}

impl From<WriteError> for SendError {
    fn from(error: WriteError) -> Self {
        Self::Final(error)
    }
}

impl From<Error> for SendError {
    fn from(error: Error) -> Self {
        Self::Final(error.into())
    }
}

impl From<Refusal> for SendError {
    fn from(refusal: Refusal) -> Self {
        Self::Final(refusal.into())
    }
}
