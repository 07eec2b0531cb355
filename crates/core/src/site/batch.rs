//! Turns reads that are made at the same time into one.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::Arc;

use futures::future::BoxFuture;
use tokio::sync::{mpsc, oneshot};

use crate::backend::Backend;
use crate::error::{Error, Result};

/// Gives one answer for each key, in the same order.
type Read<K, V> = for<'a> fn(&'a dyn Backend, &'a [K]) -> BoxFuture<'a, Result<Vec<V>>>;

/// A bot asks for the few things that it needs, and the runner treats many pages at once. This
/// gathers their orders.
pub(super) struct Batcher<K, V>(mpsc::UnboundedSender<Order<K, V>>);

/// What one caller wants, and where it waits for it.
struct Order<K, V> {
    keys: Vec<K>,
    reply: oneshot::Sender<Result<Vec<V>>>,
}

impl<K, V> Batcher<K, V>
where
    K: Clone + Eq + Hash + Send + Sync + 'static,
    V: Clone + Send + 'static,
{
    /// Reads in a task of its own, so that a caller that is not being polled holds nobody up.
    pub fn start(backend: Arc<dyn Backend>, read: Read<K, V>) -> Self {
        let (sender, mut receiver) = mpsc::unbounded_channel();
        tokio::spawn(async move {
            while let Some(first) = receiver.recv().await {
                let mut orders = vec![first];
                // The other callers get to make their orders first.
                tokio::task::yield_now().await;
                while !receiver.is_empty() {
                    receiver.recv_many(&mut orders, usize::MAX).await;
                    tokio::task::yield_now().await;
                }
                serve(orders, &*backend, read).await;
            }
        });
        Self(sender)
    }

    /// One answer for each key, in the same order.
    pub async fn ask(&self, keys: Vec<K>) -> Result<Vec<V>> {
        if keys.is_empty() {
            return Ok(Vec::new());
        }
        let (reply, answer) = oneshot::channel();
        // If the task is gone the order is dropped, which the receiver reports.
        self.0.send(Order { keys, reply }).ok();
        answer.await.unwrap_or_else(|_| {
            Err(Error::run(
                "the site was used outside the runtime that opened it",
            ))
        })
    }
}

async fn serve<K: Clone + Eq + Hash, V: Clone>(
    orders: Vec<Order<K, V>>,
    backend: &dyn Backend,
    read: Read<K, V>,
) {
    let mut keys = Vec::new();
    let mut places = HashMap::new();
    for key in orders.iter().flat_map(|order| &order.keys) {
        if !places.contains_key(key) {
            places.insert(key.clone(), keys.len());
            keys.push(key.clone());
        }
    }
    let answers = read(backend, &keys).await;
    for Order { keys, reply } in orders {
        let share = answers.as_ref().map_err(Clone::clone).map(|answers| {
            let own = keys.iter().filter_map(|key| answers.get(*places.get(key)?));
            own.cloned().collect()
        });
        reply.send(share).ok();
    }
}
