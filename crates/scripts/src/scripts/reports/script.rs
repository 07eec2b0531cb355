//! `rwb reports`.

use clap::Parser;
use rwb::{Error, Job, Result, Script};

use super::Plugins;

/// Keep the lists current that pages ask for with directives.
///
/// Only what stands between a directive and its end mark is replaced.
#[derive(Parser)]
pub(crate) struct Options {
    /// Leave the reports of these plugins, with commas between them, as they are.
    #[arg(long, value_name = "PLUGINS", value_delimiter = ',')]
    disable: Vec<String>,
}

impl Script for Options {
    async fn run(self, job: &mut Job) -> Result<()> {
        let mut plugins = Plugins::default();
        for name in self.disable.iter().map(|name| name.trim()) {
            plugins
                .find(name)
                .map_err(|error| Error::usage(format!("-disable: {name}: {error}")))?;
            plugins = plugins.switched_off(name);
        }
        job.run_bot(plugins).await
    }
}
