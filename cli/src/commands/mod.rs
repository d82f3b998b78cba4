//! One file a subcommand. Each has its `Args` and a `run`.

mod schema;
mod search;

use crate::context::Context;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Search(search::Args),
    Schema(schema::Args),
}

impl Command {
    pub(crate) fn run(self, context: &Context) -> anyhow::Result<()> {
        match self {
            Self::Search(args) => search::run(args, context),
            Self::Schema(args) => schema::run(args, context),
        }
    }
}
