//! `rwb reports` fills in reports with the built-in plugins.

use clap::Parser;
use rwb::{Job, Result, Script};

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
            if let Err(error) = plugins.find(name) {
                return Err(error.at(name).in_option("disable"));
            }
            plugins = plugins.switched_off(name);
        }
        job.run_bot(plugins).await
    }
}
