//! Listens, accepts connections and shuts down.

mod access_log;
mod body;
mod dispatch;
mod encode;
mod headers;
mod lanes;

use std::convert::Infallible;
use std::net::SocketAddr;
use std::num::NonZero;
use std::path::PathBuf;
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;
use std::{fs, io, thread};

use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::server::graceful::GracefulShutdown;
use tokio::net::{TcpListener, TcpSocket};
use tokio::sync::Semaphore;
use tokio_io_timeout::TimeoutStream;
use vicus_config::Settings;

use self::access_log::AccessLog;
use self::headers::Headers;
use self::lanes::Lanes;
use crate::App;

const MAX_HEAD_BYTES: usize = 64 << 10;
/// Connections past the limit that are kept just long enough to be told so.
const MAX_REFUSALS: usize = 256;
/// Each may wait on the search node for one request.
const BLOCKING_THREADS: usize = 64;
const SHUTDOWN_GRACE: Duration = Duration::from_secs(8);

pub struct ServeOptions {
    pub address: SocketAddr,
    pub threads: NonZero<usize>,
    /// Watched for changes to the keys.
    pub settings_file: Option<PathBuf>,
}

struct Server {
    app: Arc<App>,
    connections: Arc<Semaphore>,
    bodies: body::Budget,
    lanes: Lanes,
    headers: Headers,
    log: AccessLog,
}

/// Serves until an interrupt or a termination signal, then finishes the requests under way.
/// `on_ready` gets the bound address, on a thread of its own.
pub fn serve(
    app: Arc<App>,
    options: ServeOptions,
    on_ready: impl FnOnce(SocketAddr) + Send + 'static,
) -> io::Result<()> {
    // Many systems start a process with room for only 1,024 connections. Less than asked will do.
    let _ = rlimit::increase_nofile_limit(u64::MAX);
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .worker_threads(options.threads.get())
        .max_blocking_threads(BLOCKING_THREADS)
        .enable_all()
        .build()?;
    let settings = &app.settings;
    let server = Arc::new(Server {
        connections: Arc::new(Semaphore::new(
            settings.vicus.server.max_connections.min(Semaphore::MAX_PERMITS),
        )),
        bodies: body::Budget::new(),
        lanes: Lanes::new(&app, options.threads)?,
        headers: Headers::new(&settings.vicus.cors),
        log: AccessLog::start(&settings.api.access_log)?,
        app: Arc::clone(&app),
    });
    if let Some(path) = options.settings_file {
        let app = Arc::clone(&app);
        thread::spawn(move || watch_keys(&app, path));
    }
    let served = runtime.block_on(async {
        let (listener, stop) = (listen(options.address)?, stop_signal()?);
        let address = listener.local_addr()?;
        thread::spawn(move || on_ready(address));
        let open = GracefulShutdown::new();
        tokio::select! {
            () = accept(&server, listener, &open) => {}
            () = stop => tracing::info!("Shutting down"),
        }
        if tokio::time::timeout(SHUTDOWN_GRACE, open.shutdown()).await.is_err() {
            tracing::warn!("requests still under way after {} s are dropped", SHUTDOWN_GRACE.as_secs());
        }
        Ok(())
    });
    server.log.flush();
    runtime.shutdown_background();
    served
}

fn listen(address: SocketAddr) -> io::Result<TcpListener> {
    let socket = if address.is_ipv4() { TcpSocket::new_v4() } else { TcpSocket::new_v6() }?;
    socket.set_reuseaddr(cfg!(unix))?;
    socket.bind(address)?;
    socket.listen(4096)
}

#[cfg(unix)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut interrupt, mut terminate) = (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    let mut interrupt = tokio::signal::windows::ctrl_c()?;
    Ok(async move { interrupt.recv().await.unwrap_or_default() })
}

async fn accept(server: &Arc<Server>, listener: TcpListener, open: &GracefulShutdown) {
    let refusals = Arc::new(Semaphore::new(MAX_REFUSALS));
    loop {
        let (stream, client) = match listener.accept().await {
            Ok(accepted) => accepted,
            Err(error) => {
                tracing::warn!("cannot accept a connection: {error}");
                tokio::time::sleep(Duration::from_millis(100)).await;
                continue;
            }
        };
        let place = Arc::clone(&server.connections).try_acquire_owned().ok();
        let is_refused = place.is_none();
        let (place, timeout) = match place {
            None => (Arc::clone(&refusals).acquire_owned().await.ok(), Duration::from_secs(1)),
            place => (place, server.client_timeout()),
        };
        let _ = stream.set_nodelay(true);
        let mut stream = TimeoutStream::new(stream);
        stream.set_write_timeout(Some(timeout));

        let (server, client) = (Arc::clone(server), Arc::<str>::from(client.ip().to_canonical().to_string()));
        let service = service_fn(move |request| {
            let (server, client) = (Arc::clone(&server), Arc::clone(&client));
            async move { Ok::<_, Infallible>(server.respond(request, &client, is_refused).await) }
        });
        let connection = http1::Builder::new()
            .timer(TokioTimer::new())
            .header_read_timeout(timeout)
            .max_buf_size(MAX_HEAD_BYTES)
            .keep_alive(!is_refused)
            .serve_connection(TokioIo::new(Box::pin(stream)), service);
        let connection = open.watch(connection);
        tokio::spawn(async move {
            if let Err(error) = pin!(connection).await {
                tracing::debug!("a connection ended: {error}");
            }
            drop(place);
        });
    }
}

impl Server {
    fn client_timeout(&self) -> Duration {
        Duration::from_millis(self.app.settings.vicus.server.client_timeout_ms)
    }
}

/// Compares contents, since editors and mounted secrets replace a file in ways that its times miss.
fn watch_keys(app: &App, path: PathBuf) {
    // A pipe can be read only once.
    if !path.is_file() {
        return;
    }
    let mut seen = fs::read(&path).ok();
    // The file may have changed during an import that came before serving.
    if let Ok(loaded) = Settings::load(&path) {
        app.keys.replace(&loaded.settings.vicus.keys);
    }
    loop {
        thread::sleep(Duration::from_millis(250));
        let now = fs::read(&path).ok();
        if now != seen {
            app.keys.reload(&path);
            seen = now;
        }
    }
}
