//! `stepwright validate`

use stepwright::ValidateOptions;

use crate::arguments::{Limits, Reading};
use crate::batch::Batch;
use crate::exit::{Error, Exit};
use crate::output::Output;
use crate::page::Illustrated;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    batch: Batch,
    /// 1 checks the mandatory properties, 2 the optional ones too
    #[arg(long, default_value_t = 2, value_parser = clap::value_parser!(u8).range(1..=2))]
    level: u8,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Exit, Error> {
    let mut options = ValidateOptions::default();
    options.thresholds = arguments.limits.load()?;
    options.level = arguments.level;
    arguments.batch.run(&arguments.output, |input| {
        let document = arguments.reading.open(input)?;
        let report = stepwright::validate(&document, &options);
        let has_layup = report
            .checks
            .iter()
            .any(|check| check.practice == Some("composite"));
        Ok(Illustrated::new(
            report,
            &[document],
            has_layup && arguments.output.wants_drawings(),
        ))
    })
}
