//! The reading side of an import, from paths to batches of finished records.

use std::collections::BTreeSet;
use std::sync::mpsc;

use foldhash::HashMap;
use vicus_config::Settings;
use vicus_index::{Origin, Reader};
use vicus_schema::{Parent, Placetype, Record};

use super::{Batch, Event, Import, Listener, Mode, Summary};
use crate::amend::Amendments;
use crate::areas::{self, Areas};
use crate::boundaries::{self, Layers, PostalCities, RemoteAreas};
use crate::bytes::input::Input;
use crate::error::Rejection;
use crate::output::Sink;
use crate::read::Files;
use crate::rejects::Rejects;
use crate::{Destination, Error, FileReport, ReadOptions, Result, country};

const BATCH_RECORDS: usize = 2048;
/// Roughly, for records with large shapes or addenda.
const BATCH_BYTES: usize = 16 << 20;

/// The index as it stands, with the layers that have polygons.
type Stored<'a> = Option<(&'a dyn Reader, &'a Layers)>;
/// Absent in a dry run.
type Sender = Option<mpsc::SyncSender<Batch>>;

/// All that can be checked before the index is touched.
pub(super) struct Plan<'a> {
    import: &'a Import,
    settings: &'a Settings,
    /// The boundaries, and last the places.
    files: Vec<Files<'a>>,
    amendments: Amendments,
    rejects: Option<Destination>,
}

impl<'a> Plan<'a> {
    pub(super) fn new(
        import: &'a Import,
        settings: &'a Settings,
        boundary_options: &'a [ReadOptions],
    ) -> Result<Self> {
        let boundaries = import.boundaries.iter().zip(boundary_options);
        let boundaries =
            boundaries.map(|((_, path), options)| Files::open(std::slice::from_ref(path), options));
        let files: Vec<_> =
            boundaries.chain([Files::open(&import.paths, &import.read)]).collect::<Result<_>>()?;
        let inputs =
            Vec::from_iter(files.iter().flat_map(|files| &files.inputs).map(|it| it.path().to_owned()));
        let rejects = import.rejects.as_ref().map(|path| Destination::new(path, &inputs)).transpose()?;
        let amendments = Amendments::load(&settings.imports.blacklist.files, &settings.imports.patch.files)?;
        Ok(Self { import, settings, files, amendments, rejects })
    }

    /// Reads everything, and speaks only if the import would fail.
    pub(super) fn check(&self, stored: Option<&dyn Reader>, listener: Listener<'_>) -> Result<()> {
        let (mut warnings, layers) = (Vec::new(), Layers::default());
        let outcome =
            self.pass(Parents::default(), stored.map(|it| (it, &layers)), None, &mut |event| match event {
                Event::Warning(warning) => warnings.push(warning),
                Event::Progress { .. } => listener(event),
                _ => {}
            });
        outcome
            .map(drop)
            .inspect_err(|_| warnings.into_iter().for_each(|warning| listener(Event::Warning(warning))))
    }

    pub(super) fn read(&self, stored: Stored<'_>, sender: Sender, listener: Listener<'_>) -> Result<Tally> {
        let (settings, is_new_edition) = (self.settings, self.import.mode == Mode::Replace);
        if !settings.imports.admin_lookup.enabled && self.import.boundaries.is_empty() {
            return self.pass(Parents::default(), stored, sender, listener);
        }
        let mut warn = |warning| listener(Event::Warning(warning));
        for problem in boundaries::missing_folders(settings) {
            self.stop_if_strict(&problem)?;
            warn(problem);
        }
        let parents = Parents {
            areas: boundaries::gather(&self.files, settings, stored, is_new_edition, &mut warn)?,
            service: settings.pip_service().map(RemoteAreas::new).transpose()?,
            postal_cities: settings.later().postal_cities.as_deref().map(PostalCities::new),
        };
        self.pass(parents, stored, sender, listener)
    }

    fn stop_if_strict(&self, problem: &str) -> Result<()> {
        if self.import.strict {
            return Err(Error::Stopped(format!("--strict called the import off: {problem}")));
        }
        Ok(())
    }

    fn pass(
        &self,
        Parents { ref areas, service, postal_cities }: Parents,
        stored: Stored<'_>,
        sender: Sender,
        listener: Listener<'_>,
    ) -> Result<Tally> {
        let mut pipeline = Pipeline {
            plan: self,
            areas,
            service,
            postal_cities,
            rejects: self.rejects.clone().map(Rejects::new).transpose()?,
            inputs: self.files.iter().flat_map(|files| &files.inputs).collect(),
            files_done: 0,
            adds_countries: false,
            countries: HashMap::default(),
            first: None,
            batch: Vec::new(),
            batch_bytes: 0,
            sender,
            listener,
            tally: Tally {
                layers: stored.map(|(_, known)| known.clone()).unwrap_or_default(),
                ..Tally::default()
            },
        };
        // A supplement must not bring back a place that the new edition drops.
        let joinable = stored.map(|(reader, _)| reader).filter(|_| self.import.mode == Mode::Add);
        let read = self.files.iter().try_for_each(|files| files.read(areas, joinable, &mut pipeline));
        let saved = pipeline.rejects.take().map_or(Ok(()), Rejects::save);
        read.and(saved)?;
        let rejected = pipeline.tally.summary.rejected;
        if self.import.strict && rejected > 0 {
            return Err(Error::Stopped(format!("--strict called the import off, with {rejected} rejected")));
        }
        pipeline.flush()?;
        if let Some(warning) = pipeline.service.as_ref().and_then(RemoteAreas::shortfall) {
            (pipeline.listener)(Event::Warning(warning));
        }
        Ok(pipeline.tally)
    }
}

