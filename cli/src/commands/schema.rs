use anyhow::{Context as _, ensure};
use vicus_config::EsClient;
use vicus_index::{Error, Index};

use crate::context::{Context, Purpose};
use crate::output;

/// Print, create or drop the Elasticsearch index
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(subcommand)]
    action: Option<Action>,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Print the settings and mapping as JSON, without asking a node (the default)
    Print {
        /// For a node without the analysis-icu plugin
        #[arg(long)]
        no_icu: bool,
    },
    /// Create the index that schema.indexName names, unless it is there
    Create,
    /// Delete that index, or the indexes behind it if it is an alias
    Drop {
        /// Do so although it holds records
        #[arg(long, short, visible_alias = "force-yes")]
        yes: bool,
    },
}

const EXAMPLES: &str = "\
Examples:
  vicus schema print > index.json
  vicus schema create --config pelias.json
  vicus schema drop --yes --config pelias.json";

pub(crate) fn run(args: Args, context: &Context) -> anyhow::Result<()> {
    let open = || {
        let client = context.node().context(
            "only Elasticsearch has a schema to create or drop: name settings with `esclient`, and no index folder",
        )?;
        let index = context.elastic(client, Purpose::Write)?;
        tracing::info!("Using {}", index.describe());
        anyhow::Ok(index)
    };
    let name = &context.settings.schema.index_name;
    let report = match args.action.unwrap_or(Action::Print { no_icu: false }) {
        Action::Print { no_icu } => {
            format!("{:#}", context.elastic(&EsClient::default(), Purpose::Write)?.definition(!no_icu))
        }
        Action::Create if open()?.create()? => format!("Created {name}"),
        Action::Create => format!("{name} exists already, and is left as it is"),
        Action::Drop { yes } => {
            let index = open()?;
            let records = match (!yes).then(|| index.reader()) {
                None | Some(Err(Error::Missing { .. })) => 0,
                Some(reader) => reader?.catalog().total(),
            };
            ensure!(records == 0, "{name} holds {records} records: add --yes to drop it");
            match index.remove()?.join(", ") {
                names if names.is_empty() => format!("There is no index {name}"),
                names => format!("Dropped {names}"),
            }
        }
    };
    output::print(|out| Ok(writeln!(out, "{report}")?))
}
