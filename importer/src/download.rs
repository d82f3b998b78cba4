//! Downloads files, several at a time. Only a whole file of data takes a good file's place.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, thread};

use rayon::prelude::*;
use reqwest::blocking::Client;
use reqwest::{StatusCode, Url, header};
use tempfile::NamedTempFile;

use crate::bytes::input::Input;
use crate::bytes::kind::{self, Kind};
use crate::bytes::stream;
use crate::{Destination, Error, Result};

const AT_ONCE: usize = 5;
const TRIES: u32 = 4;
const FIRST_PAUSE: Duration = Duration::from_millis(250);
const LONGEST_PAUSE: Duration = Duration::from_secs(60);
/// How long a server may stay silent.
const PATIENCE: Duration = Duration::from_secs(60);

/// Hears of the bytes saved so far, and the size if it is known, for the address at a position in the list.
pub type DownloadProgress<'a> = &'a (dyn Fn(usize, u64, Option<u64>) + Sync);

/// Saves each address in `folder` under the last segment of its path, and returns each outcome in order.
pub fn download(
    addresses: &[String],
    folder: &Path,
    progress: DownloadProgress<'_>,
) -> Result<Vec<Result<PathBuf>>> {
    let mut targets: Vec<Result<(Url, PathBuf)>> = Vec::new();
    for address in addresses {
        targets.push(target(address, folder, &targets));
    }
    fs::create_dir_all(folder).map_err(|cause| Error::file(folder.display(), cause))?;
    let agent = concat!("vicus/", env!("CARGO_PKG_VERSION"));
    let client = Client::builder().user_agent(agent).timeout(PATIENCE).build();
    let client = client.map_err(|cause| Error::Stopped(causes(&cause)))?;
    let threads = rayon::ThreadPoolBuilder::new().num_threads(AT_ONCE).build();
    let fetch = |(position, target): (usize, Result<(Url, PathBuf)>)| {
        let (url, path) = target?;
        let saved = save_patiently(&client, &url, &path, &|done, size| progress(position, done, size));
        saved.map(|()| path).map_err(|problem| Error::file(without_secrets(url.as_str()), problem))
    };
    let threads = threads.map_err(|cause| Error::Stopped(causes(&cause)))?;
    Ok(threads.install(|| targets.into_par_iter().enumerate().with_max_len(1).map(fetch).collect()))
}

fn target(address: &str, folder: &Path, earlier: &[Result<(Url, PathBuf)>]) -> Result<(Url, PathBuf)> {
    let failed = |problem: &str| Error::file(without_secrets(address), problem);
    let url = Url::parse(address).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
    let url = url.ok_or_else(|| failed("this is not an http or https address"))?;
    let name = url.path_segments().and_then(|mut segments| segments.rfind(|segment| !segment.is_empty()));
    let path = folder.join(name.ok_or_else(|| failed("the address does not end in a file's name"))?);
    if earlier.iter().flatten().any(|(other, taken)| *taken == path && *other != url) {
        return Err(failed(&format!("another address is also saved as {}", path.display())));
    }
    Ok((url, path))
}

enum Failure {
    /// Another try may do better, perhaps after the pause that the server asks for.
    Passing(String, Option<Duration>),
    Lasting(String),
}

fn save_patiently(
    client: &Client,
    url: &Url,
    path: &Path,
    progress: &dyn Fn(u64, Option<u64>),
) -> Result<(), String> {
    let mut tries = 1;
    loop {
        match save(client, url, path, progress) {
            Ok(()) => return Ok(()),
            Err(Failure::Lasting(problem)) => return Err(problem),
            Err(Failure::Passing(problem, _)) if tries == TRIES => {
                return Err(format!("{problem}, in {TRIES} tries"));
            }
            Err(Failure::Passing(_, pause)) => {
                thread::sleep(pause.unwrap_or(FIRST_PAUSE * 3_u32.pow(tries - 1)).min(LONGEST_PAUSE));
            }
        }
        tries += 1;
    }
}

