//! Real files in a scratch folder, imported into a real embedded index.

mod boundaries;
mod crs;
mod damage;
mod download;
mod formats;
mod geodata;
mod osm;
mod roles;
mod rows;
mod service;
mod support;
mod tables;
mod updates;
mod whosonfirst;
