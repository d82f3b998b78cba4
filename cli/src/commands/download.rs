use anyhow::ensure;
use indicatif::{MultiProgress, ProgressBar, ProgressStyle};

use crate::context::Context;
use crate::output;

/// Fetch the files of imports.csv.download into imports.csv.datapath
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {}

const EXAMPLES: &str = "\
Examples:
  vicus download --config pelias.json && vicus import --config pelias.json";

pub(crate) fn run(_: Args, context: &Context) -> anyhow::Result<()> {
    let (addresses, datapath) =
        (&context.settings.imports.csv.download, &context.settings.imports.csv.datapath);
    let Some(folder) = datapath.as_ref().filter(|_| !addresses.is_empty()) else {
        tracing::warn!(
            "nothing to download: the settings need imports.csv.datapath and imports.csv.download"
        );
        return Ok(());
    };
    let style = ProgressStyle::with_template("{prefix} {wide_bar} {bytes}/{total_bytes} {bytes_per_sec}")?;
    let (screen, bars) = (MultiProgress::new(), vec![std::sync::OnceLock::new(); addresses.len()]);
    let outcomes = vicus_importer::download(addresses, folder, &|position, done, size| {
        let prefix = || format!("{}/{}", position + 1, addresses.len());
        let new_bar = || screen.add(ProgressBar::no_length().with_style(style.clone()).with_prefix(prefix()));
        let bar = bars[position].get_or_init(new_bar);
        bar.set_length(size.unwrap_or(done));
        bar.set_position(done);
    })?;
    screen.clear()?;
    let failures = outcomes.iter().filter_map(|outcome| outcome.as_ref().err());
    let failed = failures.inspect(|error| tracing::error!("{error}")).count();
    let mut saved = outcomes.iter().flatten();
    let printed = output::print(|out| Ok(saved.try_for_each(|path| writeln!(out, "{}", path.display()))?));
    ensure!(
        failed == 0,
        "{failed} of {} downloads failed; files saved earlier are untouched",
        addresses.len()
    );
    printed
}
