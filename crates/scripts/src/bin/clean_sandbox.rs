//! The same as `rwb clean_sandbox`.

fn main() -> std::process::ExitCode {
    rwb::launch(Some("clean_sandbox"))
}
