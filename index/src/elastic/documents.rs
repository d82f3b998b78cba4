//! Turns records into the documents that one index takes.

use std::time::Duration;

use elasticsearch::http::Method;
use serde_json::{Map, Value, json};
use vicus_schema::{Record, Rect, layer};

use super::bulk::Action;
use super::hidden;
use super::search::Target;
use crate::{Origin, Result};

/// A node refuses a box without height or width.
const BOX_MARGIN_DEGREES: f64 = 1e-6;

#[derive(Clone, Copy)]
pub(super) struct Style {
    /// Whether the mapping has our hidden fields.
    pub(super) is_own: bool,
    /// Whether the index has documents that Pelias wrote, which may hold more than a record does.
    pub(super) has_foreign: bool,
}

impl Style {
    pub(super) fn actions(
        self,
        target: &Target,
        records: Vec<(Record, Origin)>,
        patience: Duration,
    ) -> Result<Vec<Action>> {
        let ids = Vec::from_iter(records.iter().map(|(record, _)| record.gid().to_string()));
        let mut stored = Value::Null;
        if self.has_foreign {
            let request = target.request(Method::Post, "/_mget").json(&json!({"ids": ids}));
            stored = target.client.json(&request.patience(patience))?;
        }
        let actions = ids.into_iter().zip(records).enumerate().map(|(position, (id, (record, origin)))| {
            let document = self.document(&id, record, &stored["docs"][position]["_source"]);
            Action::index(id, &document, origin)
        });
        Ok(actions.collect())
    }

    fn document(self, id: &str, mut record: Record, stored: &Value) -> Map<String, Value> {
        let has_address = [layer::VENUE, layer::ADDRESS, layer::STREET].contains(&record.layer.as_str());
        let area = record.bbox.filter(|_| record.shape.is_some() && !has_address);
        let shape = record.shape.take_if(|_| self.is_own);
        let mut document = record.to_document();
        if let (Some(fields), Ok(old)) = (stored.as_object(), Record::from_document(id, stored))
            && (Record { addenda: record.addenda.clone(), ..old }) == record
        {
            // Only addenda change, so what a record has no room for (aliases of a street, say) stays.
            document.extend(fields.clone().into_iter().filter(|(field, _)| field != "addendum"));
            document["phrase"] = document["name"].clone();
        }
        // The box is enough to find the areas that may hold a point, and unlike a polygon it is never invalid.
        document.extend(area.map(|bbox| ("shape".to_owned(), envelope(bbox))));
        if self.is_own {
            document.insert(hidden::OBJECT.to_owned(), hidden::fields(id, &record, shape.as_deref()));
        }
        document
    }
}

fn envelope(bbox: Rect) -> Value {
    let corner = |lon: f64, lat: f64| [lon.clamp(-180.0, 180.0), lat.clamp(-90.0, 90.0)];
    json!({"type": "envelope", "coordinates": [
        corner(bbox.min_lon - BOX_MARGIN_DEGREES, bbox.max_lat + BOX_MARGIN_DEGREES),
        corner(bbox.max_lon + BOX_MARGIN_DEGREES, bbox.min_lat - BOX_MARGIN_DEGREES),
    ]})
}
