//! Getting a file's bytes to the wiki: in one request if they fit, and else in chunks, which wait in
//! the account's stash until they are published.

use std::sync::atomic::Ordering;

use rwb_wikitext::{Namespace, Title};
use serde_json::Value;

use super::Api;
use super::write::Answer;
use crate::backend::http::{ApiError, Delay, FilePart};
use crate::backend::{SendError, WriteError};
use crate::error::{Error, Result, Warning};
use crate::facts::{Record, Request};
use crate::files::LocalFile;

/// The most of a file that is held in memory, and that a lost request costs.
const USUAL_CHUNK: u64 = 5 << 20;
/// The codes by which the wiki says that it no longer has a key of its stash.
const FORGOTTEN: [&str; 3] = [
    "uploadstash-file-not-found",
    "missingresult",
    "stashedfilenotfound",
];

/// How far a file has come, so that another attempt goes on from there.
#[derive(Clone, Debug, Default)]
pub(crate) struct Transfer {
    /// What the stash knows the bytes by.
    key: Option<String>,
    /// How many of them it has.
    offset: u64,
    /// Whether the reply to a chunk was lost.
    is_unsure: bool,
}

/// What the wiki made of a file.
pub(crate) enum Uploaded {
    /// It is published under this title.
    As(Title),
    /// It is not published, and waits in the stash.
    Warned(Vec<Warning>),
}

impl Api {
    /// Makes one attempt to publish `file` at `title` with `request`, which has all else.
    pub async fn upload(
        &self,
        title: &Title,
        request: Request,
        file: &LocalFile,
        chunk_size: Option<u64>,
        transfer: &mut Transfer,
    ) -> Result<Uploaded, SendError> {
        if transfer.is_unsure {
            *transfer = self.find_transfer(file, transfer).await?;
        }
        loop {
            let most = self.largest_part(chunk_size);
            let is_stashed = transfer.offset == file.size();
            if !is_stashed && (transfer.key.is_some() || file.size() > most) {
                self.stash_chunk(title, file, most, transfer).await?;
                continue;
            }
            let answer = if is_stashed {
                self.try_write(
                    request.clone().with_some("filekey", transfer.key.as_ref()),
                    None,
                )
                .await?
            } else {
                let bytes = file.read_whole().await?.into();
                self.try_write(
                    request.clone(),
                    Some(FilePart {
                        field: "file",
                        bytes,
                    }),
                )
                .await?
            };
            match answer {
                Err(error) if !is_stashed && self.shrinks_parts(&error, file.size()) => {}
                answer => return self.read_publication(title, answer, file, transfer),
            }
        }
    }

    /// Sends the next chunk, of at most `most` bytes.
    async fn stash_chunk(
        &self,
        title: &Title,
        file: &LocalFile,
        most: u64,
        transfer: &mut Transfer,
    ) -> Result<(), SendError> {
        let length = most.min(file.size() - transfer.offset);
        let bytes = file.read(transfer.offset, length).await?.into();
        // Without `ignorewarnings`, a name that is taken stops the first chunk.
        let request = Request::new("upload")
            .with("filename", title.text())
            .with("filesize", file.size())
            .with("offset", transfer.offset)
            .with_some("filekey", transfer.key.as_ref())
            .flag("stash", true)
            .flag("ignorewarnings", true);
        let answer = match self
            .try_write(
                request,
                Some(FilePart {
                    field: "chunk",
                    bytes,
                }),
            )
            .await
        {
            // Nothing is published yet, so there is no need to ask whether it was.
            Err(SendError::Lost(delay)) => {
                transfer.is_unsure = true;
                return Err(SendError::Busy(delay));
            }
            other => other?,
        };
        let reply = match answer {
            Ok(reply) => reply,
            Err(error) if self.shrinks_parts(&error, length) => return Ok(()),
            Err(error) => return Err(stash_error(title, &error, transfer)),
        };

        let upload = &reply["upload"];
        let is_last = transfer.offset + length == file.size();
        let expected = if is_last { "Success" } else { "Continue" };
        let Some(key) = upload["filekey"]
            .as_str()
            .filter(|_| upload["result"] == expected)
        else {
            return Err(Self::failure(title, upload, "The wiki did not take a chunk").into());
        };
        if is_last {
            file.check_sha1(upload["imageinfo"]["sha1"].as_str().unwrap_or(file.sha1()))?;
        }
        transfer.key = Some(key.to_owned());
        transfer.offset += length;
        Ok(())
    }

