//! Layers are free text. These are the ones with a meaning of their own.

pub const ADDRESS: &str = "address";
pub const INTERSECTION: &str = "intersection";
pub const POSTALCODE: &str = "postalcode";
pub const STREET: &str = "street";
pub const VENUE: &str = "venue";

/// The administrative layers, for which Pelias has the alias `coarse`.
pub const COARSE: [&str; 18] = [
    "continent",
    "empire",
    "country",
    "dependency",
    "macroregion",
    "region",
    "locality",
    "localadmin",
    "macrocounty",
    "county",
    "macrohood",
    "borough",
    "neighbourhood",
    "microhood",
    "disputed",
    "postalcode",
    "ocean",
    "marinearea",
];

pub fn is_coarse(layer: &str) -> bool {
    COARSE.contains(&layer)
}

/// Whether the layer holds places, and not the addresses, streets and areas round them.
pub fn is_place(layer: &str) -> bool {
    !is_coarse(layer) && ![ADDRESS, STREET, INTERSECTION].contains(&layer)
}
