//! `stepwright-codegen generate`.

use std::path::{Path, PathBuf};

use stepwright_codegen::{Config, Edition};

use crate::{Outcome, Status, print};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Long forms, oldest first, each one edition; NAME names its type, by default after the file
    #[arg(required = true, value_name = "[NAME=]FILE")]
    editions: Vec<PathBuf>,
    /// Generates only these entities, and what they need
    #[arg(long, value_name = "ENTITY", value_delimiter = ',')]
    allow: Vec<String>,
    /// Writes to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub(crate) fn run(arguments: &Arguments) -> Outcome {
    let mut config = Config::new();
    for argument in &arguments.editions {
        let (name, file) = name_and_file(argument);
        config = config.edition(Edition::open(&name, file)?);
    }
    if !arguments.allow.is_empty() {
        config = config.allow(&arguments.allow);
    }
    match &arguments.output {
        Some(output) => config.write_to(output)?,
        None => print(&config.generate()?)?,
    }
    Ok(Status::Good)
}

fn name_and_file(argument: &Path) -> (String, &Path) {
    let named = argument.to_str().and_then(|text| text.split_once('='));
    if let Some((name, file)) = named.filter(|_| !argument.exists()) {
        return (name.to_owned(), Path::new(file));
    }
    let stem = argument.file_stem().unwrap_or_default().to_string_lossy();
    let name = stem.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    match name.starts_with(|c: char| c.is_ascii_alphabetic()) {
        true => (name, argument),
        false => (format!("edition_{name}"), argument),
    }
}
