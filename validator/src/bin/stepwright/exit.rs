//! How a run ends.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use stepwright::OpenError;
use stepwright::report::Status;

use crate::text::Harmless;

pub(crate) const HELP: &str = "\
Exit status:
  0  all is well
  1  a failed check, a violation or a difference
  2  unreadable input or wrong usage
  3  no failure, but something is `warn` or `unchecked`, or there was nothing to check";

/// The exit statuses. A worse one compares greater, so that of many files is their maximum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Exit {
    Good,
    Inconclusive,
    Failed,
    Unusable,
}

impl From<Status> for Exit {
    fn from(status: Status) -> Self {
        match status {
            Status::Pass => Self::Good,
            Status::Warn | Status::Unchecked => Self::Inconclusive,
            Status::Fail => Self::Failed,
        }
    }
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(match exit {
            Exit::Good => 0,
            Exit::Failed => 1,
            Exit::Unusable => 2,
            Exit::Inconclusive => 3,
        })
    }
}

/// What stops a command, or its work on one file.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error("{}: {cause}{}", path.display(), advice(cause))]
    Open { path: PathBuf, cause: OpenError },
    #[error("cannot write the report: {0}")]
    Output(#[from] io::Error),
    #[error(transparent)]
    Conformance(#[from] stepwright::conformance::Error),
    #[error("{0}")]
    Other(String),
}

/// Writes to standard error. If that is gone, the exit status is all that is left.
pub(crate) fn tell(severity: &str, message: &str) {
    let _ = writeln!(io::stderr(), "{severity}: {}", Harmless(message));
}

fn advice(cause: &OpenError) -> &'static str {
    match cause {
        OpenError::UnknownSchema { declared, .. }
            if declared.to_ascii_uppercase().starts_with("IFC") =>
        {
            "; it looks like an IFC building model, which only `stepwright check --schema` reads"
        }
        OpenError::UnknownSchema { .. } => {
            "; to read it as a known edition, name one with --edition, such as ap242e4"
        }
        _ => "",
    }
}

impl Error {
    /// Tells the user, unless whoever read the output has merely stopped reading.
    pub(crate) fn report(self) -> Exit {
        if let Self::Conformance(error) = &self {
            // A fault in a schema comes with its source line.
            let lines: Vec<_> = error
                .to_string()
                .lines()
                .map(|it| Harmless(it).to_string())
                .collect();
            let _ = writeln!(io::stderr(), "error: {}", lines.join("\n"));
        } else if !matches!(&self, Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe)
        {
            tell("error", &self.to_string());
        }
        Exit::Unusable
    }
}
