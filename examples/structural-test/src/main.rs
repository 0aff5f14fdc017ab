//! Keeps structural test data in the AP209 file of its analysis, and correlates the two.
//!
//! The tool uses only the public API of `stepwright-schemas`, as any other crate would.

mod analysis;
mod campaign;
mod correlate;
mod error;
mod input;
mod mapping;
mod report;

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, Parser, ValueEnum};
use serde::Serialize;
use stepwright_schemas::{
    editions::Ap209,
    entities::{FeaModel, FeaModel2d},
};

use analysis::Summary;
use campaign::Campaign;
use error::{Error, Result};

type Model = stepwright_schemas::Model<Ap209>;

const UNUSABLE: u8 = 2;
const INCOMPLETE: u8 = 3;

/// Keeps structural test data in the AP209 file of its analysis, and correlates the two
#[derive(Parser)]
#[command(
    version,
    after_help = "Exit status: 0 done; 2 unusable input; 3 `correlate` lacks a result, or a test"
)]
enum Command {
    /// Lists the model, load cases and results, and any sensors and tests
    Inspect {
        file: PathBuf,
        #[arg(long, default_value = "text")]
        format: ListFormat,
    },
    /// Writes a copy of an analysis file with sensors, tests and readings in it
    Import(Import),
    /// Sets each measured peak beside the analysis result in the sensor's direction
    Correlate {
        file: PathBuf,
        #[arg(long, default_value = "text")]
        format: TableFormat,
    },
}

#[derive(Args)]
struct Import {
    /// The analysis
    file: PathBuf,
    #[command(flatten)]
    sheets: input::Sheets,
    /// The tested part's name [default: the analysed product's]
    #[arg(long, value_name = "NAME")]
    part: Option<String>,
    /// The file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

#[derive(Clone, Copy, ValueEnum)]
enum ListFormat {
    Text,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
enum TableFormat {
    Text,
    Csv,
    Json,
}

#[derive(Serialize)]
struct Inspection {
    #[serde(flatten)]
    analysis: Summary,
    #[serde(flatten)]
    campaign: Campaign,
}

fn main() -> ExitCode {
    let out = &mut BufWriter::new(io::stdout().lock());
    let outcome = match Command::parse() {
        Command::Inspect { file, format } => inspect(out, &file, format),
        Command::Import(arguments) => import(out, arguments),
        Command::Correlate { file, format } => correlate(out, &file, format),
    };
    match outcome.and_then(|status| Ok(out.flush().map(|()| status)?)) {
        Ok(status) => status,
        Err(Error::Print(error)) if error.kind() == io::ErrorKind::BrokenPipe => UNUSABLE.into(),
        Err(error) => {
            eprintln!("error: {}", report::printable(&error.to_string()));
            UNUSABLE.into()
        }
    }
}

fn inspect(out: &mut dyn Write, file: &Path, format: ListFormat) -> Result<ExitCode> {
    let model = open(file)?;
    let (analysis, campaign) = (analysis::summarise(&model)?, mapping::read(&model)?);
    match format {
        ListFormat::Text => {
            report::analysis_text(out, &analysis).and(report::campaign_text(out, &campaign))?
        }
        ListFormat::Json => print_json(out, &Inspection { analysis, campaign })?,
    }
    Ok(ExitCode::SUCCESS)
}

fn import(out: &mut dyn Write, arguments: Import) -> Result<ExitCode> {
    let Import {
        file,
        sheets,
        part,
        output,
    } = arguments;
    let is_output = |input: &PathBuf| {
        input
            .canonicalize()
            .is_ok_and(|it| output.canonicalize().ok() == Some(it))
    };
    if sheets.paths().chain([&file]).any(is_output) {
        return Err(Error::content(format!(
            "{} is an input; write to another file",
            output.display()
        )));
    }
    let mut model = open(&file)?;
    if mapping::read(&model)?.tested_part.is_some() {
        return Err(Error::content(format!(
            "{} already holds test data; start from the analysis",
            file.display()
        )));
    }
    let campaign = sheets.read(&model, part)?;
    mapping::write(&mut model, &campaign)?;
    let saved = model.store().save_rewritten(&file, &output);
    saved.map_err(|source| Error::Write {
        path: output.clone(),
        source,
    })?;
    let (sensors, tests) = (campaign.sensors.len(), campaign.tests.len());
    writeln!(
        out,
        "Wrote {}; sensors: {sensors}, tests: {tests}",
        output.display()
    )?;
    Ok(ExitCode::SUCCESS)
}

fn correlate(out: &mut dyn Write, file: &Path, format: TableFormat) -> Result<ExitCode> {
    let model = open(file)?;
    let rows = correlate::correlate(&model, &mapping::read(&model)?)?;
    let is_complete = !rows.is_empty() && rows.iter().all(|row| row.missing.is_none());
    match format {
        TableFormat::Text => report::correlation_text(out, &rows)?,
        TableFormat::Csv => report::correlation_csv(out, rows)?,
        TableFormat::Json => print_json(out, &serde_json::json!({ "correlations": rows }))?,
    }
    Ok(if is_complete {
        ExitCode::SUCCESS
    } else {
        INCOMPLETE.into()
    })
}

fn open(path: &Path) -> Result<Model> {
    let model = Model::open(path).map_err(|source| Error::Open {
        path: path.into(),
        source,
    })?;
    if model.all::<FeaModel>().next().is_none() {
        return Err(Error::lacks(path.display(), "finite element model"));
    }
    if model.all::<FeaModel2d>().next().is_some() {
        return Err(Error::content(format!(
            "{}: two-dimensional models are not supported",
            path.display()
        )));
    }
    Ok(model)
}

fn print_json(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    writeln!(out)
}
