//! `category_graph`: draws a tree of categories.

mod dot;
mod graph;
mod svg;

use std::path::Path;

use clap::Parser;
use quick_xml::escape::escape;
use rwb::wikitext::Namespace;
use rwb::{Error, Job, Result, Script};

use self::graph::Graph;
use crate::shared::setting;

const VIEWER: &str = include_str!("viewer.js");

/// Draw the categories below one, as NAME.dot, NAME.svg and NAME.html.
#[derive(Parser)]
pub(crate) struct Options {
    /// The category at the top; ? asks. Without a name it is that of -main.
    #[arg(long, value_name = "CATEGORY", num_args = 0..=1, default_missing_value = "")]
    from: Option<String>,

    /// The wiki's main category.
    #[arg(long, value_name = "CATEGORY")]
    main: Option<String>,

    /// The files' name without its ending; ? asks. It is the category's by default.
    #[arg(long, value_name = "NAME")]
    to: Option<String>,

    /// How many levels are drawn below the top.
    #[arg(long, value_name = "LEVELS", default_value = "2")]
    depth: usize,

    /// The size of the letters is divided by this at each level.
    #[arg(long, value_name = "FACTOR", default_value = "4", value_parser = parse_factor)]
    downsize: f64,

    /// Statements to put in the DOT file, such as node[shape=circle]. The picture follows them if Graphviz draws it.
    #[arg(long, value_name = "DOT")]
    style: Option<String>,
}

fn parse_factor(typed: &str) -> Result<f64, &'static str> {
    typed
        .trim()
        .parse()
        .ok()
        .filter(|factor| (1.0..=100.0).contains(factor))
        .ok_or("write a number from 1 to 100")
}

impl Script for Options {
    const TAKES_PAGES: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        let name = self.from.filter(|name| !name.is_empty()).or(self.main);
        let name = name
            .ok_or_else(|| setting::missing("category_graph", "from", "the category at the top"))?;
        let site = job.site().await?;
        let top = setting::title(
            &site,
            "from",
            Namespace::CATEGORY,
            &or_asked(job, name, "Which category is at the top?").await?,
        )?;
        let usual = || {
            top.text()
                .replace(|c: char| !c.is_alphanumeric() && !"-(),".contains(c), "_")
        };
        let base = or_asked(
            job,
            self.to.unwrap_or_else(usual),
            "What are the files to be called?",
        )
        .await?;
        let graph = Graph::read(&site, &top, self.depth, self.downsize).await?;
        let source = dot::source(&graph, self.style.as_deref().unwrap_or_default());
        save(job, &format!("{base}.dot"), &source)?;
        let drawn = dot::draw(&source)?;
        if drawn.is_none() && self.style.is_some() {
            tracing::warn!("Graphviz is not installed, so -style shows in the DOT file alone");
        }
        let picture = drawn.unwrap_or_else(|| svg::draw(&graph));
        save(job, &format!("{base}.svg"), &picture)?;
        save(
            job,
            &format!("{base}.html"),
            &page(&top.to_string(), &picture),
        )
    }
}

fn save(job: &Job, path: &str, text: &str) -> Result<()> {
    job.write_file(Path::new(path), text)?;
    tracing::info!("Wrote {path}");
    Ok(())
}

async fn or_asked(job: &mut Job, given: String, question: &str) -> Result<String> {
    if given != "?" {
        return Ok(given);
    }
    let answer = job.ask(question).await?;
    answer
        .filter(|answer| !answer.is_empty())
        .ok_or_else(|| Error::usage("no answer was given"))
}

fn page(title: &str, picture: &str) -> String {
    let picture = &picture[picture.find("<svg").unwrap_or_default()..];
    let style = "body{margin:0;overflow:hidden}svg{width:100vw;height:100vh;cursor:grab;touch-action:none;user-select:none}";
    let head = format!(
        "<!DOCTYPE html>\n<meta charset=\"utf-8\">\n<title>{}</title>\n<style>{style}</style>",
        escape(title)
    );
    format!("{head}\n<body>\n{picture}\n<script type=\"module\">\n{VIEWER}</script>\n</body>\n")
}
