//! End-to-end tests: each runs the real binary in a scratch folder.

mod settings;
mod support;
