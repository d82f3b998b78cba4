use std::ops::ControlFlow;

use anyhow::ensure;
use indicatif::HumanCount;
use vicus_index::{Embedded, Filter, Reader};

use crate::context::{Context, Purpose};
use crate::output;

/// Check every byte of the index, and fail if any is damaged
///
/// A search node checks its own bytes, so there this checks that every record can be read.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {}

const EXAMPLES: &str = "\
Examples:
  vicus check
  vicus check --index backups/monday";

pub(crate) fn run(_: Args, context: &Context) -> anyhow::Result<()> {
    let index = context.open_index(Purpose::Read)?;
    let count = match context.node() {
        Some(_) => read_all(&*index.reader()?)?,
        None => Embedded::new(context.folder()).check()?,
    };
    output::print(|out| Ok(writeln!(out, "The index is sound: {} records", HumanCount(count))?))
}

fn read_all(reader: &dyn Reader) -> anyhow::Result<u64> {
    let (total, mut count) = (reader.catalog().total(), 0);
    reader.scan(&Filter::default(), &mut |_| {
        count += 1;
        ControlFlow::Continue(())
    })?;
    ensure!(
        count == total,
        "{count} of the node's {total} records could be read, or the index changed meanwhile"
    );
    Ok(count)
}
