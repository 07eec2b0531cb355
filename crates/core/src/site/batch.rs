//! Turns reads that are made at the same time into one.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use rwb_wikitext::Title;
use tokio::sync::{mpsc, oneshot};

use super::Backend;
use crate::{Error, Page, Result};

type Loaded = Result<Vec<Result<Page>>>;
type Order = (Vec<Title>, oneshot::Sender<Loaded>);

/// A bot asks for the few pages that it needs, and the runner treats many pages at once. This gathers their orders.
pub(super) struct Batcher(mpsc::UnboundedSender<Order>);

impl Batcher {
    /// Reads in a task of its own, so that a caller that is not being polled holds nobody up.
    pub fn start(backend: Arc<dyn Backend>) -> Self {
        let (sender, mut receiver) = mpsc::unbounded_channel();
        tokio::spawn(async move {
            while let Some(first) = receiver.recv().await {
                let mut orders = vec![first];
                loop {
                    tokio::task::yield_now().await;
                    if receiver.is_empty() {
                        break;
                    }
                    receiver.recv_many(&mut orders, usize::MAX).await;
                }
                serve(&*backend, orders).await;
            }
        });
        Self(sender)
    }

    pub async fn load(&self, titles: Vec<Title>) -> Loaded {
        if titles.is_empty() {
            return Ok(Vec::new());
        }
        let (sender, receiver) = oneshot::channel();
        // If the task is gone the order is dropped, which the receiver reports.
        self.0.send((titles, sender)).ok();
        receiver.await.unwrap_or_else(|_| {
            Err(Error::run(
                "the site was used outside the runtime that opened it",
            ))
        })
    }
}

async fn serve(backend: &dyn Backend, orders: Vec<Order>) {
    let mut seen = HashSet::new();
    let titles: Vec<Title> = orders
        .iter()
        .flat_map(|(titles, _)| titles)
        .filter(|title| seen.insert(*title))
        .cloned()
        .collect();
    let pages = backend
        .load(&titles)
        .await
        .map(|pages| titles.iter().zip(pages).collect::<HashMap<_, _>>());
    for (wanted, sender) in orders {
        let share = pages.as_ref().map(|pages| {
            wanted
                .iter()
                .filter_map(|title| pages.get(title).cloned())
                .collect()
        });
        sender.send(share.map_err(Clone::clone)).ok();
    }
}
