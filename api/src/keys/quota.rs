//! A key's daily limit, counted in this process.

use std::sync::{Mutex, PoisonError};

use hyper::StatusCode;
use hyper::header::{HeaderName, RETRY_AFTER};

use crate::calendar;
use crate::failure::Failure;
use crate::reply::Reply;

const DAY_S: u64 = 86_400;

/// A day and its number of requests.
#[derive(Default)]
pub(super) struct Usage(Mutex<(u64, u64)>);

/// How a key stands after a request.
pub(crate) struct Quota {
    limit: u64,
    used: u64,
    now_s: u64,
    reset_s: u64,
}

impl Usage {
    pub(super) fn spend(&self, limit: u64, now_s: u64) -> Quota {
        let mut usage = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let day = (now_s / DAY_S).max(usage.0);
        let used = if usage.0 == day { usage.1 + 1 } else { 1 };
        // A refused request is not counted, in case the limit is raised.
        if used <= limit {
            *usage = (day, used);
        }
        Quota { limit, used, now_s, reset_s: (day + 1) * DAY_S }
    }
}

impl Quota {
    pub(crate) fn check(&self) -> Result<(), Failure> {
        if self.used <= self.limit {
            return Ok(());
        }
        let message = format!("this key's {} requests for today are used: wait until 00:00 UTC", self.limit);
        Err(Failure::new(StatusCode::TOO_MANY_REQUESTS, "RATE_LIMIT_EXCEEDED", message))
    }

    /// Adds the headers of both editions of Geog's API.
    pub(crate) fn mark(&self, reply: Reply) -> Reply {
        let (name, remaining) = (HeaderName::from_static, self.limit.saturating_sub(self.used));
        let reply = reply
            .with_header(name("x-ratelimit-places-limit"), self.limit)
            .with_header(name("x-ratelimit-places-remaining"), remaining)
            .with_header(name("x-ratelimit-places-reset"), calendar::iso(self.reset_s))
            .with_header(name("x-ratelimit-limit"), self.limit)
            .with_header(name("x-ratelimit-remaining"), remaining)
            .with_header(name("x-ratelimit-reset"), self.reset_s);
        if self.used <= self.limit {
            reply
        } else {
            reply.with_header(RETRY_AFTER, self.reset_s - self.now_s)
        }
    }
}

#[test]
fn the_count_starts_again_at_midnight() {
    let usage = Usage::default();
    let allowed =
        [DAY_S, DAY_S + 5, 2 * DAY_S - 1, 2 * DAY_S].map(|now_s| usage.spend(2, now_s).check().is_ok());
    assert_eq!(allowed, [true, true, false, true]);
}
