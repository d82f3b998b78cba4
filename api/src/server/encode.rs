//! Saves a client bytes: by `ETag` and by gzip.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use hyper::StatusCode;
use hyper::body::Bytes;
use hyper::header::{ACCEPT_ENCODING, CONTENT_ENCODING, ETAG, IF_NONE_MATCH};
use xxhash_rust::xxh3::xxh3_64;

use crate::call::Call;
use crate::reply::Reply;

/// A smaller body fits in one packet anyway.
const MIN_GZIP_BYTES: usize = 1024;

pub(super) fn encode(call: &Call, mut reply: Reply) -> Reply {
    if reply.status == StatusCode::OK && !call.route.is_post {
        let tag = format!("W/\"{:016x}\"", reply.fingerprint.unwrap_or_else(|| xxh3_64(&reply.body)));
        if call.header(IF_NONE_MATCH).is_some_and(|held| held.contains(&tag[2..])) {
            (reply.status, reply.body) = (StatusCode::NOT_MODIFIED, Bytes::new());
        }
        reply = reply.with_header(ETAG, tag);
    }
    let is_wanted =
        call.app.settings.vicus.server.compression && call.header(ACCEPT_ENCODING).is_some_and(takes_gzip);
    if is_wanted && reply.body.len() >= MIN_GZIP_BYTES {
        let mut encoder = GzEncoder::new(Vec::with_capacity(reply.body.len() / 4), Compression::fast());
        if let Ok(packed) = encoder.write_all(&reply.body).and_then(|()| encoder.finish()) {
            return Reply { body: packed.into(), ..reply }.with_header(CONTENT_ENCODING, "gzip");
        }
    }
    reply
}

fn takes_gzip(accepted: &str) -> bool {
    crate::params::weighted(accepted).any(|(coding, _)| coding.eq_ignore_ascii_case("gzip"))
}
