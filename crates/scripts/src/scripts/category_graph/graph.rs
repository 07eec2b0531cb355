//! The categories below one, level by level.

use std::collections::HashMap;

use futures::future::try_join_all;
use rwb::wikitext::{Namespace, Title};
use rwb::{Error, Result, Site, Source};

const MOST_CATEGORIES: usize = 3000;
const SMALLEST_LETTERS: f64 = 12.0;
const LARGEST_LETTERS: f64 = 200.0;

pub(super) struct Graph {
    /// The top comes first.
    pub nodes: Vec<Node>,
    /// From a category to a subcategory, by their indexes.
    pub edges: Vec<(usize, usize)>,
}

pub(super) struct Node {
    pub title: Title,
    pub url: String,
    pub font_size: f64,
    /// The category through which it was first reached.
    pub parent: Option<usize>,
}

impl Graph {
    /// Each category is listed once, so a loop is one more edge.
    pub async fn read(site: &Site, top: &Title, depth: usize, downsize: f64) -> Result<Self> {
        let source = Source::new(site)
            .with_text(false)
            .namespaces([Namespace::CATEGORY]);
        let node = |title: &Title, parent| Node {
            title: title.clone(),
            url: site.url_of(title),
            font_size: SMALLEST_LETTERS,
            parent,
        };
        let (mut graph, mut indexes) = (
            Self {
                nodes: vec![node(top, None)],
                edges: Vec::new(),
            },
            HashMap::from([(top.clone(), 0)]),
        );
        let mut level = 0..1;
        for _ in 0..depth {
            let lists = graph.nodes[level.clone()]
                .iter()
                .map(|node| source.category_members(&node.title).titles());
            for (parent, children) in level.clone().zip(try_join_all(lists).await?) {
                for child in children {
                    let index = *indexes.entry(child.clone()).or_insert(graph.nodes.len());
                    graph
                        .nodes
                        .extend((index == graph.nodes.len()).then(|| node(&child, Some(parent))));
                    graph.edges.push((parent, index));
                }
            }
            level = level.end..graph.nodes.len();
            if level.is_empty() {
                break;
            } else if level.end > MOST_CATEGORIES {
                return Err(Error::run(format!(
                    "there are more than {MOST_CATEGORIES} categories; give a smaller -depth"
                )));
            }
            for above in &mut graph.nodes[..level.start] {
                above.font_size = LARGEST_LETTERS.min(above.font_size * downsize);
            }
        }
        if graph.edges.is_empty() && depth > 0 {
            tracing::warn!("{top} has no subcategory; is it spelt right?");
        }
        Ok(graph)
    }
}
