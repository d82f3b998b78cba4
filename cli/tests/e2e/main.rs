//! End-to-end tests: each runs the real binary in a scratch folder.

mod batch;
mod contract;
mod keys;
mod lookup;
mod operations;
mod pelias;
mod places;
mod settings;
mod support;
