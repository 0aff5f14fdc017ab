//! The `stepwright-codegen` command: works on EXPRESS files.

mod check;
mod generate;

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
    Unreadable = 2,
}

type Outcome = Result<Status, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Check(arguments) => check::run(&arguments),
        Command::Generate(arguments) => generate::run(&arguments),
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
