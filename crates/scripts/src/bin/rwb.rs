//! The launcher: `rwb SCRIPT [OPTIONS]`.

fn main() -> std::process::ExitCode {
    rwb::launch(None)
}
