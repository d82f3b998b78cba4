//! One file a subcommand. Each has its `Args` and a `run`.

mod reverse;
mod schema;
mod search;
mod serve;

use crate::context::Context;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Serve(serve::Args),
    Search(search::Args),
    Reverse(reverse::Args),
    Schema(schema::Args),
}

impl Command {
    pub(crate) fn run(self, context: &Context) -> anyhow::Result<()> {
        match self {
            Self::Serve(args) => serve::run(args, context),
            Self::Search(args) => search::run(args, context),
            Self::Reverse(args) => reverse::run(args, context),
            Self::Schema(args) => schema::run(args, context),
        }
    }
}
