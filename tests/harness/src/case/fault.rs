//! What the proxy does to chosen requests in a case.

use std::num::NonZeroUsize;
use std::sync::{Arc, Mutex};

use serde::Deserialize;

use super::parameters::Parameters;
use crate::{Operator, Reply, Request, Session, Wiki};

/// Something that happens to the first requests with certain parameters.
#[derive(Clone, Debug, Deserialize)]
pub(super) struct Fault {
    on: Parameters,
    /// How many requests it happens to at most. The default is one.
    times: Option<NonZeroUsize>,
    /// This gets all other keys, and refuses those that it does not know.
    #[serde(flatten)]
    effect: Effect,
}

/// What happens. The braces make serde refuse unknown keys beside a variant that has none.
#[derive(Clone, Debug, Deserialize)]
#[serde(tag = "do", rename_all = "kebab-case", deny_unknown_fields)]
enum Effect {
    EditFirst { page: String, edit: Parameters },
    DeleteFirst { page: String },
    EndSession {},
    Status { status: u16 },
    ApiError { code: String },
    LoseReply {},
    KillBefore {},
    KillAfter {},
}

/// The faults that a wiki's proxy is watching for.
#[derive(Clone)]
pub(super) struct ArmedFaults(Arc<Mutex<Vec<ArmedFault>>>);

/// A fault, and how often it has happened.
struct ArmedFault {
    fault: Fault,
    count: usize,
}

impl ArmedFaults {
    /// Has the proxy of `wiki` inject `faults` into the runs of `operator`.
    pub fn arm(faults: &[Fault], wiki: &Wiki, operator: &Operator) -> Self {
        let mut list = Vec::new();
        for fault in faults.iter().cloned() {
            list.push(ArmedFault { fault, count: 0 });
        }
        let armed = Self(Arc::new(Mutex::new(list)));
        let for_proxy = armed.clone();
        let operator = operator.clone();
        wiki.intercept(move |request, admin| match for_proxy.trigger(request) {
            Some(effect) => effect.apply(request, admin, &operator),
            None => Some(admin.forward(request)),
        });
        armed
    }

    /// Names each fault that has not happened at all.
    pub fn problems(&self) -> Vec<String> {
        let mut problems = Vec::new();
        for armed in self.0.lock().unwrap().iter() {
            if armed.count == 0 {
                problems.push(format!("{:?} never happened", armed.fault));
            }
        }
        problems
    }

    /// Counts the first fault that is due for `request`, and returns its effect.
    fn trigger(&self, request: &Request) -> Option<Effect> {
        for armed in self.0.lock().unwrap().iter_mut() {
            let times = armed.fault.times.map_or(1, NonZeroUsize::get);
            if armed.count < times && armed.fault.matches(request) {
                armed.count += 1;
                return Some(armed.fault.effect.clone());
            }
        }
        None
    }
}

impl Fault {
    /// An underscore counts as a space, since a client may write a title either way.
    fn matches(&self, request: &Request) -> bool {
        let mut wanted = self.on.pairs().into_iter();
        wanted.all(|(name, value)| request.get(name).replace('_', " ") == value.replace('_', " "))
    }
}

impl Effect {
    /// Returns the reply that the client gets, or `None` to hang up on it.
    fn apply(&self, request: &Request, admin: &Session, operator: &Operator) -> Option<Reply> {
        match self {
            Self::EditFirst { page, edit } => {
                admin.edit(page, &edit.pairs());
                Some(admin.forward(request))
            }
            Self::DeleteFirst { page } => {
                admin.api(&[("action", "delete"), ("title", page)]);
                Some(admin.forward(request))
            }
            Self::EndSession {} => {
                admin.end_bot_sessions();
                Some(admin.forward(request))
            }
            Self::Status { status } => {
                let page = "<html>Try later</html>";
                Some(Reply::new(*status, &[Reply::RETRY_SOON], page))
            }
            Self::ApiError { code } => Some(Reply::api_error(code)),
            Self::LoseReply {} => {
                admin.forward(request);
                None
            }
            Self::KillBefore {} => {
                operator.kill();
                None
            }
            Self::KillAfter {} => {
                admin.forward(request);
                operator.kill();
                None
            }
        }
    }
}
