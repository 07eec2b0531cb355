//! The same as `rwb add_text`.

fn main() -> std::process::ExitCode {
    rwb::launch(Some("add_text"))
}
