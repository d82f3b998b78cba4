//! Runs handlers where they cannot starve each other, and sheds what there is no room for.

use std::io;
use std::num::NonZero;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use rayon::{ThreadPool, ThreadPoolBuilder};
use tokio::sync::{OwnedSemaphorePermit, Semaphore, oneshot};

use super::encode::encode;
use crate::App;
use crate::call::{Call, Lane};
use crate::failure::Failure;
use crate::reply::Reply;
use crate::route::Access;

/// Heavy requests waiting or under way.
const MAX_HEAVY: usize = 32;

pub(super) struct Lanes {
    max_light: usize,
    light: Arc<Semaphore>,
    heavy: Arc<Semaphore>,
    /// One a thread: a pool's idle thread would otherwise start a second request inside a first.
    heavy_running: Arc<Semaphore>,
    /// A handler's parallel iterators stay inside it.
    pool: ThreadPool,
}

impl Lanes {
    pub(super) fn new(app: &App, threads: NonZero<usize>) -> io::Result<Self> {
        // Half the cores stay free for geocoding. On a remote index these threads mostly wait.
        let threads = (threads.get() / 2).max(if app.index.is_remote() { 4 } else { 1 });
        let pool = ThreadPoolBuilder::new().num_threads(threads).build().map_err(io::Error::other)?;
        let max_light = app.settings.vicus.server.max_requests.min(Semaphore::MAX_PERMITS);
        let [light, heavy, heavy_running] =
            [max_light, MAX_HEAVY, threads].map(|n| Arc::new(Semaphore::new(n)));
        Ok(Self { max_light, light, heavy, heavy_running, pool })
    }

    pub(super) async fn run(&self, mut call: Call, open_connections: usize) -> Result<Reply, Failure> {
        // Inline work queues in the sockets, where nothing counts it. When so many are open that the
        // limit could be passed, let the other ready requests take their places first. A liveness
        // probe is never shed.
        let mut waiting = None;
        if open_connections > self.max_light && call.route.access != Access::Open {
            waiting = Some(enter(&self.light)?);
            tokio::task::yield_now().await;
        }
        let mut result = handle(&call);
        drop(waiting);

        if let Err(Failure::Move(Lane::Blocking)) = result {
            let place = enter(&self.light)?;
            call.lane = Lane::Blocking;
            let work = move || (handle(&call), call, place);
            (result, call, _) = tokio::task::spawn_blocking(work).await.map_err(|_| Failure::internal())?;
        }
        if let Err(Failure::Move(Lane::Heavy)) = result {
            // If the client leaves while this waits, the work is never started.
            let places = (enter(&self.heavy)?, Arc::clone(&self.heavy_running).acquire_owned().await);
            let (sender, receiver) = oneshot::channel();
            call.lane = Lane::Heavy;
            self.pool.spawn(move || {
                let _ = sender.send(handle(&call));
                drop(places);
            });
            result = receiver.await.map_err(|_| Failure::internal())?;
        }
        result
    }
}

fn enter(lane: &Arc<Semaphore>) -> Result<OwnedSemaphorePermit, Failure> {
    Arc::clone(lane).try_acquire_owned().map_err(|_| Failure::overloaded())
}

fn handle(call: &Call) -> Result<Reply, Failure> {
    let work = || (call.route.handler)(call).map(|reply| encode(call, reply));
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(Failure::internal()))
}