fn save(client: &Client, url: &Url, path: &Path, progress: &dyn Fn(u64, Option<u64>)) -> Result<(), Failure> {
    let passing = |cause: &dyn std::error::Error| Failure::Passing(causes(cause), None);
    let on_disk = |error: Error| Failure::Lasting(error.to_string());
    let destination = Destination::new(path, &[]).map_err(on_disk)?;
    let mut reply = client.get(url.clone()).send().map_err(|cause| passing(&cause.without_url()))?;
    let (status, size) = (reply.status(), reply.content_length());
    let answer = format!("the server answered {status}");
    if status.is_server_error()
        || matches!(status, StatusCode::TOO_MANY_REQUESTS | StatusCode::REQUEST_TIMEOUT)
    {
        let pause =
            reply.headers().get(header::RETRY_AFTER).and_then(|value| value.to_str().ok()?.parse().ok());
        return Err(Failure::Passing(answer, pause.map(Duration::from_secs)));
    } else if status != StatusCode::OK {
        return Err(Failure::Lasting(answer));
    }
    let mut file = destination.draft().map_err(on_disk)?;
    let (mut buffer, mut done) = (vec![0; 1 << 16], 0);
    loop {
        progress(done, size);
        let count = reply.read(&mut buffer).map_err(|cause| passing(&cause))?;
        if count == 0 {
            break;
        }
        file.write_all(&buffer[..count]).map_err(|cause| on_disk(destination.error(cause)))?;
        done += count as u64;
    }
    check(&file, path)?;
    destination.keep(file).map_err(on_disk)
}

/// Servers send error pages with status 200, and some end a reply early without a sign.
fn check(file: &NamedTempFile, path: &Path) -> Result<(), Failure> {
    let head = file.reopen().and_then(|file| stream::peek(Box::new(file), 4096)).map(|(head, _)| head);
    let head = head.map_err(|cause| Failure::Lasting(cause.to_string()))?;
    let (text, ending) = (head.trim_ascii_start(), path.extension().unwrap_or_default().to_ascii_lowercase());
    let is_compressed = kind::is_zip(&head) || head.starts_with(b"\x1f\x8b") || head.starts_with(b"BZh");
    let should_be_table = ending == "csv" || ending == "tsv";
    let should_be_binary = ["zip", "xlsx", "pbf", "bz2"].iter().any(|binary| ending == *binary);
    let is_markup = text.starts_with(b"<") && matches!(Kind::of(&head), Kind::Text | Kind::Unread(_));
    let is_message = should_be_table && text.starts_with(b"{")
        || should_be_binary && head.is_ascii() && !head.contains(&0);
    if text.is_empty() || is_markup || is_message {
        return Err(Failure::Lasting("the server sent an error page or nothing, not the data".into()));
    }
    if is_compressed {
        let unpack =
            |input: &Input| io::copy(&mut input.open()?, &mut io::sink()).map_err(|cause| input.error(cause));
        let whole =
            Input::list(file.path()).and_then(|inputs| inputs.iter().try_for_each(|it| unpack(it).map(drop)));
        if let Err(Error::File { problem, .. }) = whole
            && problem.contains("truncated")
        {
            return Err(Failure::Passing(problem, None));
        }
    }
    Ok(())
}

/// The address without its password and query, which may hold a token.
pub(crate) fn without_secrets(address: &str) -> String {
    let bare = address.split(['?', '#']).next().unwrap_or(address);
    let Some((scheme, rest)) = bare.split_once("://") else { return bare.into() };
    let host_end = rest.find('/').unwrap_or(rest.len());
    format!("{scheme}://{}", &rest[rest[..host_end].rfind('@').map_or(0, |at| at + 1)..])
}

/// An HTTP error's own text says little, so add what caused it.
pub(crate) fn causes(error: &dyn std::error::Error) -> String {
    let mut chain: Vec<_> =
        std::iter::successors(Some(error), |error| error.source()).map(|it| it.to_string()).collect();
    chain.dedup();
    chain.join(": ")
}
