//! Turns files into records or named rejections, and records back into files. It knows nothing of queries.
//!
//! There is one way through: `bytes` finds and unpacks the files, `formats` cuts them into rows, `roles` says
//! what each column is, `records` makes a record of each row, and `import` hands those to the index.
//! OpenStreetMap has objects in place of rows, so `osm` goes from bytes to records by itself.

mod amend;
mod areas;
mod boundaries;
mod bytes;
mod cells;
mod country;
mod crs;
mod destination;
mod download;
mod error;
mod export;
mod field;
mod formats;
mod geometry;
mod import;
mod join;
mod limits;
mod options;
mod osm;
mod output;
mod parts;
mod publishers;
mod read;
mod reading;
mod records;
mod rejects;
mod report;
mod roles;
mod row;
mod rules;
mod sense;
mod spreadsheet;
mod table;

pub use boundaries::{Gazetteer, find_boundaries};
pub use bytes::search::{files_in, files_under};
pub use destination::Destination;
pub use download::{DownloadProgress, download};
pub use error::{Error, Result};
pub use export::{ExportFormat, FileFormat, as_properties, export, export_as, export_to_file};
pub use formats::TableOptions;
pub use import::{Event, Import, Mode, Summary};
pub use options::ReadOptions;
pub use parts::position::parse_point;
pub use read::for_each_record;
pub use report::FileReport;
pub use row::Row;
pub use rules::{TagRule, TagRules};
pub use spreadsheet::spreadsheet_text;
pub use table::Table;
