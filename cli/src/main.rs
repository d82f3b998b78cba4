//! A geocoder for your own places: CSV in, a Pelias-compatible API out.

fn main() {}
