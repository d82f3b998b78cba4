//! One edition of the index: each question goes to every segment, and the answers are merged.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use vicus_schema::{Gid, Point, Record, Rect};

use super::deletions::Deletions;
use super::entry::gid_slot;
use super::manifest::{Listing, Manifest};
use super::postings::{self, Doc};
use super::rank::Ranker;
use super::sections::Section;
use super::segment::{Area, Segment};
use super::selection::{Columns, Selection};
use super::store::Store;
use super::tree::Bounds;
use crate::backend::MOST_COUNTED;
use crate::{Candidate, Catalog, Circle, Error, Filter, Reader, Recall, Result, Term};

/// A segment, less its deleted records.
#[derive(Clone)]
pub(super) struct Part {
    pub segment: Arc<Segment>,
    pub deletions: Deletions,
    pub listing: Listing,
    /// Whether `deletions` holds more than the listed file does.
    pub changed: bool,
}

impl Part {
    /// Whether the record was still there.
    pub(super) fn delete(&mut self, doc: Doc) -> bool {
        let was_live = self.deletions.insert(doc);
        self.changed |= was_live;
        was_live
    }

    /// The live records of each class.
    pub(super) fn count(&self) -> Result<Vec<u64>> {
        let live = |list| {
            let docs = postings::ranges(list).flat_map(|(first, last)| first..=last);
            docs.filter(|&doc| !self.deletions.contains(doc)).count() as u64
        };
        Ok(self.segment.classes(&self.segment.dictionary()?)?.map(|(_, _, list)| live(list)).collect())
    }

    /// The live records in any of the lists, up to `most`.
    fn count_in<'a>(&self, lists: impl Iterator<Item = &'a [u32]>, most: usize) -> usize {
        let mut docs = Vec::new();
        for list in lists {
            let (before, all) = (docs.len(), postings::ranges(list).flat_map(|(first, last)| first..=last));
            docs.extend(all.filter(|&doc| !self.deletions.contains(doc)).take(most));
            if docs.len() - before == most {
                return most;
            }
        }
        // This sort merges runs that are in order already.
        docs.sort();
        docs.dedup();
        docs.len().min(most)
    }

    fn select<'a>(&'a self, filter: &'a Filter) -> Result<Option<Selection<'a>>> {
        Ok(Selection::new(self, &Columns::new(&self.segment, filter)?, filter, Vec::new()))
    }

    pub(super) fn scan(
        &self,
        filter: &Filter,
        visit: &mut dyn FnMut(Record) -> ControlFlow<()>,
    ) -> Result<ControlFlow<()>> {
        let mut store = Store::new(&self.segment.file);
        for doc in self.select(filter)?.iter_mut().flat_map(Selection::docs) {
            if visit(store.record(doc, true)?).is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}

pub(super) struct Snapshot {
    pub parts: Vec<Part>,
    pub catalog: Catalog,
    pub notes: BTreeMap<String, String>,
    opened: Instant,
    /// The last millisecond since `opened` in which the files were seen to be unchanged.
    seen_unchanged: AtomicU64,
}

impl Snapshot {
    /// Shares the segments that it has in common with an earlier snapshot.
    pub(super) fn open(folder: &Path, earlier: Option<&Self>) -> Result<Self> {
        loop {
            let manifest = Manifest::read(folder)?;
            let edition = manifest.edition;
            let opened = Self::of(manifest, folder, earlier);
            // A writer may have committed and swept between our reading the manifest and its files.
            if opened.is_ok() || Manifest::read(folder)?.edition == edition {
                return opened;
            }
        }
    }

    fn of(manifest: Manifest, folder: &Path, earlier: Option<&Self>) -> Result<Self> {
        let mut catalog = Catalog { edition: manifest.edition, ..Catalog::default() };
        let mut parts = Vec::new();
        for listing in manifest.segments {
            let known = earlier
                .and_then(|earlier| earlier.parts.iter().find(|part| part.listing.file == listing.file));
            let segment = match known.filter(|part| !part.segment.file.is_overwritten()) {
                Some(part) => part.segment.clone(),
                None => Arc::new(Segment::open(&folder.join(&listing.file))?),
            };
            for ((source, layer), &count) in segment.file.footer.classes.iter().zip(&listing.counts) {
                if count > 0 {
                    *catalog.counts.entry(source.clone()).or_default().entry(layer.clone()).or_default() +=
                        count;
                }
            }
            let extent = segment.tree()?.levels.last().map(|root| root[0].bounds.rect());
            catalog.extent = catalog.extent.into_iter().chain(extent).reduce(Rect::union);
            let deletions = listing.deletions.as_ref().map(|name| Deletions::read(&folder.join(name)));
            parts.push(Part {
                segment,
                deletions: deletions.transpose()?.unwrap_or_default(),
                listing,
                changed: false,
            });
        }
        let (opened, seen_unchanged) = (Instant::now(), u64::MAX.into());
        Ok(Self { parts, catalog, notes: manifest.notes, opened, seen_unchanged })
    }

    /// Fails once another program has written to a segment. It asks the system at most once a millisecond.
    pub(super) fn unchanged(&self) -> Result<()> {
        let now = self.opened.elapsed().as_millis() as u64;
        if self.seen_unchanged.load(Relaxed) != now {
            if let Some(part) = self.parts.iter().find(|part| part.segment.file.is_overwritten()) {
                return Err(Error::damaged(&part.segment.file.path, "it was written to while in use"));
            }
            self.seen_unchanged.store(now, Relaxed);
        }
        Ok(())
    }

    /// The segments, for a question that is about to read them.
    fn parts(&self) -> Result<&[Part]> {
        self.unchanged().map(|()| &self.parts[..])
    }

    fn stores(&self) -> Vec<Store<'_>> {
        self.parts.iter().map(|part| Store::new(&part.segment.file)).collect()
    }
}

