use crate::context::{Context, Purpose};
use crate::output;

/// Find places by name or address, without a server
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// What to look for
    text: String,
}

const EXAMPLES: &str = "\
Examples:
  vicus search \"Annankatu 12, Helsinki\"";

pub(crate) fn run(args: Args, context: &Context) -> anyhow::Result<()> {
    let total = context.open_index(Purpose::Read)?.reader()?.catalog().total();
    output::print(|out| Ok(writeln!(out, "cannot yet search {total} records for {}", args.text)?))
}
