//! `stepwright compare`

use std::path::PathBuf;

use stepwright::CompareOptions;

use crate::arguments::{Limits, Reading};
use crate::exit::{Error, Exit};
use crate::input::Input;
use crate::output::Output;
use crate::page::Illustrated;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The STEP file to compare from
    first: PathBuf,
    /// The STEP file to compare to
    second: PathBuf,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Exit, Error> {
    let Arguments {
        first,
        second,
        limits,
        output,
        reading,
    } = arguments;
    let mut options = CompareOptions::default();
    options.thresholds = limits.load()?;
    let inputs = [first, second].map(|path| Input::new(path, output.wants_digest()));
    output.spare(inputs.iter().map(Input::path))?;
    let outcome = reading.open(&inputs[0]).and_then(|first| {
        let documents = [first, reading.open(&inputs[1])?];
        let report = stepwright::compare(&documents[0], &documents[1], &options);
        Ok(Illustrated::new(
            report,
            &documents,
            output.wants_drawings(),
        ))
    });
    output.deliver(false, |sink| sink.add(&inputs, outcome))
}
