use std::collections::BTreeMap;
use std::collections::{HashMap, HashSet};
use std::ops::ControlFlow;
use std::sync::Mutex;

use serde_json::{Value, json};
use vicus_schema::{Gid, Point, Record};

use super::query::{self, Text, all_of, conditions};
use super::search::{Hit, MAX_HITS, Target};
use super::spellings::Spellings;
use super::survey::Layout;
use super::{hidden, notes};
use crate::backend::MOST_COUNTED;
use crate::{Candidate, Catalog, Circle, Filter, Reader, Recall, Result, Roles, Term};

/// Pelias's fields tell neither whole names nor streets apart, so more records are fetched from them.
const STOCK_SURPLUS: usize = 3;
const IDS_PER_SEARCH: usize = 1_000;

pub(super) struct ElasticReader {
    pub(super) target: Target,
    pub(super) catalog: Catalog,
    pub(super) layout: Layout,
    pub(super) spellings: Mutex<Spellings>,
    pub(super) frequencies: quick_cache::sync::Cache<(String, Roles), usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Shapes {
    With,
    Without,
}

impl ElasticReader {
    /// A search whose hits [`Self::record`] can read.
    fn body(&self, query: Value, size: usize, shapes: Shapes) -> Value {
        let mut body = json!({"size": size.min(MAX_HITS), "track_total_hits": false, "_source": true});
        body["query"] = query;
        if let Layout::Own = self.layout {
            body["_source"] = false.into();
            body["stored_fields"] = "_none_".into();
            body["docvalue_fields"] = json!([hidden::RECORD]);
        }
        if shapes == Shapes::With {
            body["stored_fields"] = json!([hidden::SHAPE]);
        }
        body
    }

    fn record(&self, hit: &Hit, shapes: Shapes) -> Option<Record> {
        let mut record: Record = match self.layout {
            // A document that Pelias has just added shows after the next survey.
            Layout::Own => hidden::unpack(&hit.fields.record.as_ref()?[0]).or_else(|| {
                tracing::warn!("the packed record of {} is damaged, so it is left out", hit.id);
                None
            })?,
            Layout::Stock(_) => Record::from_document(&hit.id, &hit.source)
                .inspect_err(|error| tracing::warn!("{error}, so it is left out"))
                .ok()?,
        };
        record.shape = match shapes {
            Shapes::With => {
                hit.fields.shape.as_ref().and_then(|[text]| hidden::unpack(text)).or(record.shape)
            }
            Shapes::Without => None,
        };
        Some(record)
    }

    fn records(&self, body: Value, filter: &Filter, shapes: Shapes) -> Result<Vec<Record>> {
        let hits = self.target.search(body)?.hits.hits;
        let records = hits.iter().filter_map(|hit| self.record(hit, shapes));
        Ok(records.filter(|record| filter.bounds_hold(record.point)).collect())
    }
}

impl Reader for ElasticReader {
    fn catalog(&self) -> &Catalog {
        &self.catalog
    }

    fn recall(
        &self,
        requests: &[Recall<'_>],
        filter: &Filter,
        focus: Option<Point>,
    ) -> Result<Vec<Candidate>> {
        let conditions = conditions(filter);
        let vocabularies = |of_prefixes| match &self.layout {
            Layout::Own => hidden::vocabularies(of_prefixes),
            Layout::Stock(fields) => fields.vocabularies(of_prefixes),
        };
        let spellings = Spellings::find(&self.target, requests, vocabularies, &self.spellings)?;
        let body = |recall: &Recall<'_>| {
            let recall = spellings.apply(recall);
            let (text, limit) = match &self.layout {
                Layout::Own => (Text::by_keys(&recall), recall.limit),
                Layout::Stock(fields) if recall.required.is_empty() => (fields.text(&recall), recall.limit),
                Layout::Stock(fields) => (fields.text(&recall), recall.limit * STOCK_SURPLUS),
            };
            let mut body = self.body(query::with_prior(text, &conditions, focus), limit, Shapes::Without);
            if recall.one_per_street && matches!(self.layout, Layout::Own) {
                body["collapse"] = json!({"field": hidden::STREET});
            }
            body
        };
        let replies = self.target.search_all(&Vec::from_iter(requests.iter().map(body)))?;
        let mut seen = HashSet::new();
        let hits = replies.iter().flat_map(|reply| &reply.hits.hits);
        Ok(hits
            .filter(|hit| seen.insert((&hit.id, &hit.fields.record)))
            .filter_map(|hit| self.record(hit, Shapes::Without))
            .filter(|record| filter.bounds_hold(record.point))
            .map(Candidate::from)
            .collect())
    }

