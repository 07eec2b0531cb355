//! How far a long read has come, told to whatever shows progress on this thread.

/// The target of these events.
pub(crate) const TARGET: &str = "rwb::reading";

/// Tells how many bytes of a dump have been read. A pipe has no `size`.
pub(crate) fn report_bytes(position: u64, size: Option<u64>) {
    tracing::trace!(target: TARGET, position, size);
}

/// Tells how many pages have been read.
pub(crate) fn report_pages(pages: usize) {
    tracing::trace!(target: TARGET, pages);
}
