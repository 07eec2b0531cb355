//! The graph in Graphviz's language, and its picture if Graphviz is installed.

use std::fmt::Write as _;
use std::io::{self, Write};
use std::process::{Command, Stdio};

use rwb::{Error, Result};

use super::graph::Graph;

/// `style` is the operator's own DOT, and comes last so that it wins.
pub(super) fn source(graph: &Graph, style: &str) -> String {
    let usual = "graph [rankdir=LR ranksep=2]\n  node [shape=plaintext fontname=\"sans-serif\"]\n  edge [color=gray]";
    let mut source = format!("digraph categories {{\n  {usual}\n  {style}\n");
    for (index, node) in graph.nodes.iter().enumerate() {
        let (label, url) = (quoted(node.title.text()), quoted(&node.url));
        writeln!(
            source,
            "  n{index} [label={label} tooltip={label} URL={url} fontsize={:.1}]",
            node.font_size
        )
        .ok();
    }
    for (from, to) in &graph.edges {
        writeln!(source, "  n{from} -> n{to}").ok();
    }
    source + "}\n"
}

/// `None` if there is no program `dot`.
pub(super) fn draw(source: &str) -> Result<Option<String>> {
    let run = || {
        let mut dot = Command::new("dot")
            .arg("-Tsvg")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        // It reads all its input before it writes, or else ends with an error that is told below.
        dot.stdin
            .take()
            .map(|mut input| input.write_all(source.as_bytes()));
        dot.wait_with_output()
    };
    match run() {
        Ok(output) if output.status.success() => {
            Ok(Some(String::from_utf8_lossy(&output.stdout).into_owned()))
        }
        Ok(output) => Err(Error::run(format!(
            "Graphviz failed; is -style right? {}",
            String::from_utf8_lossy(&output.stderr).trim()
        ))),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(Error::run(format!("cannot start Graphviz: {error}"))),
    }
}

/// Graphviz reads entities and backslashes in a label.
fn quoted(text: &str) -> String {
    format!(
        "\"{}\"",
        text.replace('&', "&amp;")
            .replace('\\', "\\\\")
            .replace('"', "\\\"")
    )
}
