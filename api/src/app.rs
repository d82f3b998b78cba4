use std::sync::Arc;

use hyper::Method;
use vicus_config::Settings;
use vicus_geocoder::Geocoder;
use vicus_index::Index;
use vicus_places::Places;

use crate::call::{Call, Lane};
use crate::failure::Failure;
use crate::keys::Keys;
use crate::metrics::Metrics;
use crate::pelias::Pelias;
use crate::route::Route;
use crate::{batch, routes};

/// What every request shares.
pub struct App {
    pub(crate) settings: Settings,
    pub(crate) index: Arc<dyn Index>,
    pub(crate) geocoder: Geocoder,
    pub(crate) places: Places,
    pub(crate) pelias: Pelias,
    pub(crate) keys: Keys,
    pub(crate) metrics: Metrics,
}

impl App {
    pub fn new(settings: &Settings, index: Arc<dyn Index>, geocoder: Geocoder, places: Places) -> Arc<Self> {
        Arc::new(Self {
            settings: settings.clone(),
            index,
            geocoder,
            places,
            pelias: Pelias::new(&settings.api),
            keys: Keys::new(&settings.vicus),
            metrics: Metrics::new(),
        })
    }

    /// The body of a GET, answered on this thread with no socket and no key.
    pub fn get(self: &Arc<Self>, path: &str, params: Vec<(String, String)>) -> Vec<u8> {
        let reply = routes::find(&Method::GET, path)
            .ok_or_else(|| Failure::not_found(format!("there is no route {path}")))
            .and_then(|(_, route, tail)| (route.handler)(&self.local_call(route, tail, params)));
        reply.unwrap_or_else(Into::into).body.into()
    }

    /// What `POST /v1/batch` makes of these parameters, for a table that is past its limits.
    pub fn batch_request(
        self: &Arc<Self>,
        params: Vec<(String, String)>,
    ) -> Result<vicus_batch::Request<'_>, String> {
        batch::request(self, &self.local_call(&batch::BATCH, "", params)).map_err(|failure| match failure {
            Failure::Error { message, .. } => message,
            Failure::Move(_) => unreachable!("a local call is on the last lane"),
        })
    }

    fn local_call(
        self: &Arc<Self>,
        route: &'static Route,
        tail: &str,
        params: Vec<(String, String)>,
    ) -> Call {
        let (head, ()) = hyper::Request::new(()).into_parts();
        let mut call = Call::new(Arc::clone(self), Arc::new(head), route, tail, params.into());
        call.lane = Lane::Heavy;
        call
    }
}
