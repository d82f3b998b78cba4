use anyhow::ensure;
use indicatif::HumanCount;
use vicus_schema::Gid;

use crate::context::{Context, Purpose};
use crate::output;

/// Remove records by gid, or whole sources
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Gids, each written source:layer:id
    #[arg(value_name = "GID", required_unless_present = "source")]
    gids: Vec<Gid>,
    /// Remove every record of this source [repeatable]
    #[arg(long, value_name = "NAME")]
    source: Vec<String>,
}

const EXAMPLES: &str = "\
Examples:
  vicus delete csv:venue:17 csv:venue:18
  vicus delete --source openstreetmap";

pub(crate) fn run(args: Args, context: &Context) -> anyhow::Result<()> {
    let index = context.open_index(Purpose::Write)?;
    let reader = index.reader()?;
    let sources: Vec<_> = args.source.iter().map(|source| source.to_lowercase()).collect();
    let found: std::collections::HashSet<_> =
        reader.get(&args.gids)?.iter().map(|record| record.gid()).collect();
    let absent_gids = args.gids.iter().filter(|gid| !found.contains(gid)).map(ToString::to_string);
    let absent_sources = sources.iter().filter(|source| !reader.catalog().counts.contains_key(*source));
    let absent: Vec<_> = absent_gids.chain(absent_sources.map(|source| format!("source {source}"))).collect();
    let not_there = format!("the index has no {}", absent.join(", "));
    ensure!(absent.len() < args.gids.len() + sources.len(), "{not_there}");
    if !absent.is_empty() {
        tracing::warn!("{not_there}");
    }
    let mut writer = index.writer()?;
    writer.delete(&args.gids)?;
    sources.iter().try_for_each(|source| writer.delete_source(source))?;
    let deleted = writer.commit()?.deleted;
    output::print(|out| Ok(writeln!(out, "{} deleted", HumanCount(deleted))?))
}
