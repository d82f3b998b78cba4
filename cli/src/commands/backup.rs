//! `backup` and `restore`, which are one copy in two directions.

use std::path::PathBuf;

use anyhow::ensure;
use indicatif::HumanCount;
use vicus_index::{Embedded, Error, Index};

use crate::context::{Context, Purpose};
use crate::output;

/// Copy the index to a folder, even while it is served or imported into
///
/// The copy is an embedded index, whatever the original is, and its checksums are verified.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  vicus backup backups/monday
  vicus backup backups/latest --replace")]
pub(crate) struct BackupArgs {
    /// The folder for the copy
    folder: PathBuf,
    /// Replace a backup that is there already, once the new one is whole
    #[arg(long)]
    replace: bool,
}

/// Replace the index with a backup, in one step, even while it is served
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  vicus restore backups/monday
  vicus restore backups/monday --config cluster.json    Move an index to a search node")]
pub(crate) struct RestoreArgs {
    /// A folder that `backup` wrote, or that of any embedded index
    folder: PathBuf,
}

pub(crate) fn backup(BackupArgs { folder, replace }: BackupArgs, context: &Context) -> anyhow::Result<()> {
    let (index, copy) = (context.open_index(Purpose::Read)?, Embedded::new(&folder));
    let is_free = matches!(copy.reader(), Err(Error::Missing { .. }));
    ensure!(
        replace || is_free,
        "{} holds an index already: name another folder, or add --replace",
        folder.display()
    );
    let count = match context.node() {
        Some(_) => vicus_index::copy(&*index.reader()?, &copy)?,
        None => copy.copy_from(&Embedded::new(context.folder()))?,
    };
    output::print(|out| Ok(writeln!(out, "Backed up {} records in {}", HumanCount(count), folder.display())?))
}

pub(crate) fn restore(RestoreArgs { folder }: RestoreArgs, context: &Context) -> anyhow::Result<()> {
    let (index, copy) = (context.open_index(Purpose::Write)?, Embedded::new(&folder));
    let reader = copy.reader();
    ensure!(!matches!(reader, Err(Error::Missing { .. })), "there is no backup in {}", folder.display());
    let count = match context.node() {
        Some(_) => vicus_index::copy(&*reader?, &*index)?,
        None => Embedded::new(context.folder()).copy_from(&copy)?,
    };
    output::print(|out| {
        Ok(writeln!(out, "Restored {} records from {}", HumanCount(count), folder.display())?)
    })
}
