//! Running one command on many files.

mod listing;
mod pool;

use std::num::NonZero;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::exit::{Error, Exit, tell};
use crate::input::{Input, text_size};
use crate::output::{Output, Report};
use listing::{Entry, Listing};
use pool::Pool;

/// The files that a command works on.
#[derive(clap::Args)]
pub(crate) struct Batch {
    /// STEP files, folders to search for them, or `-` for standard input
    #[arg(required_unless_present = "files_from", value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Take more paths from a list, one a line or each ending in NUL; `-` is standard input
    #[arg(long, value_name = "LIST")]
    files_from: Option<PathBuf>,
    /// How many files to work on at once [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    jobs: Option<u16>,
    /// The megabytes of STEP text to work on at once. A larger file runs alone
    #[arg(long, value_name = "MB", default_value_t = 512, value_parser = clap::value_parser!(u32).range(1..))]
    in_flight: u32,
}

impl Batch {
    /// Reports on each file in turn, whatever becomes of the others.
    pub(crate) fn run<R: Report>(
        &self,
        output: &Output,
        work: impl Fn(&Input) -> Result<R, Error> + Sync,
    ) -> Result<Exit, Error> {
        let listing = Listing::of(&self.paths, self.files_from.as_deref())?;
        let paths = listing.entries.iter().map(|entry| entry.path.as_path());
        output.spare(paths.chain(self.files_from.as_deref()))?;
        for path in &listing.empty {
            tell("warning", &format!("{}: no STEP files", path.display()));
        }
        let is_archive = listing.is_expanded || listing.entries.len() > 1;
        let exit = output.deliver::<R>(is_archive, |sink| {
            let bar = progress_bar(listing.entries.len());
            let weigh = |entry: &Entry| text_size(&entry.path).unwrap_or(u64::MAX);
            let attempt = |entry: Entry| {
                let input = Input::new(entry.path, output.wants_digest());
                let outcome = match entry.obstacle {
                    Some(cause) => Err(input.unreadable(cause)),
                    None => contained(&input, &work),
                };
                bar.inc(1);
                (input, outcome)
            };
            self.pool()
                .run(listing.entries, weigh, attempt, |(input, outcome)| {
                    bar.suspend(|| sink.add(&[input], outcome))
                })
        })?;
        Ok(if listing.empty.is_empty() {
            exit
        } else {
            exit.max(Exit::Inconclusive)
        })
    }

    fn pool(&self) -> Pool {
        let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
        Pool {
            threads: self.jobs.map_or_else(cores, usize::from),
            budget: u64::from(self.in_flight) * 1_000_000,
        }
    }
}

/// A bug that one file brings out must not cost a night's run over the others.
fn contained<R>(input: &Input, work: impl Fn(&Input) -> Result<R, Error>) -> Result<R, Error> {
    catch_unwind(AssertUnwindSafe(|| work(input))).unwrap_or_else(|_| {
        let path = input.path().display();
        Err(Error::Other(format!(
            "{path}: stopped by a bug in Stepwright"
        )))
    })
}

/// It shows only if standard error is a terminal.
fn progress_bar(files: usize) -> ProgressBar {
    let template = "{wide_bar} {human_pos} of {human_len} files, {elapsed}";
    let Some(style) = ProgressStyle::with_template(template)
        .ok()
        .filter(|_| files > 1)
    else {
        return ProgressBar::hidden();
    };
    let bar = ProgressBar::new(files as u64)
        .with_style(style)
        .with_finish(ProgressFinish::AndClear);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(500));
    }
    bar
}
