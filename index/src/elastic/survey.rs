//! Finds out what an index holds and how it can be searched. The right to read it is enough.

use std::time::{SystemTime, UNIX_EPOCH};

use elasticsearch::http::Method;
use serde_json::{Value, json};
use vicus_schema::{Point, Rect};
use xxhash_rust::xxh3::xxh3_64;

use super::hidden;
use super::search::Target;
use super::stock::StockFields;
use crate::{Catalog, Error, Result};

const MAX_NAMES: usize = 10_000;
/// Without the right to see an index's counters, it is taken to change this often.
const BLIND_EDITION_SECONDS: u64 = 10;

pub(super) enum Layout {
    /// Every document has our [`hidden`] fields.
    Own,
    /// Some or all documents were written by Pelias.
    Stock(StockFields),
}

/// A number that changes when what a search can see does. It costs the same for any size of index.
pub(super) fn edition(target: &Target) -> Result<u64> {
    let path = "/_stats/docs,refresh?filter_path=indices.*.uuid,indices.*.primaries.docs,\
                indices.*.total.refresh.external_total";
    match target.client.json(&target.request(Method::Get, path)) {
        Ok(counters) => Ok(xxh3_64(counters.to_string().as_bytes())),
        Err(fault) if fault.is_transient() || fault.is_missing_index() || fault.status == Some(401) => {
            Err(target.error(fault))
        }
        Err(_) => Ok(SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs()
            / BLIND_EDITION_SECONDS),
    }
}

pub(super) fn survey(target: &Target, edition: u64) -> Result<(Catalog, Layout)> {
    let names = |field| json!({"field": field, "size": MAX_NAMES});
    let reply = target.search(json!({"size": 0, "track_total_hits": true, "aggs": {
        "sources": {"terms": names("source"), "aggs": {"layers": {"terms": names("layer")}}},
        "own": {"filter": {"term": {hidden::KEYS: hidden::FORMAT}}},
    }}))?;
    let count = |bucket: &Value| bucket["doc_count"].as_u64().unwrap_or(0);
    let layers = |source| buckets(source, "layers").map(|(name, layer)| (name, count(layer))).collect();
    let counts =
        buckets(&reply.aggregations, "sources").map(|(name, source)| (name, layers(source))).collect();
    let total = reply.hits.total.value;
    let layout = match total > 0 && count(&reply.aggregations["own"]) == total {
        true => Layout::Own,
        false => Layout::Stock(StockFields::discover(target)?),
    };
    let extent = if total > 0 { Some(extent(target)?) } else { None };
    Ok((Catalog { counts, extent, edition }, layout))
}

fn buckets<'a>(parent: &'a Value, name: &str) -> impl Iterator<Item = (String, &'a Value)> + use<'a> {
    let buckets = parent[name]["buckets"].as_array().into_iter().flatten();
    buckets.filter_map(|bucket| Some((bucket["key"].as_str()?.to_owned(), bucket)))
}

fn extent(target: &Target) -> Result<Rect> {
    const WORLD: Rect = Rect { min_lon: -180.0, min_lat: -90.0, max_lon: 180.0, max_lat: 90.0 };
    let aggregation = json!({"extent": {"geo_bounds": {"field": "center_point", "wrap_longitude": false}}});
    let reply = match target.search(json!({"size": 0, "aggs": aggregation})) {
        // OpenSearch keeps this aggregation in a module that a node may lack.
        Err(Error::Refused(_)) => return Ok(WORLD),
        reply => reply?,
    };
    let corner = |name: &str| {
        let corner = serde_json::from_value::<Point>(reply.aggregations["extent"]["bounds"][name].clone());
        corner.ok().map(|corner| Rect::from(corner.rounded()))
    };
    Ok(corner("top_left").zip(corner("bottom_right")).map_or(WORLD, |(one, other)| one.union(other)))
}
