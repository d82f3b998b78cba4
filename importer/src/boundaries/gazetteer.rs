//! The areas that hold a point, for an index that keeps no polygons of its own.

use std::path::PathBuf;
use std::sync::OnceLock;

use vicus_config::Settings;
use vicus_schema::{Placetype, Point, Record};

use super::gather::{gazetteer_files, read_gazetteer};
use super::service::Service;
use crate::areas::{Areas, Holder};
use crate::publishers::whosonfirst::SOURCE;
use crate::{Error, Result};

/// A Pelias point-in-polygon service, or else Who's on First's databases.
#[non_exhaustive]
pub struct Gazetteer {
    service: Option<Service>,
    files: Vec<PathBuf>,
    /// Read when first needed, because a country's polygons take seconds.
    areas: OnceLock<Result<Areas, String>>,
}

impl Gazetteer {
    /// Absent if the settings lead to neither.
    pub fn of(settings: &Settings) -> Result<Option<Self>> {
        let service = settings.later().api_pip.as_ref().or(settings.pip_service());
        let (service, files) = (service.map(Service::new).transpose()?, gazetteer_files(settings));
        Ok((service.is_some() || !files.is_empty()).then(|| Self { service, files, areas: OnceLock::new() }))
    }

    /// The areas that hold the point, the finest first, each with its parents and without its shape.
    pub fn areas_at(&self, point: Point) -> Result<Vec<Record>> {
        let holders = match self.service.as_ref().map(|service| ask(service, point)) {
            Some(answer) if answer.is_ok() || self.files.is_empty() => answer?,
            _ => self.areas()?.holders(point, |_| true),
        };
        let record = |at: usize| {
            let Holder { parent, centre, bbox } = &holders[at];
            Record {
                source: if parent.source.is_empty() {
                    SOURCE.into()
                } else {
                    str::to_lowercase(&parent.source)
                },
                layer: parent.placetype.name().into(),
                id: parent.id.as_str().into(),
                names: vec![parent.name.as_str().into()],
                point: centre.unwrap_or(point).rounded(),
                parents: holders[..=at].iter().map(|holder| holder.parent.clone()).collect(),
                bbox: *bbox,
                ..Record::default()
            }
        };
        Ok((0..holders.len()).rev().map(record).collect())
    }

    fn areas(&self) -> Result<&Areas> {
        let read = || read_gazetteer(&self.files, &mut |warning| tracing::warn!("{warning}"));
        let areas =
            self.areas.get_or_init(|| Ok(read().map_err(|error| error.to_string())?.into_values().collect()));
        areas.as_ref().map_err(|cause| Error::Stopped(cause.clone()))
    }
}

fn ask(service: &Service, point: Point) -> Result<Vec<Holder>> {
    let wanted = Vec::from_iter(Placetype::ALL.into_iter().filter(|&it| it != Placetype::Postalcode));
    let ask = || service.ask(point, &wanted);
    let answer = (0..service.retries).fold(ask(), |answer, _| answer.or_else(|_| ask()));
    answer.map_err(|failure| Error::file(service.name(), failure.cause))
}
