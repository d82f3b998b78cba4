//! The `vicus` binary. Results go to standard output; progress and warnings to standard error.

#[cfg(unix)]
mod bus_error;
mod commands;
mod context;
mod logging;
mod lookup;
mod output;
mod point;
mod reading;
mod selection;

use std::process::ExitCode;

use clap::Parser;

use crate::commands::Command;
use crate::context::{Context, Globals};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// A geocoder for your own places: CSV in, a Pelias-compatible API out.
#[derive(Parser)]
#[command(name = "vicus", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    globals: Globals,
}

const EXAMPLES: &str = "\
Examples:
  vicus serve places.csv                 Import a file and serve it on port 3100
  vicus search \"Annankatu 12, Helsinki\"  Look up an address without a server
  vicus help import                      Show one command's options and examples";

fn main() -> ExitCode {
    #[cfg(unix)]
    bus_error::explain();
    let Cli { command, globals } = Cli::parse();
    match Context::new(globals).and_then(|context| command.run(&context)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if error.is::<output::ClosedPipe>() => ExitCode::SUCCESS,
        Err(error) => {
            logging::fatal(&error);
            if error.is::<commands::NoDatapath>() { ExitCode::from(2) } else { ExitCode::FAILURE }
        }
    }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn every_command_is_well_formed_and_shows_examples() {
        Cli::command().debug_assert();
        for command in Cli::command().get_subcommands() {
            let help = command.clone().render_long_help().to_string();
            assert!(help.contains("Examples:"), "{}", command.get_name());
        }
    }
}
