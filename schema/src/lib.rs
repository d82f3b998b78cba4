//! Records, their identifiers and the Pelias document.
