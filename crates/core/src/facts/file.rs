//! Files, as opposed to the pages that describe them.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

/// One version of a file, from [`Site::files`](crate::Site::files).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FileVersion {
    pub(crate) key: FileKey,
    pub(crate) size: u64,
    pub(crate) uploader: Option<String>,
    pub(crate) comment: Option<String>,
    pub(crate) media_type: Option<String>,
    pub(crate) url: Option<String>,
    pub(crate) is_shared: bool,
    /// What the wiki calls it once it has been replaced, or its number once it has been deleted.
    pub(crate) archived_as: Option<String>,
}

/// What tells one version of a file from the others, whether it is current, replaced or deleted.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct FileKey {
    pub sha1: String,
    pub timestamp: DateTime<Utc>,
}

impl FileVersion {
    /// The SHA-1 of its bytes, in hexadecimal. It is empty if the version is hidden.
    pub fn sha1(&self) -> &str {
        &self.key.sha1
    }

    /// When it was uploaded.
    pub fn timestamp(&self) -> DateTime<Utc> {
        self.key.timestamp
    }

    /// Its size in bytes.
    pub fn size(&self) -> u64 {
        self.size
    }

    /// Who uploaded it, unless that is hidden.
    pub fn uploader(&self) -> Option<&str> {
        self.uploader.as_deref()
    }

    /// The upload's comment, unless that is hidden.
    pub fn comment(&self) -> Option<&str> {
        self.comment.as_deref()
    }

    /// Its media type, such as `image/png`.
    pub fn media_type(&self) -> Option<&str> {
        self.media_type.as_deref()
    }

    /// Where its bytes can be fetched.
    pub fn url(&self) -> Option<&str> {
        self.url.as_deref()
    }

    /// Whether it is in a shared repository, such as Commons, and not on this wiki itself.
    pub fn is_shared(&self) -> bool {
        self.is_shared
    }
}
