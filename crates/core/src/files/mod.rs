//! This machine's files: those that users bring, those that rwb writes, and room to work in.

mod local_file;
mod output;
mod scratch;
mod state;
mod text;
mod title_set;

pub use self::local_file::LocalFile;
pub(crate) use self::output::OutputFile;
pub use self::output::write_file;
pub(crate) use self::scratch::{Scratch, TitleMap, no_room};
pub(crate) use self::state::{StateFolder, create_private_folder, write_private};
pub(crate) use self::text::{decode, line_number};
pub use self::text::{read_source_file, read_text_file};
pub(crate) use self::title_set::TitleSet;
use crate::error::{Error, Result};

/// Runs `work`, which waits for a disk or a person, on another thread.
pub(crate) async fn off_thread<T: Send + 'static>(
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    match tokio::task::spawn_blocking(work).await {
        Ok(result) => result,
        Err(error) => Err(Error::run(format!("a thread failed: {error}"))),
    }
}
