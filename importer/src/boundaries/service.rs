//! Asks a Pelias point-in-polygon service which areas hold a point.

use std::time::Duration;

use reqwest::StatusCode;
use reqwest::blocking::Client;
use serde_json::Value;
use vicus_schema::{Parent, Placetype, Point, Rect};

use crate::areas::Holder;
use crate::download::{causes, without_secrets};
use crate::{Error, Result};

pub(super) struct Service {
    url: String,
    pub retries: u32,
    client: Client,
}

pub(super) struct Failure {
    /// Absent if no reply came, or none that could be read.
    pub status: Option<StatusCode>,
    pub cause: String,
}

impl Service {
    pub(super) fn new(settings: &vicus_config::Service) -> Result<Self> {
        let timeout_ms = match settings.timeout_ms {
            0 => vicus_config::Service::default().timeout_ms,
            given => given,
        };
        let client = Client::builder().timeout(Duration::from_millis(timeout_ms)).build();
        let client = client.map_err(|cause| Error::file(without_secrets(&settings.url), causes(&cause)))?;
        Ok(Self { url: settings.url.trim_end_matches('/').to_owned(), retries: settings.retries, client })
    }

    /// Its address, fit to be shown.
    pub(super) fn name(&self) -> String {
        without_secrets(&self.url)
    }

    /// The areas of these placetypes, in their order.
    pub(super) fn ask(&self, point: Point, wanted: &[Placetype]) -> Result<Vec<Holder>, Failure> {
        let layers = Vec::from_iter(wanted.iter().map(|placetype| placetype.name())).join(",");
        let request = self.client.get(format!("{}/{}/{}?layers={layers}", self.url, point.lon, point.lat));
        let reply = request.send().and_then(|reply| reply.error_for_status()?.json::<Value>());
        let reply =
            reply.map_err(|error| Failure { status: error.status(), cause: causes(&error.without_url()) })?;
        let holders = wanted.iter().filter_map(|&placetype| holder(placetype, &reply[placetype.name()][0]));
        Ok(holders.collect())
    }
}

fn holder(placetype: Placetype, place: &Value) -> Option<Holder> {
    let id = place.get("id").map(|id| id.as_str().map_or_else(|| id.to_string(), String::from))?;
    let [name, abbr, source] = ["name", "abbr", "source"].map(|key| place[key].as_str().unwrap_or_default());
    let [lat, lon] = ["lat", "lon"].map(|key| place["centroid"][key].as_f64());
    let edges = place["bounding_box"].as_str().unwrap_or_default().split(',');
    let bbox = match Vec::from_iter(edges.filter_map(|edge| edge.trim().parse().ok()))[..] {
        [min_lon, min_lat, max_lon, max_lat] => Some(Rect { min_lon, min_lat, max_lon, max_lat }),
        _ => None,
    };
    (!name.is_empty()).then(|| Holder {
        parent: Parent {
            placetype,
            id: id.into(),
            name: name.into(),
            abbr: abbr.into(),
            source: source.into(),
        },
        centre: lat.zip(lon).map(|(lat, lon)| Point { lat, lon }),
        bbox,
    })
}
