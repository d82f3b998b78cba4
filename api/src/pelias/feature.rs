//! One result as a GeoJSON feature.

use std::ops::Range;

use serde_json::Value;
use vicus_geocoder::{Assessment, Labeller, MatchType, WordMatch};
use vicus_schema::{EARTH_RADIUS_M, GeoJson, Gid, Parent, Placetype, Point, Record, Rect, layer};

use super::clean::View;
use crate::json::Json;

/// The sphere on which Pelias reports distances.
const EQUATORIAL_RADIUS_M: f64 = 6_378_137.0;
const OVERRIDE: &str = "override";
const DEDUPE: &str = "dedupe";

/// The parents that are shown, in order, with the keys of their gids and abbreviations.
pub(super) const PARENTS: [(Placetype, &str, Option<&str>); 14] = [
    (Placetype::Country, "country_gid", Some("country_a")),
    (Placetype::Dependency, "dependency_gid", Some("dependency_a")),
    (Placetype::Macroregion, "macroregion_gid", Some("macroregion_a")),
    (Placetype::Region, "region_gid", Some("region_a")),
    (Placetype::Macrocounty, "macrocounty_gid", Some("macrocounty_a")),
    (Placetype::County, "county_gid", Some("county_a")),
    (Placetype::Localadmin, "localadmin_gid", Some("localadmin_a")),
    (Placetype::Locality, "locality_gid", Some("locality_a")),
    (Placetype::Borough, "borough_gid", Some("borough_a")),
    (Placetype::Neighbourhood, "neighbourhood_gid", None),
    (Placetype::Continent, "continent_gid", Some("continent_a")),
    (Placetype::Empire, "empire_gid", Some("empire_a")),
    (Placetype::Ocean, "ocean_gid", Some("ocean_a")),
    (Placetype::Marinearea, "marinearea_gid", Some("marinearea_a")),
];

/// The parents that were last written, and where. A reply's features mostly share them.
pub(super) type LastParents<'a> = Option<(&'a [Parent], Range<usize>)>;

#[derive(Default)]
pub(super) struct Feature {
    /// Its shape, if it has one, is the feature's geometry.
    pub(super) record: Record,
    pub(super) confidence: Option<f64>,
    pub(super) match_type: Option<MatchType>,
    pub(super) assessment: Option<Assessment>,
    /// What `distance` is measured from.
    pub(super) origin: Option<Point>,
    pub(super) merged: Vec<Gid>,
    pub(super) words: Vec<WordMatch>,
}

impl Feature {
    pub(super) fn new(record: Record) -> Self {
        Self { record: overridden(record), ..Self::default() }
    }

