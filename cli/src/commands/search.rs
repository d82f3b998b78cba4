use vicus_schema::Point;

use crate::context::Context;
use crate::{lookup, point};

/// Find places by name or address, without a server
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// What to look for
    #[arg(required = true)]
    text: Vec<String>,
    /// Prefer results near this point
    #[arg(long, value_name = "LAT,LON", allow_hyphen_values = true, value_parser = point::parse)]
    focus: Option<Point>,
    /// Take the last word as unfinished
    #[arg(long)]
    autocomplete: bool,
    /// Show which word matched what, and each feature with its weights
    #[arg(long)]
    debug: bool,
    #[command(flatten)]
    options: lookup::Options,
}

const EXAMPLES: &str = "\
Examples:
  vicus search \"Annankatu 12, Helsinki\"
  vicus search cafe --focus 60.17,24.94 --size 3
  vicus search \"Manerheimintie 5\" --debug
  vicus search Helsinki --layers coarse --json";

pub(crate) fn run(args: Args, context: &Context) -> anyhow::Result<()> {
    let params = [
        ("text", Some(args.text.join(" "))),
        ("focus.point.lat", args.focus.map(|point| point.lat.to_string())),
        ("focus.point.lon", args.focus.map(|point| point.lon.to_string())),
        ("debug", args.debug.then(|| "true".to_owned())),
    ];
    lookup::run(
        if args.autocomplete { "/v1/autocomplete" } else { "/v1/search" },
        params,
        args.options,
        context,
    )
}
