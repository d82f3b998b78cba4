//! Stores clusters in an index as areas.

use std::ops::ControlFlow;

use geo::BoundingRect;
use serde_json::json;
use vicus_index::{DERIVED_SOURCE, Filter, Index, Origin};
use vicus_schema::{Placetype, Record, Rect, layer};

use super::{Clusters, Outline};
use crate::error::commit;
use crate::{Error, Result};

/// Whether clusters can be stored under this name.
pub fn check_layer(name: &str) -> Result<()> {
    let is_word = !name.is_empty()
        && name.chars().all(|c| (c.is_alphanumeric() && !c.is_uppercase()) || c == '_' || c == '-');
    let is_taken =
        matches!(name, layer::VENUE | "coarse") || !layer::is_place(name) && name != "neighbourhood";
    if is_word && !is_taken { Ok(()) } else { Err(Error::UnfitLayer(name.to_owned())) }
}

impl Clusters<'_> {
    /// Replaces the clusters stored in this layer before, and returns how many there now are.
    pub fn store(&self, index: &dyn Index, layer: &str, outline: Outline) -> Result<usize> {
        check_layer(layer)?;
        let record = |cluster| Ok((self.record(cluster, layer, outline)?, Origin::default()));
        let records = (0..self.members.len()).map(record).collect::<Result<Vec<_>>>()?;
        let mut writer = index.writer()?;
        let earlier = Filter {
            sources: vec![DERIVED_SOURCE.to_owned()],
            layers: vec![layer.to_owned()],
            ..Filter::default()
        };
        let mut stale = Vec::new();
        index.reader()?.scan(&earlier, &mut |record| {
            stale.push(record.gid());
            ControlFlow::Continue(())
        })?;
        writer.delete(&stale)?;
        writer.add(records)?;
        commit(writer)?;
        Ok(self.members.len())
    }

    fn record(&self, cluster: usize, layer: &str, outline: Outline) -> Result<Record> {
        let (shape, centre) = (self.shape(cluster, outline)?, self.centre(cluster));
        let bounds = shape.bounding_rect().map(|bounds| (bounds.min(), bounds.max()));
        // With the layer in its name, a district does not stand in for the street it is named after.
        let name = self.names[cluster]
            .as_ref()
            .map_or_else(|| format!("{layer} {cluster}"), |name| format!("{name} {layer}"));
        let figures = json!({"cluster_id": cluster, "size": self.members[cluster].len(), "keywords": self.top_keywords(cluster)});
        Ok(Record {
            source: DERIVED_SOURCE.to_owned(),
            layer: layer.to_owned(),
            id: cluster.to_string(),
            point: self.places.point(centre).rounded(),
            names: vec![name],
            parents: self
                .places
                .parents(centre)
                .iter()
                .filter(|parent| parent.placetype <= Placetype::Borough)
                .cloned()
                .collect(),
            addenda: [("cluster".to_owned(), figures.to_string())].into(),
            bbox: bounds.map(|(min, max)| Rect {
                min_lon: min.x,
                min_lat: min.y,
                max_lon: max.x,
                max_lat: max.y,
            }),
            shape: Some(Box::new(shape)),
            ..Record::default()
        })
    }
}
