//! `stepwright completions`

use std::io::{self, Write};

use clap::CommandFactory;
use clap_complete::Shell;

use crate::exit::{Error, Exit};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The shell that will load the script
    shell: Shell,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Exit, Error> {
    // The generator panics if it cannot write, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(
        arguments.shell,
        &mut crate::Arguments::command(),
        "stepwright",
        &mut script,
    );
    io::stdout().write_all(&script)?;
    Ok(Exit::Good)
}
