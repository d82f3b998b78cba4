//! Reads request bodies, within limits of size, time and total memory.

use std::sync::Arc;
use std::time::Duration;

use http_body_util::BodyExt;
use hyper::StatusCode;
use hyper::body::{Body, Bytes, Incoming};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::time::timeout;

use crate::failure::Failure;

const TOTAL_BYTES: usize = 64 << 20;
const DISCARD_TIME: Duration = Duration::from_secs(3);

/// The memory that all bodies share, a permit a byte.
pub(super) struct Budget(Arc<Semaphore>);

/// A body that gives its share back when dropped.
struct Held {
    bytes: Vec<u8>,
    share: OwnedSemaphorePermit,
}

impl AsRef<[u8]> for Held {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

impl Budget {
    pub(super) fn new() -> Self {
        Self(Arc::new(Semaphore::new(TOTAL_BYTES)))
    }

    pub(super) async fn read(
        &self,
        body: &mut Incoming,
        limit: usize,
        time: Duration,
    ) -> Result<Bytes, Failure> {
        let too_large = || {
            let message = format!("the body may have at most {limit} bytes");
            Failure::new(StatusCode::PAYLOAD_TOO_LARGE, "PAYLOAD_TOO_LARGE", message)
        };
        if body.size_hint().lower() > limit as u64 {
            return Err(too_large());
        }
        let collect = async {
            let mut held = Held { bytes: Vec::new(), share: self.take(0)? };
            while let Some(frame) = body.frame().await {
                let frame =
                    frame.map_err(|error| Failure::invalid(format!("the body is incomplete: {error}")))?;
                let Some(bytes) = frame.data_ref() else { continue };
                if held.bytes.len() + bytes.len() > limit {
                    return Err(too_large());
                }
                held.share.merge(self.take(bytes.len())?);
                held.bytes.extend_from_slice(bytes);
            }
            Ok(Bytes::from_owner(held))
        };
        timeout(time, collect).await.unwrap_or_else(|_| {
            let message = format!("the body did not arrive within {} ms", time.as_millis());
            Err(Failure::new(StatusCode::REQUEST_TIMEOUT, "REQUEST_TIMEOUT", message))
        })
    }

    fn take(&self, bytes: usize) -> Result<OwnedSemaphorePermit, Failure> {
        Arc::clone(&self.0).try_acquire_many_owned(bytes as u32).map_err(|_| Failure::overloaded())
    }
}

/// Reads on for a moment after a refusal: a client that is cut off while sending never sees the reply.
pub(super) fn discard(mut body: Incoming) {
    if !body.is_end_stream() {
        tokio::spawn(timeout(DISCARD_TIME, async move { while let Some(Ok(_)) = body.frame().await {} }));
    }
}