    fn read_publication(
        &self,
        title: &Title,
        answer: Answer,
        file: &LocalFile,
        transfer: &mut Transfer,
    ) -> Result<Uploaded, SendError> {
        let reply = match answer {
            Ok(reply) => reply,
            Err(error) if error.code == "fileexists-no-change" => {
                return Err(WriteError::Conflict.into());
            }
            // Another version was replaced in the same second.
            Err(error) if error.code == "backend-fail-alreadyexists" => {
                return Err(SendError::Busy(Delay::new(error.describe())));
            }
            Err(error) => return Err(stash_error(title, &error, transfer)),
        };
        let upload = &reply["upload"];
        match upload["result"].as_str() {
            Some("Success") => {
                let published = upload["filename"]
                    .as_str()
                    .and_then(|name| self.file_title(name));
                Ok(Uploaded::As(published.unwrap_or_else(|| title.clone())))
            }
            Some("Warning") => {
                if let Some(key) = upload["filekey"].as_str() {
                    transfer.key = Some(key.to_owned());
                    transfer.offset = file.size();
                }
                Ok(Uploaded::Warned(self.warnings(&upload["warnings"])))
            }
            _ => Err(WriteError::Unknown(Error::run(
                "the wiki's reply does not say whether the file is published",
            ))
            .into()),
        }
    }

    /// Asks the stash how far a transfer has come whose last reply was lost.
    async fn find_transfer(
        &self,
        file: &LocalFile,
        lost: &Transfer,
    ) -> Result<Transfer, SendError> {
        if let Some(key) = &lost.key {
            let request = Request::new("upload")
                .with("filekey", key)
                .flag("checkstatus", true);
            if let Ok(reply) = self.try_write(request, None).await?
                && let Some(offset) = reply["upload"]["offset"]
                    .as_u64()
                    .filter(|&offset| offset < file.size())
            {
                let key = Some(key.clone());
                return Ok(Transfer {
                    key,
                    offset,
                    is_unsure: false,
                });
            }
        }
        // The last chunk gives the whole a new key. Without one, it starts again.
        let key = self.stashed_whole(file).await?;
        let offset = if key.is_some() { file.size() } else { 0 };
        Ok(Transfer {
            key,
            offset,
            is_unsure: false,
        })
    }

    /// The key under which the account's stash has all of `file`.
    async fn stashed_whole(&self, file: &LocalFile) -> Result<Option<String>> {
        let request = Request::query()
            .with("list", "mystashedfiles")
            .with("msfprop", "size")
            .with("msflimit", "max");
        for row in self.read_rows(request, "/query/mystashedfiles").await? {
            let is_whole =
                row.text("status") == Some("finished") && row.number("size") == Some(file.size());
            let Some(key) = row.text("filekey").filter(|_| is_whole) else {
                continue;
            };
            let request = Request::query()
                .with("prop", "stashimageinfo")
                .with("siifilekey", key)
                .with("siiprop", "sha1");
            if self.client.read(request).await?["query"]["stashimageinfo"][0]["sha1"] == file.sha1()
            {
                return Ok(Some(key.to_owned()));
            }
        }
        Ok(None)
    }

    /// The most bytes to send in one request.
    fn largest_part(&self, wanted: Option<u64>) -> u64 {
        let known = self.largest_part.load(Ordering::Relaxed);
        wanted
            .unwrap_or(USUAL_CHUNK)
            .min(known)
            .max(self.smallest_chunk())
    }

    fn smallest_chunk(&self) -> u64 {
        self.facts
            .upload_rules
            .as_ref()
            .map_or(1, |rules| rules.smallest_chunk.max(1))
    }

    /// Whether `error` says that `sent` bytes are too many for the server, and fewer may do. The
    /// wiki does not tell its limit beforehand, so it is remembered for the rest of the run.
    fn shrinks_parts(&self, error: &ApiError, sent: u64) -> bool {
        let limit = match error.code.as_str() {
            "badupload" if error.data["code"] == "inisize" => error.data["size"].as_u64(),
            // The web server refuses the body, or PHP drops it with the token in it.
            "contenttoobig" | "missingparam" => None,
            _ => return false,
        };
        let limit = limit.filter(|&limit| limit < sent).unwrap_or(sent / 2);
        self.largest_part.fetch_min(limit, Ordering::Relaxed);
        sent > self.smallest_chunk()
    }

    fn warnings(&self, warnings: &Value) -> Vec<Warning> {
        let mut all = Vec::new();
        for (code, about) in warnings.as_object().into_iter().flatten() {
            let names = about
                .as_array()
                .map_or(std::slice::from_ref(about), Vec::as_slice);
            let files = names
                .iter()
                .filter_map(|name| self.file_title(name.as_str()?));
            all.push(Warning::new(code, files.collect()));
        }
        all
    }

    /// The wiki names a file with underscores and without its namespace.
    fn file_title(&self, name: &str) -> Option<Title> {
        self.facts
            .dialect
            .title_of_parts(Namespace::FILE, &name.replace('_', " "))
    }
}

/// What an error about the stash means, after noting where the next attempt must go on.
fn stash_error(title: &Title, error: &ApiError, transfer: &mut Transfer) -> SendError {
    let data = Record(error.data.clone());
    let offset = data
        .number("offset")
        .or_else(|| data.text("offset")?.parse().ok());
    if error.code == "stashfailed" && offset.is_some() {
        transfer.is_unsure = true;
    } else if FORGOTTEN.contains(&error.code.as_str()) {
        *transfer = Transfer::default();
    } else {
        return Api::rejection(title, error).into();
    }
    SendError::Busy(Delay::new(error.describe()))
}
