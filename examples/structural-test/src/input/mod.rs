//! Reads the CSV files into a campaign whose every link to the analysis is checked.

mod number;
mod recordings;
mod sensors;
mod sheet;

use std::path::{Path, PathBuf};

use crate::Model;
use crate::campaign::Campaign;
use crate::error::Result;

pub(crate) fn read(
    model: &Model,
    sensors: &Path,
    tests: &Path,
    readings: &[PathBuf],
) -> Result<Campaign> {
    let sensors = sensors::read(model, sensors)?;
    let tests = recordings::read(model, &sensors, tests, readings)?;
    Ok(Campaign {
        tested_part: None,
        sensors,
        tests,
    })
}

/// Names match whatever their case.
fn same_name(a: &str, b: &str) -> bool {
    let (a, b) = (a.chars(), b.chars());
    a.flat_map(char::to_lowercase)
        .eq(b.flat_map(char::to_lowercase))
}
