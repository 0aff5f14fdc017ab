//! The `stepwright-codegen` command: works on EXPRESS files.

mod check;
mod diff;
mod generate;
mod show;

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand, ValueEnum};

/// Checks, compares and generates Rust from EXPRESS schemas.
#[derive(Parser)]
#[command(version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Parses and resolves schemas, and counts their declarations
    Check(check::Arguments),
    /// Writes typed Rust for one or more editions of a schema
    Generate(generate::Arguments),
    /// Lists what changed between two schemas, and what that breaks
    Diff(diff::Arguments),
    /// Prints an entity's attributes in Part 21 order, or a type, and which schemas have it
    Show(show::Arguments),
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
}

/// The exit status of a command that ran.
#[derive(Clone, Copy)]
enum Status {
    Good = 0,
    /// The schemas differ, or none has the name.
    Negative = 1,
    Unreadable = 2,
}

type Outcome = Result<Status, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Check(arguments) => check::run(&arguments),
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Diff(arguments) => diff::run(&arguments),
        Command::Show(arguments) => show::run(&arguments),
    };
    let status = outcome.unwrap_or_else(|error| {
        complain(&error);
        Status::Unreadable
    });
    ExitCode::from(status as u8)
}

fn complain(error: &dyn std::fmt::Display) {
    // With standard error gone there is nowhere left to report to.
    let _ = writeln!(std::io::stderr(), "error: {error}");
}

/// Prints a line. A reader that has closed the pipe has what it wanted.
fn print(text: &str) -> std::io::Result<()> {
    match writeln!(std::io::stdout(), "{}", text.trim_end()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}
