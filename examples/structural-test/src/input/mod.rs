//! Reads the CSV files into a campaign whose every link to the analysis is checked.

mod number;
mod recordings;
mod sensors;
mod sheet;

use std::path::PathBuf;

use encoding_rs::Encoding;

use crate::Model;
use crate::campaign::Campaign;
use crate::error::Result;

#[derive(clap::Args)]
pub(crate) struct Sheets {
    /// Columns: sensor, quantity, element, x, y, z, dx, dy, dz [component, face, nx, ny, nz, type,
    /// manufacturer, model, description]
    #[arg(long, value_name = "CSV")]
    sensors: PathBuf,
    /// Columns: test, load case, channel, sensor [component, rate, filter, scale, gauge factor, method]
    #[arg(long, value_name = "CSV")]
    tests: PathBuf,
    /// Columns: test, and one for each channel. May be given several times
    #[arg(long, value_name = "CSV", required = true)]
    readings: Vec<PathBuf>,
    /// The encoding of CSV files that are not Unicode, such as gbk [default: windows-1252]
    #[arg(long, value_name = "NAME", value_parser = encoding_named)]
    encoding: Option<&'static Encoding>,
}

impl Sheets {
    pub(crate) fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.sensors, &self.tests]
            .into_iter()
            .chain(&self.readings)
    }

    pub(crate) fn read(&self, model: &Model, tested_part: Option<String>) -> Result<Campaign> {
        let sensors = sensors::read(model, self)?;
        let tests = recordings::read(model, &sensors, self)?;
        Ok(Campaign {
            tested_part,
            sensors,
            tests,
        })
    }
}

fn encoding_named(name: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label(name.as_bytes()).ok_or("try windows-1251, gbk, shift_jis or euc-kr")
}

/// Names match whatever their case.
fn same_name(a: &str, b: &str) -> bool {
    let (a, b) = (a.chars(), b.chars());
    a.flat_map(char::to_lowercase)
        .eq(b.flat_map(char::to_lowercase))
}
