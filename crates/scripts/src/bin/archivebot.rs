//! The same as `rwb archivebot`.

fn main() -> std::process::ExitCode {
    rwb::launch(Some("archivebot"))
}