/// Where records get their parents.
#[derive(Default)]
struct Parents {
    areas: Areas,
    service: Option<RemoteAreas>,
    postal_cities: Option<PostalCities>,
}

#[derive(Default)]
pub(super) struct Tally {
    pub summary: Summary,
    /// Those of the places, not of the boundaries.
    pub sources: BTreeSet<String>,
    pub layers: Layers,
}

/// Blacklist, parents and patches, in Pelias's order.
struct Pipeline<'a> {
    plan: &'a Plan<'a>,
    areas: &'a Areas,
    service: Option<RemoteAreas>,
    postal_cities: Option<PostalCities>,
    rejects: Option<Rejects>,
    inputs: Vec<&'a Input>,
    files_done: usize,
    /// Whether this file's records get a country from their points, if nothing else gives one.
    adds_countries: bool,
    countries: HashMap<&'static str, Option<Parent>>,
    /// This file's first record.
    first: Option<Box<Record>>,
    batch: Batch,
    batch_bytes: usize,
    sender: Sender,
    listener: Listener<'a>,
    tally: Tally,
}

impl Pipeline<'_> {
    fn flush(&mut self) -> Result<()> {
        let mut batch = std::mem::replace(&mut self.batch, Vec::with_capacity(BATCH_RECORDS));
        self.batch_bytes = 0;
        if let Some(service) = &self.service {
            service.add_parents(&mut batch);
            service.shortfall().map_or(Ok(()), |problem| self.plan.stop_if_strict(&problem))?;
        }
        if let Some(postal_cities) = &mut self.postal_cities {
            batch.iter_mut().try_for_each(|(record, _)| postal_cities.apply(record))?;
        }
        batch.iter_mut().try_for_each(|(record, _)| self.plan.amendments.patch(record))?;
        self.tally.summary.records += batch.len() as u64;
        match &self.sender {
            Some(sender) => {
                sender.send(batch).map_err(|_| Error::Stopped("the index took no more records".into()))?
            }
            None => batch.iter().for_each(|(record, _)| (self.listener)(Event::Record(record))),
        }
        let (done, rest) = self.inputs.split_at(self.files_done.min(self.inputs.len()));
        let size = |inputs: &[&Input]| inputs.iter().map(|input| input.size).sum::<u64>();
        let bytes = size(done) + rest.first().map_or(0, |input| input.meter.taken());
        let records = self.tally.summary.records;
        (self.listener)(Event::Progress { bytes, total_bytes: size(&self.inputs), records });
        Ok(())
    }
}

impl Sink for Pipeline<'_> {
    fn start(&mut self, is_verbatim: bool) {
        self.adds_countries =
            !is_verbatim && self.service.is_none() && self.plan.settings.imports.admin_lookup.enabled;
    }

    fn record(&mut self, mut record: Record, origin: Origin) -> Result<()> {
        let places = self.plan.files.last().map_or(0, |files| files.inputs.len());
        if self.files_done + places >= self.inputs.len() && !self.tally.sources.contains(&record.source) {
            self.tally.sources.insert(record.source.clone());
        }
        if self.plan.amendments.is_blacklisted(&record) {
            self.tally.summary.blacklisted += 1;
            return Ok(());
        }
        record.point = record.point.rounded();
        self.areas.add_parents(&mut record);
        let has_country = record
            .parents
            .iter()
            .any(|it| matches!(it.placetype, Placetype::Country | Placetype::Dependency));
        if self.adds_countries && !has_country {
            let code = country::at(record.point);
            if let Some(parent) = self.countries.entry(code).or_insert_with(|| country::as_parent(code, "")) {
                let parent = Parent { source: record.source.as_str().into(), ..parent.clone() };
                areas::adopt(&mut record, &parent);
            }
        }
        self.first.get_or_insert_with(|| Box::new(record.clone()));
        self.tally.layers.notice(&record);
        let shape_bytes =
            record.shape.as_deref().map_or(0, |shape| 16 * geo::CoordsIter::coords_count(shape));
        self.batch_bytes += shape_bytes + record.addenda.values().map(String::len).sum::<usize>();
        self.batch.push((record, origin));
        if self.batch.len() >= BATCH_RECORDS || self.batch_bytes >= BATCH_BYTES {
            self.flush()
        } else {
            Ok(())
        }
    }

    fn rejection(&mut self, rejection: Rejection, earlier: u64) -> Result<()> {
        self.tally.summary.rejected += 1;
        match &mut self.rejects {
            Some(rejects) => rejects.add(&rejection)?,
            None if rejection.fault.is_grave => {
                return Err(Error::Stopped(format!(
                    "{rejection}. Mend it, or set such rows aside with --rejects FILE"
                )));
            }
            None => {}
        }
        if let Some(warning) = rejection.warning(earlier) {
            (self.listener)(Event::Warning(warning));
        }
        Ok(())
    }

    fn end_of_file(&mut self, mut report: FileReport) -> Result<()> {
        report.first = self.first.take();
        if self.sender.is_none() {
            self.flush()?;
        }
        self.files_done += 1;
        report.warnings().for_each(|warning| (self.listener)(Event::Warning(warning)));
        if report.records + report.rejected > 0 {
            (self.listener)(Event::File(&report));
        }
        Ok(())
    }
}
