//! This module writes the graph in DOT, the language of Graphviz, and has Graphviz draw it.

use std::io::{self, Write};
use std::process::{Command, Output, Stdio};

use rwb::{Error, Result};

use super::graph::{Edge, Graph};

/// These statements give the graph its look, unless the operator's own say otherwise.
const DEFAULT_STYLE: [&str; 3] = [
    "graph [rankdir=LR ranksep=2]",
    "node [shape=plaintext fontname=\"sans-serif\"]",
    "edge [color=gray]",
];

/// Returns the graph in DOT. `style` is the operator's own DOT, and comes after the default so that
/// it wins.
pub(super) fn source(graph: &Graph, style: &str) -> String {
    let mut statements = Vec::from(DEFAULT_STYLE.map(str::to_owned));
    statements.push(style.to_owned());
    for (index, node) in graph.nodes.iter().enumerate() {
        let label = quoted(node.title.text());
        let url = quoted(&node.url);
        let size = node.font_size;
        statements.push(format!(
            "n{index} [label={label} tooltip={label} URL={url} fontsize={size:.1}]"
        ));
    }
    for Edge { from, to } in &graph.edges {
        statements.push(format!("n{from} -> n{to}"));
    }
    format!("digraph categories {{\n  {}\n}}\n", statements.join("\n  "))
}

/// Returns the picture of the DOT `source` as SVG, or `None` if Graphviz is not installed.
pub(super) fn draw(source: &str) -> Result<Option<String>> {
    let output = match run_graphviz(source) {
        Ok(output) => output,
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        Err(error) => return Err(Error::run(format!("cannot start Graphviz: {error}"))),
    };
    if !output.status.success() {
        let complaint = String::from_utf8_lossy(&output.stderr);
        return Err(Error::run(format!(
            "Graphviz failed; is -style right? {}",
            complaint.trim()
        )));
    }
    Ok(Some(String::from_utf8_lossy(&output.stdout).into_owned()))
}

fn run_graphviz(source: &str) -> io::Result<Output> {
    let mut dot = Command::new("dot")
        .arg("-Tsvg")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    if let Some(mut input) = dot.stdin.take() {
        // It reads all its input before it writes, so this cannot block for good. If it ends early,
        // its own message says more than the broken pipe does.
        input.write_all(source.as_bytes()).ok();
    }
    dot.wait_with_output()
}

/// Returns `text` as a string of DOT. Graphviz reads entities and backslashes in a label, so those
/// are escaped too.
fn quoted(text: &str) -> String {
    let escaped = text
        .replace('&', "&amp;")
        .replace('\\', "\\\\")
        .replace('"', "\\\"");
    format!("\"{escaped}\"")
}
