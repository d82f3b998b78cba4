//! Co-location rules and area analyses.

use serde_json::json;
use vicus_analysis::grid::CellSize;
use vicus_config::Scope;
use vicus_index::{Filter, Reader};
use vicus_insight::areas::{self, Algorithm, Cells, Clusters, Outline};
use vicus_insight::colocation::{StoredRules, gaps_in_area};
use vicus_insight::{PlaceList, Report};

use crate::call::Call;
use crate::failure::Failure;
use crate::pelias::{CIRCLE, FILTER};
use crate::reply::{JSON, Reply};
use crate::route::{Access, Content, Handler, Param, Route};

const MAX_PLACES: usize = 100_000;
const MAX_REACH_M: f64 = 10_000.0;
const MAX_MIN_POINTS: usize = 500;

pub(crate) const RULES: Route =
    Route::get("/v1/colocation", Access::Scope(Scope::Analysis), "Lists the stored co-location rules, strongest first", rules)
        .params(&[&[
            Param::text("categories", "Only rules with any of these categories, with commas between"),
            Param::text("category", "The same"),
            Param::text("locality", "Only rules that places of this locality take part in, by name, id or gid"),
            Param::integer("size", "The most rules to give, 100 unless told"),
        ]])
        .returns(Content::json(|| {
            let rule = json!({"type": "object", "required": ["antecedent", "consequent", "participation_index", "conditional_probability", "places"]});
            let properties = json!({"total": {"type": "integer"}, "rules": {"type": "array", "items": rule}});
            json!({"type": "object", "required": ["parameters", "total", "rules"], "properties": properties})
        }));

pub(crate) const GAPS: Route =
    bounded("/v1/colocation/gaps", "Finds where a rule's antecedent stands without its consequent", gaps)
        .params(&[
            FILTER,
            CIRCLE,
            &[
                Param::text("antecedent", "The categories that stand together, with commas between")
                    .required(),
                Param::text("consequent", "The category that is missing").required(),
                Param::number(
                    "distance",
                    "Neighbours are closer than this many metres. Unless told, that of the stored rules",
                ),
            ],
        ]);

pub(crate) const KEYWORDS: Route =
    bounded("/v1/analysis/keywords", "Counts the places with each keyword", keywords).params(&[
        FILTER,
        CIRCLE,
        &[Param::integer("size", "The most keywords to give")],
    ]);

pub(crate) const GRID: Route = bounded("/v1/analysis/grid", "Counts places in cells", grid).params(&[
    FILTER,
    CIRCLE,
    &[
        Param::integer("h3", "Use H3 cells of this resolution"),
        Param::number("cell_size", "Or square cells with this side in metres"),
        Param::number("cell_width", "Or cells of this width in degrees"),
        Param::number("cell_height", "And this height"),
        Param::number(
            "cell_size_ratio",
            "A side that is not given is this share of the places' box. Unless told, it suits their number",
        ),
    ],
]);

pub(crate) const CLUSTERS: Route =
    bounded("/v1/analysis/clusters", "Finds districts where places gather", clusters).params(&[
        FILTER,
        CIRCLE,
        &[
            Param::text("algorithm", "`dbscan` unless told, or `hdbscan`"),
            Param::number("eps", "DBSCAN's reach in metres. Unless told, it is chosen to suit the places"),
            Param::integer(
                "min_points",
                "The fewest places round a core place, or in an HDBSCAN cluster; 10 unless told",
            ),
            Param::integer(
                "min_samples",
                "HDBSCAN measures density to this many places; `min_points` unless told",
            ),
            Param::text("shape", "`hull` unless told, `discs` or `local-hulls`"),
        ],
    ]);

/// A route that needs a rectangle or a circle, and answers in GeoJSON.
const fn bounded(path: &'static str, summary: &'static str, handler: Handler) -> Route {
    Route::get(path, Access::Scope(Scope::Analysis), summary, handler).returns(Content::json(|| {
        let properties = json!({"type": {"enum": ["FeatureCollection"]}, "features": {"type": "array", "items": {"type": "object"}}});
        json!({"type": "object", "required": ["type", "features"], "properties": properties})
    }))
}

fn rules(call: &Call) -> Result<Reply, Failure> {
    let size = call.params.number("size", 1..=10_000)?.unwrap_or(100);
    let categories = [categories(call, "categories"), categories(call, "category")].concat();
    call.heavy()?;
    let stored = StoredRules::read(&*call.reader()?)?;
    Ok(Reply::json(&stored.list(
        &categories,
        call.params.get("locality").filter(|name| !name.is_empty()),
        size,
    )))
}

