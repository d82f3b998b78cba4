//! The parameters of the Pelias routes, in the groups that routes share.

use crate::route::Param;

pub(super) const TEXT: &[Param] =
    &[Param::text("text", "What to look for, cut at 140 characters").required()];
pub(super) const FIELDS: &[Param] = &[
    Param::text("venue", "A place's name or category"),
    Param::text("address", "The street, with any house number and unit"),
    Param::text("neighbourhood", "A part of a city"),
    Param::text("borough", "A large part of a city"),
    Param::text("locality", "The city or town"),
    Param::text("county", "The county"),
    Param::text("region", "The state or province"),
    Param::text("postalcode", "The postcode"),
    Param::text("country", "The country's name or ISO code"),
];
pub(super) const IDS: &[Param] = &[
    Param::text("ids", "Gids, with commas between").required(),
    Param::text("categories", "Its presence adds the `category` property"),
    Param::text("geometries", "`source` for a record's own geometry, or `point`, the default"),
];
pub(super) const SIZE: &[Param] = &[Param::integer("size", "The most results to return")];
pub(super) const FOCUS: &[Param] = &[
    Param::number("focus.point.lat", "Prefers results near this latitude"),
    Param::number("focus.point.lon", "Prefers results near this longitude"),
];
pub(super) const COMMON: &[Param] = &[
    Param::text("lang", "The language of names. It wins over `Accept-Language`"),
    Param::flag("private", "Echoed, with no effect"),
    Param::text("debug", "`true` shows which word matched what"),
];
pub(crate) const POINT: &[Param] = &[
    Param::number("point.lat", "The latitude").required(),
    Param::number("point.lon", "The longitude").required(),
];
pub(super) const AROUND_POINT: &[Param] = &[
    Param::number("boundary.circle.radius", "In km: 1 unless told, and at most 5"),
    Param::number("boundary.circle.lat", "Ignored, with a warning"),
    Param::number("boundary.circle.lon", "Ignored, with a warning"),
];
/// What [`Call::filter`](crate::call::Call::filter) reads, with [`CIRCLE`].
pub(crate) const FILTER: &[Param] = &[
    Param::text("sources", "Only these sources, with commas between. `-name` leaves one out"),
    Param::text("layers", "Only these layers, with commas between. `-name` leaves one out"),
    Param::text("categories", "Only places in any of these categories"),
    Param::text("boundary.country", "Only these countries, by ISO code"),
    Param::text("boundary.gid", "Only places with this parent"),
    Param::number("boundary.rect.min_lat", "The south edge of a box that results must lie in"),
    Param::number("boundary.rect.max_lat", "Its north edge"),
    Param::number("boundary.rect.min_lon", "Its west edge"),
    Param::number("boundary.rect.max_lon", "Its east edge"),
];
pub(crate) const CIRCLE: &[Param] = &[
    Param::number("boundary.circle.lat", "The latitude of a circle that results must lie in"),
    Param::number("boundary.circle.lon", "Its longitude"),
    Param::number("boundary.circle.radius", "Its radius in km, 50 unless told"),
];
