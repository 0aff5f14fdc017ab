//! Options that several subcommands share.

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::{Args, ValueEnum};
use stepwright::{Document, Encoding, OpenOptions, Thresholds};
use stepwright_schemas::{Edition, Model};

use crate::exit::Error;
use crate::input::Input;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    /// For people
    Text,
    /// One line for each file
    Json,
}

#[derive(Args)]
pub(crate) struct Reading {
    /// Read as this edition, whatever the header says
    #[arg(long, ignore_case = true, value_parser = PossibleValuesParser::new(<Model>::editions().map(Edition::name)))]
    pub(crate) edition: Option<String>,
    /// The encoding of raw text that is not UTF-8, such as shift-jis, gbk or cp1251
    #[arg(long)]
    pub(crate) encoding: Option<Encoding>,
    /// Let external references lead into this folder too; may be repeated
    #[arg(long, value_name = "FOLDER")]
    allow_external: Vec<PathBuf>,
}

impl Reading {
    pub(crate) fn open(&self, input: &Input) -> Result<Document, Error> {
        let mut options = OpenOptions::default();
        options.edition.clone_from(&self.edition);
        options.encoding = self.encoding;
        options.external_folders.clone_from(&self.allow_external);
        input.read(|bytes| Document::read(bytes, input.path(), &options))
    }
}

#[derive(Args)]
pub(crate) struct Limits {
    /// `industry`, `interop`, or a TOML file of your own limits
    #[arg(long, default_value = "industry", value_name = "NAME|FILE")]
    thresholds: PathBuf,
}

impl Limits {
    pub(crate) fn load(&self) -> Result<Thresholds, Error> {
        match self.thresholds.to_str() {
            Some("industry") => Ok(Thresholds::industry()),
            Some("interop") => Ok(Thresholds::interop()),
            _ => Thresholds::from_file(&self.thresholds).map_err(|cause| {
                let advice = if self.thresholds.exists() {
                    ""
                } else {
                    "; give `industry`, `interop` or a TOML file"
                };
                Error::Other(format!(
                    "thresholds {}: {cause}{advice}",
                    self.thresholds.display()
                ))
            }),
        }
    }
}
