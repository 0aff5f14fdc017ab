//! `stepwright inspect`

use stepwright::InspectOptions;

use crate::arguments::Reading;
use crate::batch::Batch;
use crate::exit::{Error, Exit};
use crate::output::Output;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    batch: Batch,
    /// Add each ply's contours to the JSON, as polylines
    #[arg(long)]
    contours: bool,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Exit, Error> {
    let mut options = InspectOptions::default();
    options.contours = arguments.contours || arguments.output.wants_drawings();
    arguments.batch.run(&arguments.output, |input| {
        Ok(stepwright::inspect(
            &arguments.reading.open(input)?,
            &options,
        ))
    })
}
