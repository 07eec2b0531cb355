//! `category_graph` draws the tree of categories below one.
//!
//! It reads the `graph` and writes it as `dot`. Graphviz draws that if it is installed, and
//! otherwise `svg` draws the graph itself.

mod dot;
mod graph;
mod svg;

use std::path::Path;

use clap::Parser;
use quick_xml::escape::escape;
use rwb::wikitext::{Namespace, Title};
use rwb::{Error, Job, Result, Script};

use self::graph::Graph;
use crate::shared::setting;

/// This script lets the reader of the HTML page pan and zoom the picture.
const VIEWER: &str = include_str!("viewer.js");

/// This makes the picture fill the browser's window.
const PAGE_STYLE: &str = "body{margin:0;overflow:hidden}\
    svg{width:100vw;height:100vh;cursor:grab;touch-action:none;user-select:none}";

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

    /// Statements to put in the DOT file, such as node[shape=circle]. The picture follows them if
    /// Graphviz draws it.
    #[arg(long, value_name = "DOT")]
    style: Option<String>,
}

fn parse_factor(typed: &str) -> Result<f64, &'static str> {
    match typed.trim().parse() {
        Ok(factor) if (1.0..=100.0).contains(&factor) => Ok(factor),
        _ => Err("write a number from 1 to 100"),
    }
}

impl Script for Options {
    const TAKES_PAGES: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        let top = self.top_category(job).await?;
        let file_name = self.file_name(job, &top).await?;
        let site = job.site().await?;
        let graph = Graph::read(&site, &top, self.depth, self.downsize).await?;

        let source = dot::source(&graph, self.style.as_deref().unwrap_or_default());
        save(job, &format!("{file_name}.dot"), &source)?;
        let picture = self.draw(&graph, &source)?;
        save(job, &format!("{file_name}.svg"), &picture)?;
        let page = html_page(&top, &picture);
        save(job, &format!("{file_name}.html"), &page)
    }
}

impl Options {
    async fn top_category(&self, job: &mut Job) -> Result<Title> {
        let from = self.from.as_deref().filter(|name| !name.is_empty());
        let Some(name) = from.or(self.main.as_deref()) else {
            let what = "the category at the top";
            return Err(setting::missing("category_graph", "from", what));
        };
        let site = job.site().await?;
        let name = given_or_asked(job, name, "Which category is at the top?").await?;
        setting::title(&site, "from", Namespace::CATEGORY, &name)
    }

    /// Returns the name of the three files, without their endings.
    async fn file_name(&self, job: &mut Job, top: &Title) -> Result<String> {
        match &self.to {
            Some(name) => given_or_asked(job, name, "What are the files to be called?").await,
            None => Ok(top.text().replace(is_unsafe_in_file_name, "_")),
        }
    }

    /// Returns the picture as SVG. Graphviz draws it from its DOT `source`, if that is installed.
    fn draw(&self, graph: &Graph, source: &str) -> Result<String> {
        if let Some(picture) = dot::draw(source)? {
            return Ok(picture);
        }
        if self.style.is_some() {
            tracing::warn!("Graphviz is not installed, so -style shows in the DOT file alone");
        }
        Ok(svg::draw(graph))
    }
}

fn is_unsafe_in_file_name(c: char) -> bool {
    !c.is_alphanumeric() && !"-(),".contains(c)
}

/// Returns an option's value, or if that is `?`, the operator's answer to `question`.
async fn given_or_asked(job: &mut Job, given: &str, question: &str) -> Result<String> {
    if given != "?" {
        return Ok(given.to_owned());
    }
    match job.ask(question).await? {
        Some(answer) if !answer.is_empty() => Ok(answer),
        _ => Err(Error::usage("no answer was given")),
    }
}

fn save(job: &Job, path: &str, text: &str) -> Result<()> {
    job.write_file(Path::new(path), text)?;
    tracing::info!("Wrote {path}");
    Ok(())
}

/// Returns a web page that shows the SVG `picture`, and needs no other file.
fn html_page(top: &Title, picture: &str) -> String {
    let title = escape(top.to_string());
    // Graphviz puts an XML declaration first, which has no place in HTML.
    let svg = &picture[picture.find("<svg").unwrap_or(0)..];
    format!(
        "<!DOCTYPE html>\n\
         <meta charset=\"utf-8\">\n\
         <title>{title}</title>\n\
         <style>{PAGE_STYLE}</style>\n\
         <body>\n\
         {svg}\n\
         <script type=\"module\">\n\
         {VIEWER}</script>\n\
         </body>\n"
    )
}