fn gaps(call: &Call) -> Result<Reply, Failure> {
    let (antecedent, consequents) = (categories(call, "antecedent"), categories(call, "consequent"));
    let consequent = match &consequents[..] {
        [one] if !antecedent.is_empty() && !antecedent.contains(one) => one,
        _ => {
            return Err(Failure::invalid(
                "'antecedent' must list categories, and 'consequent' name one other",
            ));
        }
    };
    let distance = call.params.number("distance", 0.001..=MAX_REACH_M)?;
    let reader = call.reader()?;
    let filter = area(call, &*reader)?;
    let distance = if distance.is_some() { distance } else { StoredRules::read(&*reader)?.distance_m() };
    let distance =
        distance.ok_or_else(|| Failure::invalid("no rules are stored, so 'distance' must be given"))?;
    geojson(&gaps_in_area(&*reader, &filter, &antecedent, consequent, distance, MAX_PLACES)?)
}

fn keywords(call: &Call) -> Result<Reply, Failure> {
    let size = call.params.number("size", 1..=MAX_PLACES)?;
    let mut report = areas::keywords(&places(call, &*call.reader()?)?);
    report.truncate(size.unwrap_or(usize::MAX));
    geojson(&report)
}

fn grid(call: &Call) -> Result<Reply, Failure> {
    let positive = |name| call.params.number(name, 0.000_000_1..=10_000_000.0);
    let (width, height, ratio) =
        (positive("cell_width")?, positive("cell_height")?, positive("cell_size_ratio")?);
    let cells = match (call.params.number("h3", 0..=15)?, positive("cell_size")?, width.or(height).or(ratio))
    {
        (Some(resolution), None, None) => Cells::H3(resolution),
        (None, Some(side), None) => Cells::Rectangles(CellSize::Metres(side)),
        (None, None, _) => Cells::Rectangles(CellSize::Degrees { width, height, ratio }),
        _ => return Err(Failure::invalid("give one of 'h3', 'cell_size' and sizes in degrees")),
    };
    let mut report = areas::grid(&places(call, &*call.reader()?)?, cells)?;
    report.remove_column("contents");
    geojson(&report)
}

fn clusters(call: &Call) -> Result<Reply, Failure> {
    let eps_m = call.params.number("eps", 0.001..=MAX_REACH_M)?;
    let min_points =
        call.params.number("min_points", 1..=MAX_MIN_POINTS)?.unwrap_or(Algorithm::USUAL_MIN_POINTS);
    let min_samples = call.params.number("min_samples", 1..=MAX_MIN_POINTS)?;
    let algorithm = match (call.params.get("algorithm").unwrap_or("dbscan"), eps_m, min_samples) {
        ("dbscan", _, None) => Algorithm::Dbscan { eps_m, min_points },
        ("hdbscan", None, _) => {
            Algorithm::Hdbscan { min_points, min_samples: min_samples.unwrap_or(min_points) }
        }
        _ => {
            return Err(Failure::invalid(
                "'algorithm' must be dbscan, which takes 'eps', or hdbscan, which takes 'min_samples'",
            ));
        }
    };
    let outline = call.params.get("shape").map_or(Ok(Outline::Hull), str::parse)?;
    let reader = call.reader()?;
    let places = places(call, &*reader)?;
    let mut clusters = Clusters::find(&places, algorithm)?;
    clusters.name(Some(&*reader))?;
    geojson(&clusters.report(outline)?)
}

fn categories(call: &Call, name: &str) -> Vec<String> {
    call.params.list(name).iter().map(|category| category.to_lowercase()).collect()
}

/// The request's filter. What follows it runs as heavy work.
fn area(call: &Call, reader: &dyn Reader) -> Result<Filter, Failure> {
    let filter = call.filter(reader)?;
    if filter.rect.is_none() && filter.circle.is_none() && filter.parent_ids.is_empty() {
        return Err(Failure::invalid(
            "bound the area with boundary.rect.*, boundary.circle.* or boundary.gid",
        ));
    }
    call.heavy()?;
    Ok(filter)
}

fn places(call: &Call, reader: &dyn Reader) -> Result<PlaceList, Failure> {
    let mut filter = area(call, reader)?;
    // Naming the layers spares reading a city's addresses.
    if filter.layers.is_empty() && filter.categories.is_empty() {
        filter.layers = reader.catalog().places().into_keys().collect();
    }
    Ok(PlaceList::from_index(reader, &filter, MAX_PLACES)?)
}

fn geojson(report: &Report) -> Result<Reply, Failure> {
    let mut body = Vec::new();
    report.write_geojson(&mut body).map_err(|_| Failure::internal())?;
    Ok(Reply::new(JSON, body))
}

impl From<vicus_insight::Error> for Failure {
    fn from(error: vicus_insight::Error) -> Self {
        match error {
            vicus_insight::Error::Index(error) => error.into(),
            vicus_insight::Error::DamagedRules(_) => {
                tracing::error!("{error}");
                Self::internal()
            }
            vicus_insight::Error::TooManyPlaces { .. } => Self::bad("AREA_TOO_LARGE", error.to_string()),
            _ => Self::invalid(error.to_string()),
        }
    }
}
