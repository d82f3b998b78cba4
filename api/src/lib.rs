//! The HTTP routes and the map page.
