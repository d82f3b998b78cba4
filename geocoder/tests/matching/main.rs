//! Queries as people type them, on a small gazetteer. The places and right answers are model-written.

mod addresses;
mod gazetteer;
mod names;
mod reverse;
