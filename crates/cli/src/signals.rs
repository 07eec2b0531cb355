//! Hearing Ctrl-C and the signals by which a system asks a process to stop.

use std::io;
use std::time::Duration;

use rwb_core::internal::Interrupt;

/// Service managers kill a process some 15 seconds after asking it to stop.
const GRACE: Duration = Duration::from_secs(14);

/// Passes the first signal on to `interrupt`, and ends the process on a second or after [`GRACE`].
///
/// It listens on a thread of its own, so that a signal is heard while the run computes or reads a
/// file. If that cannot be had, a signal ends the process at once, which the journal is made for.
pub(crate) fn watch(interrupt: Interrupt, warn: impl Fn(&str) + Send + 'static) {
    let listen = move || -> io::Result<()> {
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_all()
            .build()?;
        runtime.block_on(async {
            let mut signals = Signals::listen()?;
            signals.next().await;
            interrupt.request();
            warn("stopping; changes that belong together are first finished or taken back");
            tokio::time::timeout(GRACE, signals.next()).await.ok();
            std::process::exit(1)
        })
    };
    std::thread::Builder::new().spawn(listen).ok();
}

/// SIGINT, SIGTERM, and SIGHUP unless the operator has chosen to outlive the terminal.
#[cfg(unix)]
struct Signals(Vec<tokio::signal::unix::Signal>);

#[cfg(unix)]
impl Signals {
    fn listen() -> io::Result<Self> {
        use tokio::signal::unix::{SignalKind, signal};

        let mut signals = vec![
            signal(SignalKind::interrupt())?,
            signal(SignalKind::terminate())?,
        ];
        if !Self::ignores_hangups() {
            signals.push(signal(SignalKind::hangup())?);
        }
        Ok(Self(signals))
    }

    async fn next(&mut self) {
        futures::future::select_all(self.0.iter_mut().map(|signal| Box::pin(signal.recv()))).await;
    }

    /// Whether the process runs under `nohup`. Where the system does not tell, that is taken from
    /// its having no terminal.
    fn ignores_hangups() -> bool {
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
        match mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok()) {
            Some(ignored) => ignored & 1 == 1,
            None => !io::IsTerminal::is_terminal(&io::stderr()),
        }
    }
}

/// Ctrl-C.
#[cfg(not(unix))]
struct Signals;

#[cfg(not(unix))]
impl Signals {
    fn listen() -> io::Result<Self> {
        Ok(Self)
    }

    async fn next(&mut self) {
        if tokio::signal::ctrl_c().await.is_err() {
            std::future::pending().await
        }
    }
}
