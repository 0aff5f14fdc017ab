//! The `stepwright` command. Each subcommand is one module.

mod arguments;
mod batch;
mod check;
mod compare;
mod completions;
mod exit;
mod input;
mod inspect;
mod measure;
mod output;
mod page;
mod stamp;
mod text;
mod validate;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use exit::Error;

/// Proves that a STEP file still holds the part that its sender exported.
#[derive(Parser)]
#[command(version, after_help = exit::HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Recompute each stored validation property and judge it
    Validate(validate::Arguments),
    /// Compute every property, stored or not
    Measure(measure::Arguments),
    /// List the header, product tree, ply book and materials
    Inspect(inspect::Arguments),
    /// Write the validation properties into a copy
    Stamp(stamp::Arguments),
    /// Say how two files' layups and geometry differ
    Compare(compare::Arguments),
    /// Check conformance to the schema: its structure and its rules
    Check(check::Arguments),
    /// Print a script that completes commands and options in a shell
    Completions(completions::Arguments),
}

fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Validate(arguments) => validate::run(&arguments),
        Command::Measure(arguments) => measure::run(&arguments),
        Command::Inspect(arguments) => inspect::run(&arguments),
        Command::Stamp(arguments) => stamp::run(&arguments),
        Command::Compare(arguments) => compare::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Completions(arguments) => completions::run(&arguments),
    };
    outcome.unwrap_or_else(Error::report).into()
}
