//! Integration tests, a module to a topic.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

#[cfg(feature = "cli")]
mod cli;
mod diff;
#[cfg(feature = "emit")]
mod generate;
mod official;
mod parse;
mod resolve;

use stepwright_codegen::{Error, Schema, Source};

const LANGUAGE: &str = include_str!("language.exp");

/// Resolves these declarations as the schema `s`.
fn try_schema(declarations: &str) -> Result<Schema, Error> {
    Schema::from_source(Source::new(
        "s.exp",
        format!("SCHEMA s;\n{declarations}\nEND_SCHEMA;"),
    ))
}

fn schema(declarations: &str) -> Schema {
    try_schema(declarations).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn assert_refused(declarations: &str, message: &str) {
    let error = try_schema(declarations).map(drop).unwrap_err().to_string();
    assert!(error.contains(message), "{error}");
}
