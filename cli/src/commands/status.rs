use indicatif::HumanCount;
use serde_json::json;

use crate::context::{Context, Purpose};
use crate::output;

/// Count the index's records by source and layer
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Print JSON
    #[arg(long)]
    json: bool,
}

const EXAMPLES: &str = "\
Examples:
  vicus status
  vicus status --json --index /var/lib/vicus";

pub(crate) fn run(args: Args, context: &Context) -> anyhow::Result<()> {
    let reader = context.open_index(Purpose::Read)?.reader()?;
    let catalog = reader.catalog();
    if args.json {
        let status = json!({"total": catalog.total(), "counts": catalog.counts});
        return output::print(|out| Ok(writeln!(out, "{status:#}")?));
    }
    let mut rows = vec![("source", "layer", "records".to_owned())];
    for (source, layers) in &catalog.counts {
        rows.extend(
            layers.iter().map(|(layer, count)| (&**source, &**layer, HumanCount(*count).to_string())),
        );
    }
    rows.push(("total", "", HumanCount(catalog.total()).to_string()));
    let (sources, layers, counts) = rows.iter().fold((0, 0, 0), |(a, b, c), (source, layer, count)| {
        (source.chars().count().max(a), layer.chars().count().max(b), count.len().max(c))
    });
    output::print(|out| {
        for (source, layer, count) in &rows {
            writeln!(out, "{source:sources$}  {layer:layers$}  {count:>counts$}")?;
        }
        Ok(())
    })
}
