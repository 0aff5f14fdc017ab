//! `stepwright-codegen check`.

use std::path::{Path, PathBuf};

use serde_json::json;
use stepwright_codegen::{Error, Schema, Source};

use crate::{Format, Outcome, Status, complain, print};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// EXPRESS files, each checked alone unless --root is given
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Reads the files together and resolves this schema
    #[arg(long, value_name = "SCHEMA")]
    root: Option<String>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

pub(crate) fn run(arguments: &Arguments) -> Outcome {
    if let Some(root) = &arguments.root {
        let sources = arguments.files.iter().map(Source::from_path);
        let schema = Schema::from_sources(sources.collect::<Result<Vec<_>, Error>>()?, root)?;
        print(&summary(None, &schema, arguments.format))?;
        return Ok(Status::Good);
    }
    let mut status = Status::Good;
    for file in &arguments.files {
        match Schema::from_path(file) {
            Ok(schema) => print(&summary(Some(file), &schema, arguments.format))?,
            Err(error) => {
                complain(&error);
                status = Status::Unreadable;
            }
        }
    }
    Ok(status)
}

fn summary(file: Option<&Path>, schema: &Schema, format: Format) -> String {
    let file = file.map(|it| it.display().to_string());
    let (entities, types) = (schema.entities().len(), schema.types().len());
    let (functions, rules) = (schema.functions().len(), schema.rules().len());
    match format {
        Format::Text => format!(
            "{}{}: {entities} entities, {types} types, {functions} functions, {rules} rules",
            file.map(|it| it + ": ").unwrap_or_default(),
            schema.name(),
        ),
        Format::Json => json!({
            "file": file,
            "schema": schema.name(),
            "entities": entities,
            "types": types,
            "functions": functions,
            "procedures": schema.procedures().len(),
            "constants": schema.constants().len(),
            "rules": rules,
        })
        .to_string(),
    }
}
