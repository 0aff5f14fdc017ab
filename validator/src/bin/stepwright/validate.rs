//! `stepwright validate`

use std::path::PathBuf;

use stepwright::ValidateOptions;

use crate::arguments::{Format, Limits, Reading};
use crate::exit::{Error, Exit};
use crate::{output, text};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The STEP files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// 1 checks the mandatory properties, 2 the optional ones too
    #[arg(long, default_value_t = 2, value_parser = clap::value_parser!(u8).range(1..=2))]
    level: u8,
    #[command(flatten)]
    limits: Limits,
    /// The form of the report
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// List the checks that pass, too
    #[arg(short, long)]
    verbose: bool,
    #[command(flatten)]
    reading: Reading,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Exit, Error> {
    let mut options = ValidateOptions::default();
    options.thresholds = arguments.limits.load()?;
    options.level = arguments.level;
    let mut worst = Exit::Good;
    for path in &arguments.paths {
        worst = worst.max(match arguments.reading.open(path) {
            Ok(document) => {
                let report = stepwright::validate(&document, &options);
                output::print(arguments.format, &report, |out| {
                    text::validation::write(out, &report, arguments.verbose)
                })?;
                report.status.into()
            }
            Err(error) => output::unreadable(arguments.format, path, error)?,
        });
    }
    Ok(worst)
}
