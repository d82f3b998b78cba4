//! End-to-end tests: each runs the real binary in a scratch folder.

mod analyze;
mod batch;
mod colocation;
mod contract;
mod elastic;
mod gazetteer;
mod import;
mod keys;
mod lookup;
mod matching;
mod operations;
mod pelias;
mod places;
mod releases;
mod safety;
mod settings;
mod support;
mod tls;
