//! `stepwright measure`

use crate::arguments::Reading;
use crate::batch::Batch;
use crate::exit::{Error, Exit};
use crate::output::Output;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    batch: Batch,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Exit, Error> {
    arguments.batch.run(&arguments.output, |input| {
        Ok(stepwright::measure(&arguments.reading.open(input)?))
    })
}
