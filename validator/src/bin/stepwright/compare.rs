//! `stepwright compare`

use std::path::PathBuf;

use stepwright::CompareOptions;

use crate::arguments::{Format, Limits, Reading};
use crate::exit::{Error, Exit};
use crate::{output, text};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The STEP file to compare from
    first: PathBuf,
    /// The STEP file to compare to
    second: PathBuf,
    #[command(flatten)]
    limits: Limits,
    /// The form of the report
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    reading: Reading,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Exit, Error> {
    let mut options = CompareOptions::default();
    options.thresholds = arguments.limits.load()?;
    let open = |path| arguments.reading.open(path).map_err(|error| (path, error));
    match open(&arguments.first).and_then(|first| Ok((first, open(&arguments.second)?))) {
        Ok((first, second)) => {
            let report = stepwright::compare(&first, &second, &options);
            output::print(arguments.format, &report, |out| text::comparison::write(out, &report))?;
            Ok(report.status.into())
        }
        Err((path, error)) => Ok(output::unreadable(arguments.format, path, error)?),
    }
}
