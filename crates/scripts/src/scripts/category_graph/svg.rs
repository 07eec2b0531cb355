//! This module draws the graph without Graphviz, from left to right.

use quick_xml::escape::escape;
use rust_sugiyama::configure::{Config, RankingType};

use super::graph::{Edge, Graph, Node};

/// This much room is left above and below the labels.
const MARGIN: f64 = 20.0;
/// This much room is left between the longest label of one level and the next level.
const BETWEEN_LEVELS: f64 = 160.0;
/// An arrow ends this far before the label that it points at.
const BEFORE_LABEL: f64 = 4.0;
/// A label takes this many times its font size in height.
const LINE_HEIGHT: f64 = 1.3;

/// The characters from this one on are mostly East Asian, and as wide as they are high.
const FIRST_WIDE_CHARACTER: char = '\u{2E80}';
/// The others are about this wide, as a part of their height.
const NARROW_CHARACTER_WIDTH: f64 = 0.62;

const ARROWHEAD: &str = concat!(
    r#"<marker id="head" viewBox="0 -4 8 8" refX="8" markerWidth="8" markerHeight="8" "#,
    r#"orient="auto"><path d="M0-4L8 0L0 4" fill="gray"/></marker>"#,
);

/// A label is a category's name at its place in the picture.
struct Label<'a> {
    node: &'a Node,
    /// This is its left end.
    x: f64,
    /// This is its middle.
    y: f64,
}

/// Returns the picture of `graph` as SVG.
pub(super) fn draw(graph: &Graph) -> String {
    let labels = lay_out(graph);
    let mut lines = vec![opening_tag(&labels), ARROWHEAD.to_owned()];
    for edge in &graph.edges {
        lines.push(arrow(edge, &labels));
    }
    for label in &labels {
        lines.push(label.element());
    }
    lines.push("</svg>\n".to_owned());
    lines.join("\n")
}

/// Returns the `<svg>` tag of a picture that is large enough for all the labels.
fn opening_tag(labels: &[Label<'_>]) -> String {
    let mut right: f64 = 0.0;
    let mut bottom: f64 = 0.0;
    for label in labels {
        right = right.max(label.right_end());
        bottom = bottom.max(label.y + label.node.font_size);
    }
    let width = right + BETWEEN_LEVELS / 2.0;
    let height = bottom + MARGIN;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width:.0} {height:.0}\" \
         font-family=\"sans-serif\" dominant-baseline=\"central\">"
    )
}

/// Returns the curved arrow for `edge`. It is red and dashed if it is from a second parent, or
/// closes a loop.
fn arrow(edge: &Edge, labels: &[Label<'_>]) -> String {
    let from = &labels[edge.from];
    let to = &labels[edge.to];
    let stroke = if to.node.parent == Some(edge.from) {
        r##"stroke="#bbb""##
    } else {
        r##"stroke="#c33" stroke-dasharray="6 4""##
    };
    let bend = BETWEEN_LEVELS / 2.0;
    let start = point(from.right_end(), from.y);
    let first_control = point(from.right_end() + bend, from.y);
    let second_control = point(to.x - bend, to.y);
    let end = point(to.x - BEFORE_LABEL, to.y);
    let curve = format!("M{start}C{first_control} {second_control} {end}");
    format!(r#"<path d="{curve}" fill="none" {stroke} marker-end="url(#head)"/>"#)
}

fn point(x: f64, y: f64) -> String {
    format!("{x:.0} {y:.0}")
}

impl Label<'_> {
    /// Returns the label's text, as a link to its category.
    fn element(&self) -> String {
        let Self { node, x, y } = self;
        let size = node.font_size;
        let name = escape(node.title.text());
        let text = format!(r#"<text x="{x:.0}" y="{y:.0}" font-size="{size:.1}">{name}</text>"#);
        format!(r#"<a href="{}">{text}</a>"#, escape(&node.url))
    }

    fn right_end(&self) -> f64 {
        self.x + estimated_width(self.node)
    }
}

/// Returns a label for each of the graph's nodes, in their order.
fn lay_out(graph: &Graph) -> Vec<Label<'_>> {
    let lefts = horizontal_places(&graph.nodes);
    let middles = vertical_places(&graph.nodes);
    let mut top = f64::INFINITY;
    for (node, middle) in graph.nodes.iter().zip(&middles) {
        top = top.min(middle - node.font_size);
    }
    let mut labels = Vec::new();
    for (index, node) in graph.nodes.iter().enumerate() {
        labels.push(Label {
            node,
            x: lefts[index],
            y: middles[index] - top + MARGIN,
        });
    }
    labels
}

/// Returns the left end of each node's label. Each level is a column, which begins after the
/// longest label of the level before.
fn horizontal_places(nodes: &[Node]) -> Vec<f64> {
    let mut levels: Vec<usize> = Vec::new();
    let mut columns = vec![BETWEEN_LEVELS / 2.0];
    for node in nodes {
        let level = node.parent.map_or(0, |parent| levels[parent] + 1);
        levels.push(level);
        let next_column = columns[level] + estimated_width(node) + BETWEEN_LEVELS;
        match columns.get_mut(level + 1) {
            Some(column) => *column = column.max(next_column),
            None => columns.push(next_column),
        }
    }
    levels.into_iter().map(|level| columns[level]).collect()
}

/// Returns the middle of each node's label, from any origin. Only the edges by which categories
/// were first reached decide, so that loops do not bend the tree.
fn vertical_places(nodes: &[Node]) -> Vec<f64> {
    // The crate draws downwards and from right to left. So its width is our height, and its x is
    // our -y.
    let mut vertices = Vec::new();
    let mut edges = Vec::new();
    for (id, node) in (0_u32..).zip(nodes) {
        let size = (LINE_HEIGHT * node.font_size, 1.0);
        vertices.push((id, size));
        if let Some(parent) = node.parent
            && let Ok(parent) = u32::try_from(parent)
        {
            edges.push((parent, id));
        }
    }
    let config = Config {
        vertex_spacing: 2.0,
        ranking_type: RankingType::Up,
        transpose: false,
        ..Config::default()
    };
    let layouts = rust_sugiyama::from_vertices_and_edges(&vertices, &edges, &config);
    let mut middles = vec![0.0; nodes.len()];
    for (places, _width, _height) in layouts {
        for (index, (x, _y)) in places {
            if let Some(middle) = middles.get_mut(index) {
                *middle = -x;
            }
        }
    }
    middles
}

/// Returns about how wide the node's label is. Only the reader's browser knows, since it chooses
/// the font.
fn estimated_width(node: &Node) -> f64 {
    let mut width = 0.0;
    for c in node.title.text().chars() {
        width += if c < FIRST_WIDE_CHARACTER {
            NARROW_CHARACTER_WIDTH
        } else {
            1.0
        };
    }
    node.font_size * width
}