    pub(super) fn write<'a>(
        &'a self,
        json: &mut Json,
        labeller: &Labeller,
        view: View,
        last_parents: &mut LastParents<'a>,
    ) {
        let record = &self.record;
        json.raw(r#"{"type":"Feature","geometry":"#);
        match &record.shape {
            Some(shape) => json.value(&GeoJson(shape)),
            None => json
                .raw(r#"{"type":"Point","coordinates":"#)
                .numbers(&[record.point.lon, record.point.lat])
                .close("}"),
        };
        json.key("properties").raw("{").field("id", &record.id);
        json.key("gid").joined(&[&record.source, ":", &record.layer, ":", &record.id]);
        json.field("layer", &record.layer).field("source", &record.source).field("source_id", &record.id);
        json.field("country_code", record.country().map_or("", |country| country.iso2));
        json.field("name", &labeller.name(record, view.language));
        write_address(json, record);
        self.write_match(json);
        match last_parents {
            Some((parents, text)) if **parents == record.parents => json.repeat(text.clone()),
            _ => {
                let start = json.bytes().len();
                write_parents(json, record);
                *last_parents = Some((&record.parents, start..json.bytes().len()));
            }
        }
        json.key("label").text(&labeller.label(record, view.language));
        if view.has_categories && !record.categories.is_empty() {
            json.key("category").value(&record.categories);
        }
        for (key, count) in [("population", record.population), ("popularity", record.popularity)] {
            if view.is_debug && count > 0 {
                json.key(key).value(&count);
            }
        }
        self.write_addenda(json);
        json.close("}");
        if let Some(bbox) = record.bbox {
            write_bbox(json, bbox);
        }
        json.close("}");
    }

    fn write_match(&self, json: &mut Json) {
        if let Some(confidence) = self.confidence {
            json.key("confidence").number(confidence);
        }
        json.field("match_type", self.match_type.map_or("", MatchType::name));
        if let Some(assessment) = &self.assessment {
            json.key("probability").number(assessment.probability);
        }
        if let Some(origin) = self.origin {
            let metres = origin.metres_to(self.record.point) * EQUATORIAL_RADIUS_M / EARTH_RADIUS_M;
            json.key("distance").number(metres.round() / 1000.0);
        }
        let accuracy = match self.record.layer.as_str() {
            _ if self.record.shape.is_some() => "source",
            layer::VENUE | layer::ADDRESS => "point",
            _ => "centroid",
        };
        json.field("accuracy", accuracy);
    }

    fn write_addenda(&self, json: &mut Json) {
        if self.record.addenda.is_empty() && self.merged.is_empty() {
            return;
        }
        json.key("addendum").raw("{");
        for (namespace, value) in &self.record.addenda {
            if namespace != DEDUPE || self.merged.is_empty() {
                json.any_key(namespace).raw(value);
            }
        }
        if !self.merged.is_empty() {
            json.key(DEDUPE).raw("[");
            for Gid { source, layer, id } in &self.merged {
                json.raw("{").key("gid").joined(&[source, ":", layer, ":", id]);
                json.field("source", source).field("layer", layer).field("id", id).close("}");
            }
            json.close("]");
        }
        json.close("}");
    }
}

fn write_address(json: &mut Json, record: &Record) {
    let (address, area) = (&record.address, record.parent(Placetype::Postalcode));
    json.field("unit", &address.unit).field("housenumber", &address.number).field("street", &address.street);
    let of_area = area.filter(|_| address.postcode.is_empty());
    json.field("postalcode", of_area.map_or(&address.postcode, |area| &area.name));
    if let Some(area) = area {
        write_parent_gid(json, "postalcode_gid", area);
    }
}

fn write_parents(json: &mut Json, record: &Record) {
    for (placetype, gid_key, abbr_key) in PARENTS {
        let Some(parent) = record.parent(placetype) else { continue };
        json.field(placetype.name(), &parent.name);
        write_parent_gid(json, gid_key, parent);
        if let Some(key) = abbr_key {
            json.field(key, &parent.abbr);
        }
    }
}

fn write_parent_gid(json: &mut Json, key: &'static str, parent: &Parent) {
    let mut write =
        |source: &str| _ = json.key(key).joined(&[source, ":", parent.placetype.name(), ":", &parent.id]);
    match parent.source.as_str() {
        _ if parent.id.is_empty() => {}
        "" => write("whosonfirst"),
        source if source.bytes().all(|byte| byte.is_ascii_lowercase()) => write(source),
        source => write(&source.to_lowercase()),
    }
}

pub(super) fn write_bbox(json: &mut Json, rect: Rect) {
    json.key("bbox").numbers(&[rect.min_lon, rect.min_lat, rect.max_lon, rect.max_lat]);
}

/// Lays the addendum `override` over the record's Pelias document. One that does not fit is dropped.
fn overridden(mut record: Record) -> Record {
    let Some(Ok(patch)) = record.addenda.remove(OVERRIDE).map(|text| serde_json::from_str(&text)) else {
        return record;
    };
    let mut document = Value::Object(record.to_document());
    merge(&mut document, patch);
    match Record::from_document(&record.gid().to_string(), &document) {
        Ok(patched) => Record { shape: record.shape, ..patched },
        Err(_) => record,
    }
}

fn merge(base: &mut Value, patch: Value) {
    match (base, patch) {
        (Value::Object(base), Value::Object(patch)) => {
            for (key, value) in patch {
                merge(base.entry(key).or_insert(Value::Null), value);
            }
        }
        (base, patch) => *base = patch,
    }
}
