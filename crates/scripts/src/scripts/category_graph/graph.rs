//! This module reads the categories below one, level by level.

use std::collections::HashMap;
use std::ops::Range;

use futures::future::try_join_all;
use rwb::wikitext::{Namespace, Title};
use rwb::{Error, Result, Site, Source};

/// No graph may have more categories than this.
const MOST_CATEGORIES: usize = 3000;
/// The lowest level has this font size.
const SMALLEST_FONT_SIZE: f64 = 12.0;
/// No level has a larger font size than this.
const LARGEST_FONT_SIZE: f64 = 200.0;

/// A graph is a category and those below it. Each is in it once, so a loop is just one more edge.
#[derive(Default)]
pub(super) struct Graph {
    /// These are in the order of their levels, and the top comes first.
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// This maps each category to the index of its node.
    indexes: HashMap<Title, usize>,
}

/// A node is one category.
pub(super) struct Node {
    pub title: Title,
    pub url: String,
    pub font_size: f64,
    /// This is the index of the category through which it was first reached.
    pub parent: Option<usize>,
}

/// An edge leads from a category to one of its subcategories, by the indexes of their nodes.
pub(super) struct Edge {
    pub from: usize,
    pub to: usize,
}

impl Graph {
    /// Reads `depth` levels below `top`. The letters of each are `downsize` times smaller than
    /// those of the level above.
    pub async fn read(site: &Site, top: &Title, depth: usize, downsize: f64) -> Result<Self> {
        let mut graph = Self::default();
        graph.add_node(site, top.clone(), None);
        let mut level = 0..1;
        for _ in 0..depth {
            graph.add_subcategories(site, level.clone()).await?;
            level = level.end..graph.nodes.len();
            if level.is_empty() {
                break;
            }
            if graph.nodes.len() > MOST_CATEGORIES {
                return Err(Error::run(format!(
                    "there are more than {MOST_CATEGORIES} categories; give a smaller -depth"
                )));
            }
            for above in &mut graph.nodes[..level.start] {
                above.font_size = LARGEST_FONT_SIZE.min(above.font_size * downsize);
            }
        }
        if graph.edges.is_empty() && depth > 0 {
            tracing::warn!("{top} has no subcategory; is it spelt right?");
        }
        Ok(graph)
    }

    /// Adds the subcategories of the nodes with these indexes.
    async fn add_subcategories(&mut self, site: &Site, parents: Range<usize>) -> Result<()> {
        let source = Source::new(site)
            .with_text(false)
            .namespaces([Namespace::CATEGORY]);
        let requests = self.nodes[parents.clone()]
            .iter()
            .map(|parent| source.category_members(&parent.title).titles());
        let lists = try_join_all(requests).await?;
        for (from, subcategories) in parents.zip(lists) {
            for title in subcategories {
                let to = self.add_node(site, title, Some(from));
                self.edges.push(Edge { from, to });
            }
        }
        Ok(())
    }

    /// Adds a node for the category unless it has one, and returns its node's index.
    fn add_node(&mut self, site: &Site, title: Title, parent: Option<usize>) -> usize {
        if let Some(&known) = self.indexes.get(&title) {
            return known;
        }
        let index = self.nodes.len();
        self.indexes.insert(title.clone(), index);
        self.nodes.push(Node {
            url: site.url_of(&title),
            title,
            font_size: SMALLEST_FONT_SIZE,
            parent,
        });
        index
    }
}
