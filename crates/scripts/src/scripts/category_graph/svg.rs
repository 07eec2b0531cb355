//! The picture without Graphviz, from left to right.

use std::fmt::Write;

use quick_xml::escape::escape;
use rust_sugiyama::configure::{Config, RankingType};

use super::graph::{Graph, Node};

const MARGIN: f64 = 20.0;
const BETWEEN_LEVELS: f64 = 160.0;
const HEAD: &str = r#"<marker id="head" viewBox="0 -4 8 8" refX="8" markerWidth="8" markerHeight="8" orient="auto"><path d="M0-4L8 0L0 4" fill="gray"/></marker>"#;

/// The left end and the middle height of a label.
#[derive(Clone, Copy, Default)]
struct Place {
    x: f64,
    y: f64,
}

pub(super) fn draw(graph: &Graph) -> String {
    let (places, mut body) = (lay_out(graph), String::new());
    for &(from, to) in &graph.edges {
        let (start, end) = (
            Place {
                x: places[from].x + width(&graph.nodes[from]),
                ..places[from]
            },
            places[to],
        );
        // A second parent, or a loop.
        let look = if graph.nodes[to].parent == Some(from) {
            r##"stroke="#bbb""##
        } else {
            r##"stroke="#c33" stroke-dasharray="6 4""##
        };
        let (Place { x, y }, bend) = (start, BETWEEN_LEVELS / 2.0);
        let curve = format!(
            "M{x:.0} {y:.0}C{:.0} {y:.0} {:.0} {:.0} {:.0} {:.0}",
            x + bend,
            end.x - bend,
            end.y,
            end.x - 4.0,
            end.y
        );
        writeln!(
            body,
            r#"<path d="{curve}" fill="none" {look} marker-end="url(#head)"/>"#
        )
        .ok();
    }
    for (node, Place { x, y }) in graph.nodes.iter().zip(&places) {
        let text = format!(
            r#"<text x="{x:.0}" y="{y:.0}" font-size="{:.1}">{}</text>"#,
            node.font_size,
            escape(node.title.text())
        );
        writeln!(body, r#"<a href="{}">{text}</a>"#, escape(&node.url)).ok();
    }
    let far = |edge: fn(&Node, &Place) -> f64| {
        graph
            .nodes
            .iter()
            .zip(&places)
            .map(|(node, place)| edge(node, place))
            .fold(0.0, f64::max)
    };
    let (right, bottom) = (
        far(|node, place| place.x + width(node)) + BETWEEN_LEVELS / 2.0,
        far(|node, place| place.y + node.font_size) + MARGIN,
    );
    let look = r#"font-family="sans-serif" dominant-baseline="central""#;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {right:.0} {bottom:.0}\" {look}>\n{HEAD}\n{body}</svg>\n"
    )
}

/// Only the edges by which categories were first reached decide, so that loops do not bend the tree.
fn lay_out(graph: &Graph) -> Vec<Place> {
    let sizes: Vec<(u32, (f64, f64))> = (0..)
        .zip(&graph.nodes)
        .map(|(id, node)| (id, (1.3 * node.font_size, 1.0)))
        .collect();
    let tree: Vec<(u32, u32)> = (0..)
        .zip(&graph.nodes)
        .filter_map(|(id, node)| Some((node.parent?.try_into().ok()?, id)))
        .collect();
    let config = Config {
        vertex_spacing: 2.0,
        ranking_type: RankingType::Up,
        transpose: false,
        ..Config::default()
    };
    let mut places = vec![Place::default(); graph.nodes.len()];
    // The crate draws downwards, from right to left, so its x is our -y.
    for (index, (across, _)) in rust_sugiyama::from_vertices_and_edges(&sizes, &tree, &config)
        .into_iter()
        .flat_map(|(all, ..)| all)
    {
        places
            .get_mut(index)
            .into_iter()
            .for_each(|place| place.y = -across);
    }
    let top = graph
        .nodes
        .iter()
        .zip(&places)
        .map(|(node, place)| place.y - node.font_size)
        .fold(f64::INFINITY, f64::min);
    let (mut levels, mut columns) = (Vec::new(), vec![BETWEEN_LEVELS / 2.0]);
    for (node, place) in graph.nodes.iter().zip(&mut places) {
        let level = node.parent.map_or(0, |parent| levels[parent] + 1);
        columns.resize(columns.len().max(level + 2), 0.0);
        columns[level + 1] = columns[level + 1].max(columns[level] + width(node) + BETWEEN_LEVELS);
        *place = Place {
            x: columns[level],
            y: place.y - top + MARGIN,
        };
        levels.push(level);
    }
    places
}

/// A guess, since the reader's browser chooses the font.
fn width(node: &Node) -> f64 {
    node.font_size
        * node
            .title
            .text()
            .chars()
            .map(|c| if c < '\u{2E80}' { 0.62 } else { 1.0 })
            .sum::<f64>()
}
