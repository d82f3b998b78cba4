use std::net::{SocketAddr, ToSocketAddrs};
use std::num::NonZero;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;
use std::thread::available_parallelism;

use anyhow::Context as _;
use vicus_api::ServeOptions;
use vicus_geocoder::Labeller;
use vicus_index::{Error, Filter, Index};
use vicus_schema::layer;

use crate::context::{Context, Purpose};
use crate::output;

/// Serve the HTTP API and the map, after importing any files given
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Files or folders to import first
    paths: Vec<PathBuf>,
    /// The port, or 0 for any free one
    #[arg(long, env = "PORT", default_value_t = 3100)]
    port: u16,
    /// The address to listen on: 0.0.0.0 is every interface
    #[arg(long, env = "HOST", default_value = "127.0.0.1")]
    host: String,
    /// Threads that answer requests [default and most: the number of cores]
    #[arg(long, env = "CPUS", value_name = "N")]
    threads: Option<NonZero<usize>>,
}

const EXAMPLES: &str = "\
Examples:
  vicus serve places.csv                    Import a file, then serve it
  vicus serve --index /var/lib/vicus        Serve an index that exists
  vicus serve --host 0.0.0.0 --port 4000    Take requests from other machines";

pub(crate) fn run(args: Args, context: &Context) -> anyhow::Result<()> {
    let Args { paths, port, host, threads } = args;
    let cannot_serve = || format!("cannot serve on {host} port {port}");
    let addresses = (host.as_str(), port).to_socket_addrs().with_context(cannot_serve)?;
    let address = addresses.min_by_key(SocketAddr::is_ipv6).with_context(cannot_serve)?;
    if !paths.is_empty() {
        // A port that is taken should be known before a long import, not after it.
        std::net::TcpListener::bind(address).with_context(cannot_serve)?;
        super::import::import_paths(&paths, context)?;
    }
    let index = context.open_index(Purpose::Read)?;
    // An import may yet come, and a node may yet start, but a damaged index will not mend.
    if !index.is_remote()
        && let Err(error) = index.reader()
        && !matches!(error, Error::Missing { .. })
    {
        return Err(error.into());
    }
    let app = context.app(Arc::clone(&index))?;
    let cores = available_parallelism().unwrap_or(NonZero::<usize>::MIN);
    let threads = threads.map_or(cores, |threads| threads.min(cores));
    let options = ServeOptions { address, threads, settings_file: context.settings_file.clone() };
    let needs_key = !context.settings.vicus.keys.is_empty();
    vicus_api::serve(app, options, move |address| welcome(address, &*index, needs_key))
        .with_context(cannot_serve)
}

fn welcome(address: SocketAddr, index: &dyn Index, needs_key: bool) {
    let say = |line: String| output::print(|out| Ok(writeln!(out, "{line}")?)).unwrap_or_default();
    say(format!("Listening on http://{address}"));
    let host = if address.ip().is_unspecified() {
        format!("localhost:{}", address.port())
    } else {
        address.to_string()
    };
    match example(index) {
        Ok(Some(text)) => {
            let text: String = form_urlencoded::byte_serialize(text.as_bytes()).collect();
            let key = if needs_key { "&api_key=YOUR_KEY" } else { "" };
            say(format!("  Try  http://{host}/v1/search?text={text}{key}"));
        }
        Ok(None) => tracing::warn!("the index has no named record yet"),
        Err(error) => tracing::warn!("requests will fail for now: {error}"),
    }
    say(format!("  Map  http://{host}/map"));
}

/// The label of an address in the data, or failing that of any record.
fn example(index: &dyn Index) -> vicus_index::Result<Option<String>> {
    let reader = index.reader()?;
    let has_addresses = reader.catalog().layers().iter().any(|name| *name == layer::ADDRESS);
    let layers = if has_addresses { vec![layer::ADDRESS.to_owned()] } else { Vec::new() };
    let mut label = None;
    reader.scan(&Filter { layers, ..Filter::default() }, &mut |record| {
        if record.name().is_empty() {
            return ControlFlow::Continue(());
        }
        label = Some(Labeller::default().label(&record, None));
        ControlFlow::Break(())
    })?;
    Ok(label)
}
