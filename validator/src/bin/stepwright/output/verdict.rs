//! What became of a file, and of all files together.

use std::collections::BTreeMap;
use std::fmt;

use stepwright::report::Status;

use crate::exit::Exit;
use crate::text::counted;

/// A worse verdict compares greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Verdict {
    /// The command does not judge.
    Read,
    Judged(Status),
    Unreadable,
}

impl From<Verdict> for Exit {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Read => Self::Good,
            Verdict::Judged(status) => status.into(),
            Verdict::Unreadable => Self::Unusable,
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Read => f.write_str("read"),
            Self::Judged(status) => status.fmt(f),
            Self::Unreadable => f.write_str("error"),
        }
    }
}

/// Files, counted by verdict.
#[derive(Default)]
pub(super) struct Tally(BTreeMap<Verdict, usize>);

impl Tally {
    pub(super) fn add(&mut self, verdict: Verdict) {
        *self.0.entry(verdict).or_default() += 1;
    }

    /// A run without files has proved nothing.
    pub(super) fn worst(&self) -> Verdict {
        let worst = self.0.keys().next_back().copied();
        worst.unwrap_or(Verdict::Judged(Status::Unchecked))
    }
}

/// Prints as `9 files: 1 unreadable, 2 failed, 6 passed`.
impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&counted(self.0.values().sum(), "file", "files"))?;
        for (index, (verdict, count)) in self.0.iter().rev().enumerate() {
            let word = match verdict {
                Verdict::Read => "read",
                Verdict::Judged(Status::Pass) => "passed",
                Verdict::Judged(Status::Warn) => "warned",
                Verdict::Judged(Status::Unchecked) => "unchecked",
                Verdict::Judged(Status::Fail) => "failed",
                Verdict::Unreadable => "unreadable",
            };
            write!(f, "{} {count} {word}", if index == 0 { ":" } else { "," })?;
        }
        Ok(())
    }
}
