use crate::formats::TableOptions;
use crate::rules::TagRules;

/// How to read files, where their own form does not say.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub table: TableOptions,
    /// Fields with the headers that hold them, such as `("lat", "Northing")`. Each header must be in some file.
    /// A path such as `address.city` reaches into JSON, and a number is a column's place, from 1.
    pub columns: Vec<(String, String)>,
    /// The same, for whichever files have these headers.
    pub usual_columns: Vec<(String, String)>,
    /// The addendum that keeps the columns with no field.
    pub addendum: Option<String>,
    /// For rows that name none.
    pub source: Option<String>,
    /// For rows that name none.
    pub layer: Option<String>,
    /// The coordinates' reference system, such as `EPSG:3067`.
    pub crs: Option<String>,
    /// Which OpenStreetMap objects are points of interest.
    pub rules: Option<TagRules>,
    /// Whether to leave out every record but the polygons of administrative layers.
    pub only_boundaries: bool,
}
