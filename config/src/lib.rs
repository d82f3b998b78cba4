//! Typed settings from pelias.json and the environment.
