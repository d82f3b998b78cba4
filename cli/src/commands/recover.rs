use anyhow::ensure;
use indicatif::HumanCount;
use vicus_index::{Embedded, Index, Recovery};

use crate::context::Context;
use crate::output;

/// Make a sound index of what can still be read of a damaged one
///
/// It needs no manifest. A file with anything unreadable is kept, with .damaged after its name, and the
/// exit code is then 1.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {}

const EXAMPLES: &str = "\
Examples:
  vicus recover
  vicus recover --index /var/lib/vicus";

pub(crate) fn run(_: Args, context: &Context) -> anyhow::Result<()> {
    ensure!(
        context.node().is_none(),
        "only the embedded index can be recovered: on a node, use `vicus restore`"
    );
    let index = Embedded::new(context.folder());
    let Recovery { records, losses, .. } = index.recover()?;
    if index.reader()?.notes()?.is_empty() {
        tracing::warn!(
            "if you had run `vicus colocate`, run it again: the list of rules was in the manifest"
        );
    }
    vicus_importer::find_boundaries(&index)?;
    let printed = output::print(|out| Ok(writeln!(out, "Recovered {} records", HumanCount(records))?));
    ensure!(losses.is_empty(), "the index is sound again, but {}", losses.join("; "));
    printed
}
