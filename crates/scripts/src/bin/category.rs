//! The same as `rwb category`.

fn main() -> std::process::ExitCode {
    rwb::launch(Some("category"))
}
