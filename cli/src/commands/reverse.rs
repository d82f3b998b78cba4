use anyhow::ensure;
use vicus_schema::Point;

use crate::context::Context;
use crate::lookup;
use crate::point::PointArgs;

/// Name what is at a point, without a server
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(crate) struct Args {
    #[command(flatten)]
    at: PointArgs,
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

pub(crate) fn run(Args { at, radius, options }: Args, context: &Context) -> anyhow::Result<()> {
    let Point { lat, lon } = at.point()?;
    ensure!(
        radius.is_none_or(|metres| metres > 0.0 && metres <= 5000.0),
        "--radius must be above 0 and at most 5000"
    );
    let params = [
        ("point.lat", Some(lat.to_string())),
        ("point.lon", Some(lon.to_string())),
        ("boundary.circle.radius", radius.map(|metres| (metres / 1000.0).to_string())),
    ];
    lookup::run("/v1/reverse", params, options, context)
}
