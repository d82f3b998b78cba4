use anyhow::ensure;

use crate::context::Context;
use crate::lookup;

/// Name what is at a point, without a server
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(crate) struct Args {
    /// The latitude, from -90 to 90
    lat: f64,
    /// The longitude, from -180 to 180
    lon: f64,
    /// How far to look, at most 5000 [default: 1000]
    #[arg(long, value_name = "METRES")]
    radius: Option<f64>,
    #[command(flatten)]
    options: lookup::Options,
}

const EXAMPLES: &str = "\
Examples:
  vicus reverse 60.1699 24.9384
  vicus reverse 60.1699 24.9384 --layers address --size 1
  vicus reverse -33.87 151.21 --layers locality --json";

pub(crate) fn run(Args { lat, lon, radius, options }: Args, context: &Context) -> anyhow::Result<()> {
    ensure!(lat.abs() <= 90.0 && lon.abs() <= 180.0, "{lat} {lon} is not a latitude and then a longitude");
    let params = [
        ("point.lat", Some(lat.to_string())),
        ("point.lon", Some(lon.to_string())),
        ("boundary.circle.radius", radius.map(|metres| (metres / 1000.0).to_string())),
    ];
    lookup::run("/v1/reverse", params, options, context)
}
