//! The same as `rwb cosmetic_changes`.

fn main() -> std::process::ExitCode {
    rwb::launch(Some("cosmetic_changes"))
}
