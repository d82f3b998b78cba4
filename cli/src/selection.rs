//! Which places `colocate` and `analyze` work on.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{bail, ensure};
use vicus_index::{Catalog, Circle, Filter, Index};
use vicus_insight::{CountUnder, PlaceList};
use vicus_schema::{Country, Gid, Point, Rect};

use crate::context::{Context, Purpose};
use crate::reading::FileFlags;

#[derive(clap::Args)]
#[command(next_help_heading = "Selection")]
pub(crate) struct Selection {
    /// Files or folders of any kind that `import` reads [default: the index]
    pub(crate) paths: Vec<PathBuf>,
    /// Only these sources
    #[arg(long, alias = "source", value_name = "LIST", value_delimiter = ',', value_parser = word)]
    sources: Vec<String>,
    /// Only these layers [default: leave out addresses, streets and areas that have no category]
    #[arg(long, alias = "layer", value_name = "LIST", value_delimiter = ',', value_parser = word)]
    layers: Vec<String>,
    /// Only places in any of these categories
    #[arg(long, aliases = ["category", "keyword"], value_name = "LIST", value_delimiter = ',', value_parser = word)]
    categories: Vec<String>,
    /// Only these countries, by ISO code
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = country)]
    country: Vec<String>,
    /// Only places with this parent, such as a locality, by gid or id
    #[arg(long, value_name = "GID")]
    within: Option<String>,
    /// Only places in this box
    #[arg(long, alias = "bbox", value_name = "WEST,SOUTH,EAST,NORTH", allow_hyphen_values = true, value_parser = rect)]
    rect: Option<Rect>,
    /// Only places in this circle
    #[arg(long, value_name = "LAT,LON,METRES", allow_hyphen_values = true, value_parser = circle)]
    circle: Option<Circle>,
    #[command(flatten)]
    reading: FileFlags,
}

/// The places, and the index that they came from.
pub(crate) struct Selected {
    pub(crate) places: PlaceList,
    pub(crate) index: Option<Arc<dyn Index>>,
}

impl Selection {
    /// The files and folders that are read.
    pub(crate) fn inputs(&self) -> Vec<PathBuf> {
        self.paths.iter().chain(&self.reading.rules).cloned().collect()
    }

    pub(crate) fn read(&self, context: &Context, purpose: Purpose) -> anyhow::Result<Selected> {
        start_threads();
        if !self.paths.is_empty() {
            return self.checked(
                PlaceList::from_files(
                    &self.paths,
                    &self.reading.resolve(&context.settings)?,
                    &self.filter(),
                )?,
                None,
            );
        }
        ensure!(
            self.reading == FileFlags::default(),
            "--column and the other flags for reading files need a file"
        );
        let index = context.open_index(purpose)?;
        let reader = index.reader()?;
        check_names(&self.filter(), reader.catalog())?;
        let places = PlaceList::from_index(&*reader, &self.filter(), PlaceList::MAX)?;
        self.checked(places, Some(index))
    }

    pub(crate) fn read_plane(&self, context: &Context) -> anyhow::Result<Selected> {
        start_threads();
        self.checked(
            PlaceList::from_plane_tables(
                &self.paths,
                &self.reading.resolve(&context.settings)?,
                &self.filter(),
            )?,
            None,
        )
    }

    fn checked(&self, places: PlaceList, index: Option<Arc<dyn Index>>) -> anyhow::Result<Selected> {
        let cause = if self.filter() == Filter::default() {
            "there are no places"
        } else {
            "no place passes the filters"
        };
        ensure!(!places.is_empty(), "the selection is empty: {cause}");
        Ok(Selected { places, index })
    }

    fn filter(&self) -> Filter {
        Filter {
            sources: self.sources.clone(),
            layers: self.layers.clone(),
            categories: self.categories.clone(),
            countries: self.country.clone(),
            parent_ids: self
                .within
                .iter()
                .map(|text| text.parse::<Gid>().map_or_else(|_| text.clone(), |gid| gid.id))
                .collect(),
            rect: self.rect,
            circle: self.circle,
        }
    }
}

/// A mistyped source or layer would leave its records out in silence.
pub(crate) fn check_names(filter: &Filter, catalog: &Catalog) -> anyhow::Result<()> {
    let unknown_source = filter.sources.iter().find(|source| !catalog.counts.contains_key(*source));
    let unknown_layer = filter.layers.iter().find(|layer| !catalog.layers().contains(layer));
    match unknown_source.or(unknown_layer) {
        Some(name) => bail!("the index has no such source or layer as {name:?}: `vicus status` lists them"),
        None => Ok(()),
    }
}

/// The other threads start while the places are read, and this one then works among them. On a small
/// file, starting and waking threads would otherwise take as long as the analysis.
fn start_threads() {
    // If this fails, the usual pool serves.
    let _ = rayon::ThreadPoolBuilder::new().use_current_thread().build_global();
}

/// Which of a record's categories count.
#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum Under {
    /// The first key:value category, or else the one that fewest places have
    Specific,
    /// The first
    First,
    /// Each of them
    All,
}

impl From<Under> for CountUnder {
    fn from(under: Under) -> Self {
        match under {
            Under::Specific => Self::Specific,
            Under::First => Self::First,
            Under::All => Self::All,
        }
    }
}

fn word(text: &str) -> Result<String, &'static str> {
    Some(text.trim().to_lowercase()).filter(|word| !word.is_empty()).ok_or("an item is blank")
}

fn country(code: &str) -> Result<String, &'static str> {
    Country::from_code(code.trim()).map(|country| country.iso3.to_owned()).ok_or("no country has this code")
}

fn numbers<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let numbers: Option<Vec<f64>> =
        text.split(',').map(|part| part.trim().parse().ok().filter(|n: &f64| n.is_finite())).collect();
    numbers
        .and_then(|numbers| numbers.try_into().ok())
        .ok_or_else(|| format!("give {N} numbers with commas between"))
}

fn rect(text: &str) -> Result<Rect, String> {
    let [min_lon, min_lat, max_lon, max_lat] = numbers(text)?;
    let is_ordered = min_lon <= max_lon && min_lat <= max_lat;
    is_ordered
        .then_some(Rect { min_lon, min_lat, max_lon, max_lat })
        .ok_or("west must not exceed east, nor south north".into())
}

fn circle(text: &str) -> Result<Circle, String> {
    let [lat, lon, radius_m] = numbers(text)?;
    let is_valid = lat.abs() <= 90.0 && lon.abs() <= 180.0 && radius_m > 0.0;
    is_valid
        .then_some(Circle { centre: Point { lat, lon }, radius_m })
        .ok_or("give a latitude, a longitude and a radius above 0".into())
}