    fn frequencies(&self, terms: &[Term<'_>]) -> Result<Vec<usize>> {
        let key = |term: &Term<'_>| (term.text.to_owned(), term.roles);
        let known = Vec::from_iter(terms.iter().map(|term| self.frequencies.get(&key(term))));
        let search = |term: &Term<'_>| {
            let required = vec![vec![Term::exact(term.text, term.roles)]];
            let recall = Recall { required, ..Recall::default() };
            let text = match &self.layout {
                Layout::Own => Text::by_keys(&recall),
                Layout::Stock(fields) => fields.text(&recall),
            };
            json!({"size": 0, "track_total_hits": MOST_COUNTED, "query": all_of(text.required)})
        };
        let unknown = terms.iter().zip(&known).filter(|(_, count)| count.is_none());
        let mut replies =
            self.target.search_all(&Vec::from_iter(unknown.map(|(term, _)| search(term))))?.into_iter();
        let mut counted = |term| {
            let count = replies.next().map_or(0, |reply| reply.hits.total.value as usize).min(MOST_COUNTED);
            self.frequencies.insert(key(term), count);
            count
        };
        Ok(terms.iter().zip(known).map(|(term, count)| count.unwrap_or_else(|| counted(term))).collect())
    }

    fn nearest(&self, within: Circle, filter: &Filter, limit: usize) -> Result<Vec<Record>> {
        let mut conditions = conditions(filter);
        conditions.push(query::within(within));
        let mut body = self.body(all_of(conditions), limit, Shapes::Without);
        body["sort"] = json!([{"_geo_distance": {"center_point": within.centre}}]);
        let mut records = self.records(body, filter, Shapes::Without)?;
        let metres = |record: &Record| within.centre.metres_to(record.point);
        records.retain(|record| metres(record) <= within.radius_m);
        records.sort_by(|one, other| metres(one).total_cmp(&metres(other)));
        Ok(records)
    }

    fn get(&self, gids: &[Gid]) -> Result<Vec<Record>> {
        let mut found = HashMap::new();
        for gids in gids.chunks(IDS_PER_SEARCH) {
            let query = json!({"ids": {"values": Vec::from_iter(gids.iter().map(Gid::to_string))}});
            let records =
                self.records(self.body(query, gids.len(), Shapes::With), &Filter::default(), Shapes::With)?;
            found.extend(records.into_iter().map(|record| (record.gid(), record)));
        }
        Ok(gids.iter().filter_map(|gid| found.get(gid).cloned()).collect())
    }

    fn covering(&self, point: Point, filter: &Filter) -> Result<Vec<Record>> {
        let mut conditions = conditions(filter);
        let shape = json!({"type": "point", "coordinates": [point.lon, point.lat]});
        conditions.push(json!({"geo_shape": {"shape": {"shape": shape}, "ignore_unmapped": true}}));
        let mut areas =
            self.records(self.body(all_of(conditions), 1_000, Shapes::With), filter, Shapes::With)?;
        areas.retain(|area| area.shape.is_some() && area.bbox.is_some_and(|bbox| bbox.contains(point)));
        Ok(areas)
    }

    fn count(&self, filter: &Filter) -> Result<u64> {
        let body = json!({"size": 0, "track_total_hits": true, "query": all_of(conditions(filter))});
        Ok(self.target.search(body)?.hits.total.value)
    }

    fn scan(&self, filter: &Filter, visit: &mut dyn FnMut(Record) -> ControlFlow<()>) -> Result<()> {
        self.target.scroll(self.body(all_of(conditions(filter)), 0, Shapes::With), |hit| {
            let record = self.record(&hit, Shapes::With).filter(|record| filter.bounds_hold(record.point));
            record.map_or(ControlFlow::Continue(()), &mut *visit)
        })
    }

    fn sample(&self, filter: &Filter, limit: usize) -> Result<Vec<Point>> {
        let shuffled = json!({"function_score": {
            "query": all_of(conditions(filter)),
            "random_score": {"seed": 0, "field": "_seq_no"},
            "boost_mode": "replace",
        }});
        let records = self.records(self.body(shuffled, limit, Shapes::Without), filter, Shapes::Without)?;
        Ok(records.into_iter().map(|record| record.point).collect())
    }

    fn note(&self, name: &str) -> Result<Option<String>> {
        Ok(notes::read(&self.target, json!({"ids": {"values": [name]}}))?.remove(name))
    }

    fn notes(&self) -> Result<BTreeMap<String, String>> {
        notes::read(&self.target, json!({"match_all": {}}))
    }
}
