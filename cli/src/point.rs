//! A point on the command line, in any form that a table's cells may have.

use anyhow::Context;
use vicus_schema::Point;

#[derive(clap::Args)]
pub(crate) struct PointArgs {
    /// The latitude, from -90 to 90, or both as LAT,LON
    #[arg(allow_hyphen_values = true)]
    lat: String,
    /// The longitude, from -180 to 180
    lon: Option<String>,
}

impl PointArgs {
    pub(crate) fn point(&self) -> anyhow::Result<Point> {
        let lat = self.lat.trim_end_matches(',');
        read(&[lat].into_iter().chain(self.lon.as_deref()).collect::<Vec<_>>())
    }
}

pub(crate) fn parse(text: &str) -> anyhow::Result<Point> {
    read(&[text])
}

fn read(parts: &[&str]) -> anyhow::Result<Point> {
    vicus_importer::parse_point(parts).with_context(|| {
        format!("{} is not a latitude and then a longitude, such as 60.17,24.94", parts.join(" "))
    })
}
