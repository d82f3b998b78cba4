//! One file a subcommand. Each has its `Args` and a `run`.

mod analyze;
mod backup;
mod batch;
mod check;
mod colocate;
mod delete;
mod download;
mod export;
mod import;
mod recover;
mod reverse;
mod schema;
mod score;
mod search;
mod serve;
mod status;

pub(crate) use import::NoDatapath;

use crate::context::Context;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Import(Box<import::Args>),
    Serve(serve::Args),
    Search(search::Args),
    Reverse(reverse::Args),
    Batch(batch::Args),
    Colocate(Box<colocate::Args>),
    Analyze(Box<analyze::Args>),
    Score(score::Args),
    Status(status::Args),
    Export(export::Args),
    Delete(delete::Args),
    Check(check::Args),
    Backup(backup::BackupArgs),
    Restore(backup::RestoreArgs),
    Recover(recover::Args),
    Download(download::Args),
    Schema(schema::Args),
}

impl Command {
    pub(crate) fn run(self, context: &Context) -> anyhow::Result<()> {
        match self {
            Self::Import(args) => import::run(*args, context),
            Self::Serve(args) => serve::run(args, context),
            Self::Search(args) => search::run(args, context),
            Self::Batch(args) => batch::run(args, context),
            Self::Reverse(args) => reverse::run(args, context),
            Self::Colocate(args) => colocate::run(*args, context),
            Self::Analyze(args) => analyze::run(*args, context),
            Self::Score(args) => score::run(args, context),
            Self::Status(args) => status::run(args, context),
            Self::Export(args) => export::run(args, context),
            Self::Delete(args) => delete::run(args, context),
            Self::Check(args) => check::run(args, context),
            Self::Backup(args) => backup::backup(args, context),
            Self::Restore(args) => backup::restore(args, context),
            Self::Recover(args) => recover::run(args, context),
            Self::Download(args) => download::run(args, context),
            Self::Schema(args) => schema::run(args, context),
        }
    }
}
