use std::sync::Arc;

use vicus_config::Settings;
use vicus_geocoder::Geocoder;
use vicus_index::Index;

use crate::call::{Call, Lane};
use crate::keys::Keys;
use crate::metrics::Metrics;
use crate::pelias::Pelias;
use crate::routes;

/// What every request shares.
pub struct App {
    pub(crate) settings: Settings,
    pub(crate) index: Arc<dyn Index>,
    pub(crate) geocoder: Geocoder,
    pub(crate) pelias: Pelias,
    pub(crate) keys: Keys,
    pub(crate) metrics: Metrics,
}

impl App {
    pub fn new(settings: &Settings, index: Arc<dyn Index>, geocoder: Geocoder) -> Arc<Self> {
        Arc::new(Self {
            settings: settings.clone(),
            index,
            geocoder,
            pelias: Pelias::new(&settings.api),
            keys: Keys::new(&settings.vicus),
            metrics: Metrics::new(),
        })
    }

    /// The body of a GET, answered on this thread with no socket and no key.
    pub fn get(self: &Arc<Self>, path: &str, params: Vec<(String, String)>) -> Vec<u8> {
        let (head, ()) = hyper::Request::new(()).into_parts();
        let Some((_, route, tail)) = routes::find(&head.method, path) else {
            return Vec::new();
        };
        let mut call = Call::new(Arc::clone(self), Arc::new(head), route, tail, params.into());
        call.lane = Lane::Heavy;
        (route.handler)(&call).unwrap_or_else(Into::into).body.into()
    }
}
