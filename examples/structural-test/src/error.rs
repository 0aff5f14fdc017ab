//! Why a command stopped, or why one analysis value is missing.

use std::fmt::Display;
use std::io;
use std::path::PathBuf;

use stepwright_schemas::runtime::WriteError;
use stepwright_schemas::{AccessError, BuildError, OpenError};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error("{}: {source}", path.display())]
    Open { path: PathBuf, source: OpenError },
    #[error("{}: {source}", path.display())]
    File { path: PathBuf, source: io::Error },
    #[error("{}: {source}", path.display())]
    Write { path: PathBuf, source: WriteError },
    #[error("{}, row {row}: {problem}", path.display())]
    Row {
        path: PathBuf,
        row: u64,
        problem: String,
    },
    #[error(transparent)]
    Access(#[from] AccessError),
    #[error(transparent)]
    Build(#[from] BuildError),
    #[error("cannot print the report: {0}")]
    Print(#[from] io::Error),
    /// The files are readable, but do not hold what is needed.
    #[error("{0}")]
    Content(String),
}

impl Error {
    pub(crate) fn content(problem: impl Display) -> Self {
        Self::Content(problem.to_string())
    }

    pub(crate) fn lacks(owner: impl Display, thing: impl Display) -> Self {
        Self::Content(format!("{owner} has no {thing}"))
    }
}