impl Reader for Snapshot {
    fn catalog(&self) -> &Catalog {
        &self.catalog
    }

    fn recall(
        &self,
        requests: &[Recall<'_>],
        filter: &Filter,
        focus: Option<Point>,
    ) -> Result<Vec<Candidate>> {
        Ok(self.recall_with_cutoff(requests, filter, focus)?.0)
    }

    fn recall_with_cutoff(
        &self,
        requests: &[Recall<'_>],
        filter: &Filter,
        focus: Option<Point>,
    ) -> Result<(Vec<Candidate>, bool)> {
        let mut rankers =
            self.parts()?.iter().map(|part| Ranker::new(part, filter, focus)).collect::<Result<Vec<_>>>()?;
        let mut chosen = Vec::new();
        for request in requests {
            let mut best = Vec::new();
            for (part, ranker) in rankers.iter_mut().enumerate() {
                best.extend(
                    ranker
                        .best(request, self.parts.len() > 1)
                        .into_iter()
                        .map(|leader| (leader.score, part, leader.doc)),
                );
            }
            if best.len() > request.limit {
                best.select_nth_unstable_by(request.limit, |a, b| b.0.total_cmp(&a.0));
            }
            chosen.extend(best.into_iter().take(request.limit).map(|(_, part, doc)| (part, doc)));
        }
        chosen.sort_unstable();
        chosen.dedup();
        let mut stores = self.stores();
        let key = |part: usize, doc: Doc| (part as u64) << 32 | u64::from(doc);
        let found = chosen.into_iter().map(|(part, doc)| stores[part].candidate(doc, key(part, doc)));
        Ok((found.collect::<Result<_>>()?, rankers.iter().any(|ranker| ranker.is_cut_off)))
    }

    fn frequencies(&self, terms: &[Term<'_>]) -> Result<Vec<usize>> {
        let mut counts = vec![0; terms.len()];
        for part in self.parts()? {
            let dictionary = part.segment.dictionary()?;
            for (term, count) in terms.iter().zip(&mut counts) {
                let found = dictionary.find(&Term::exact(term.text, term.roles));
                let lists = found.into_iter().flat_map(|numbers| dictionary.lists(numbers, term.roles));
                *count += part.count_in(lists, MOST_COUNTED - *count);
            }
        }
        Ok(counts)
    }

    fn nearest(&self, within: Circle, filter: &Filter, limit: usize) -> Result<Vec<Record>> {
        let mut nearest = Vec::new();
        for (number, part) in self.parts()?.iter().enumerate() {
            let found =
                part.select(filter)?.into_iter().flat_map(|selection| selection.nearest(within, limit));
            nearest.extend(found.map(|(metres, doc)| (metres.to_bits(), number, doc)));
        }
        nearest.sort_unstable();
        nearest.truncate(limit);
        // Reading in the order of the file unpacks each block once.
        let mut ranked: Vec<_> =
            nearest.iter().zip(0..).map(|(&(_, part, doc), rank)| (part, doc, rank)).collect();
        ranked.sort_unstable();
        let (mut stores, mut records) = (self.stores(), Vec::new());
        records.resize_with(ranked.len(), Record::default);
        for (part, doc, rank) in ranked {
            records[rank] = stores[part].record(doc, false)?;
        }
        Ok(records)
    }

    fn get(&self, gids: &[Gid]) -> Result<Vec<Record>> {
        let (parts, mut stores, mut records) = (self.parts()?, self.stores(), Vec::new());
        for gid in gids {
            let slot = gid_slot(&gid.source, &gid.layer, &gid.id);
            for (part, store) in parts.iter().zip(&mut stores) {
                if let Some(doc) = part.segment.find(slot)?.filter(|&doc| !part.deletions.contains(doc)) {
                    records.push(store.record(doc, true)?);
                    break;
                }
            }
        }
        Ok(records)
    }

    fn covering(&self, point: Point, filter: &Filter) -> Result<Vec<Record>> {
        let (spot, mut records) = (Bounds::around(point.into()), Vec::new());
        for part in self.parts()? {
            let Some(mut selection) = part.select(filter)? else { continue };
            let mut store = Store::new(&part.segment.file);
            for area in part.segment.file.column::<Area>(Section::Areas)? {
                if area.bounds.meets(&spot) && selection.seek(area.doc, area.doc.saturating_add(1)).is_some()
                {
                    records.push(store.record(area.doc, true)?);
                }
            }
        }
        records.retain(|record| record.bbox.is_some_and(|bbox| bbox.contains(point)));
        Ok(records)
    }

    fn count(&self, filter: &Filter) -> Result<u64> {
        let count =
            |part: &Part| Ok(part.select(filter)?.map_or(0, |mut selection| selection.docs().count() as u64));
        self.parts()?.iter().map(count).sum()
    }

    fn scan(&self, filter: &Filter, visit: &mut dyn FnMut(Record) -> ControlFlow<()>) -> Result<()> {
        for part in self.parts()? {
            if part.scan(filter, visit)?.is_break() {
                break;
            }
        }
        // A scan can take minutes.
        self.unchanged()
    }

    fn sample(&self, filter: &Filter, limit: usize) -> Result<Vec<Point>> {
        // Records lie along a curve, so every so-manyth is a fair sample. The stride grows until they fit.
        let (mut points, mut stride) = (Vec::new(), 1);
        for part in self.parts()? {
            let Some(mut selection) = part.select(filter)? else { continue };
            let mut from = 0;
            while let Some(doc) = selection.seek(from, Doc::MAX).filter(|_| limit > 0) {
                points.push(selection.positions[doc as usize].point());
                if points.len() > limit {
                    points = points.into_iter().step_by(2).collect();
                    stride = Doc::saturating_mul(stride, 2);
                }
                from = doc.saturating_add(stride);
            }
        }
        Ok(points)
    }

    fn note(&self, name: &str) -> Result<Option<String>> {
        Ok(self.notes.get(name).cloned())
    }

    fn notes(&self) -> Result<BTreeMap<String, String>> {
        Ok(self.notes.clone())
    }
}
