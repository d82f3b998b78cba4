//! One bulk request, repeated for the items that the node could not take yet.

use std::collections::{HashMap, HashSet};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use elasticsearch::http::Method;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::fault::{Fault, retry};
use super::push_line;
use super::search::Target;
use crate::{Origin, Outcome, Refusal, Result};

/// Well under what nodes and the proxies in front of them accept.
const MAX_REQUEST_BYTES: usize = 5 << 20;

pub(super) struct Action {
    id: String,
    origin: Origin,
    lines: Vec<u8>,
}

impl Action {
    pub(super) fn index(id: String, document: &impl Serialize, origin: Origin) -> Self {
        let mut lines = Vec::with_capacity(2048);
        push_line(&mut lines, &json!({"index": {"_id": id}}));
        push_line(&mut lines, document);
        Self { id, origin, lines }
    }

    pub(super) fn delete(id: String) -> Self {
        let mut lines = Vec::new();
        push_line(&mut lines, &json!({"delete": {"_id": id}}));
        Self { id, origin: Origin::default(), lines }
    }
}

#[derive(Deserialize)]
struct Reply {
    items: Vec<HashMap<String, Item>>,
}

#[derive(Deserialize)]
struct Item {
    status: u16,
    #[serde(default)]
    error: Value,
}

/// Applies the actions in order, unless `cancelled` is set on the way.
pub(super) fn send(
    target: &Target,
    mut pending: Vec<Action>,
    patience: Duration,
    cancelled: &AtomicBool,
) -> Result<Outcome> {
    let mut outcome = Outcome::default();
    let mut most = pending.len();
    retry(patience, || {
        while !pending.is_empty() && !cancelled.load(Ordering::Relaxed) {
            let mut bytes = 0;
            let fitting = pending.iter().take(most).take_while(|action| {
                bytes += action.lines.len();
                bytes <= MAX_REQUEST_BYTES
            });
            let count = fitting.count().max(1);
            match post(target, &pending[..count], patience) {
                Ok(items) => {
                    let (again, fault) =
                        settle(target, pending.drain(..count).collect(), items, &mut outcome);
                    pending.splice(..0, again);
                    fault.map_or(Ok(()), Err)?;
                    most *= 1 + usize::from(most < pending.len());
                }
                // One long id fails a whole request, and so does its size. Halving finds the culprit.
                Err(fault) if matches!(fault.status, Some(400 | 413)) && count == 1 => {
                    outcome.refused.push(refusal(pending.remove(0), fault.message));
                }
                Err(fault) if matches!(fault.status, Some(400 | 413)) => most = count / 2,
                Err(fault) => return Err(fault),
            }
        }
        Ok(())
    })?;
    Ok(outcome)
}

/// Returns each action's kind and result.
fn post(target: &Target, actions: &[Action], patience: Duration) -> Result<Vec<(String, Item)>, Fault> {
    let lines = Vec::from_iter(actions.iter().map(|action| action.lines.as_slice())).concat();
    let request = target.request(Method::Post, "/_bulk?filter_path=items.*.status,items.*.error");
    target.client.send_once(&request.lines(lines).patience(patience), |body| {
        let items = Vec::from_iter(serde_json::from_slice::<Reply>(body)?.items.into_iter().flatten());
        if items.len() != actions.len() {
            return Err(Fault::unanswered("a bulk reply that lacks some of its items"));
        }
        Ok(items)
    })
}

/// Counts the results, and returns the actions to repeat with the reason for one of them.
fn settle(
    target: &Target,
    actions: Vec<Action>,
    items: Vec<(String, Item)>,
    outcome: &mut Outcome,
) -> (Vec<Action>, Option<Fault>) {
    let (mut again, mut reason, mut refused) = (Vec::new(), None, Vec::new());
    let mut stored_later = HashSet::new();
    for (action, (kind, item)) in actions.into_iter().zip(items).rev() {
        if item.error.is_null() && matches!(item.status, 200 | 201 | 404) {
            match (kind.as_str(), item.status) {
                ("delete", status) => outcome.deleted += u64::from(status == 200),
                (_, 201) => outcome.added += 1,
                _ => outcome.replaced += 1,
            }
            stored_later.insert(action.id);
            continue;
        }
        let mut fault = Fault::refusal(item.status, &item.error);
        fault.message = target.client.redact(fault.message);
        if !fault.is_transient() {
            refused.push(refusal(action, fault.message));
        } else if stored_later.contains(&action.id) {
            // Sending it again would undo the later record of the same gid.
            outcome.replaced += 1;
        } else {
            again.push(action);
            reason =
                Some(Fault::unanswered(format!("{} takes no records: {}", target.location(), fault.message)));
        }
    }
    again.reverse();
    outcome.refused.extend(refused.into_iter().rev());
    (again, reason)
}

fn refusal(action: Action, reason: String) -> Refusal {
    Refusal { origin: action.origin, gid: action.id, reason }
}

pub(super) fn add_up(total: &mut Outcome, part: Outcome) {
    total.added += part.added;
    total.replaced += part.replaced;
    total.deleted += part.deleted;
    total.refused.extend(part.refused);
}
