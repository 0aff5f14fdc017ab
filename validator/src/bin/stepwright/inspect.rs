//! `stepwright inspect`

use std::path::PathBuf;

use stepwright::InspectOptions;

use crate::arguments::{Format, Reading};
use crate::exit::{Error, Exit};
use crate::{output, text};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The STEP file
    file: PathBuf,
    /// The form of the report
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Add each ply's contours to the JSON, as polylines
    #[arg(long)]
    contours: bool,
    #[command(flatten)]
    reading: Reading,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Exit, Error> {
    let document = match arguments.reading.open(&arguments.file) {
        Ok(document) => document,
        Err(error) => return Ok(output::unreadable(arguments.format, &arguments.file, error)?),
    };
    let mut options = InspectOptions::default();
    options.contours = arguments.contours;
    let report = stepwright::inspect(&document, &options);
    output::print(arguments.format, &report, |out| text::inspection::write(out, &report))?;
    Ok(Exit::Good)
}
