//! Checks a file against the structure and the rules of any EXPRESS schema.
//!
//! ```
//! use stepwright::conformance::{Checker, Options, Source};
//! use stepwright_runtime::Store;
//!
//! let checker = Checker::from_source(Source::new(
//!     "holes.exp",
//!     "SCHEMA holes; ENTITY hole; radius : REAL; WHERE positive : radius > 0; END_ENTITY; END_SCHEMA;",
//! ))?;
//! let store = Store::from_bytes(
//!     b"ISO-10303-21; HEADER; FILE_SCHEMA(('HOLES')); ENDSEC;
//!       DATA; #1 = HOLE(2.); #2 = HOLE(-1.); ENDSEC; END-ISO-10303-21;",
//! )?;
//! let report = checker.check(&store, &Options::default())?;
//! let violation = &report.violations[0];
//! assert_eq!((violation.instance, violation.rule.as_str()), (Some(2), "hole.positive"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! `compile` turns the schema into a `program` once. For each file, `load` binds the records to
//! it, and `checks` puts its rules to the interpreter in `eval`.

mod checks;
mod class;
mod combination;
mod compile;
mod errata;
mod eval;
mod folder;
mod header;
mod load;
mod options;
mod population;
mod program;
mod report;
mod structure;
mod symbols;
mod text;
mod value;

use std::path::{Path, PathBuf};

pub use stepwright_codegen::{Schema, Source};
use stepwright_runtime::{Edition, Store};

pub use folder::SchemaFolder;
pub use options::Options;
use program::Program;
pub use report::{Operand, Report, Unevaluated, Violation};

/// A check could not be set up.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The schema could not be read.
    #[error(transparent)]
    Schema(#[from] stepwright_codegen::Error),
    /// A folder of schemas could not be listed.
    #[error("cannot list the schemas in {}: {cause}", folder.display())]
    Folder {
        /// The folder.
        folder: PathBuf,
        /// What the system reported.
        cause: std::io::Error,
    },
    /// A pattern that chooses rules matches none.
    #[error("no rule of the schema is named `{0}`")]
    UnknownRule(String),
    /// The system would not start the thread that evaluates rules.
    #[error("cannot start a thread: {0}")]
    Thread(std::io::Error),
}

/// A schema made ready to check any number of files, from any thread.
pub struct Checker {
    schema: Schema,
    program: Program,
    /// The edition whose official or built-in text this is.
    edition: Option<&'static str>,
    /// Whether the schema is only a subset of the edition, without its rules.
    partial: bool,
}

impl Checker {
    /// Compiles a resolved schema. An error in a rule shows only when a file reaches it.
    pub fn new(schema: Schema) -> Result<Self, Error> {
        let source = schema.entities().first().map(|it| schema.source(it.scope));
        let edition = source.and_then(|it| stepwright_schemas::edition_of_long_form(it.text()));
        let program = on_large_stack(|| compile::compile(&schema))?;
        Ok(Self {
            schema,
            program,
            edition,
            partial: false,
        })
    }

    /// Parses, resolves and compiles a long form.
    pub fn from_source(source: Source) -> Result<Self, Error> {
        Self::new(Schema::from_source(source)?)
    }

    /// Reads, parses, resolves and compiles a long form.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::new(Schema::from_path(path)?)
    }

    /// The built-in declarations of the edition. They cover some of its entities and none of its rules.
    pub fn built_in(edition: &Edition) -> Result<Self, Error> {
        let modules = stepwright_schemas::builtin_modules(edition.name()).unwrap_or_default();
        let sources = modules.iter().map(|&(name, text)| Source::new(name, text));
        let checker = Self::new(Schema::from_sources(sources, edition.name())?)?;
        Ok(Self {
            edition: Some(edition.name()),
            partial: true,
            ..checker
        })
    }

    /// The name of everything that can be violated.
    pub fn rules(&self) -> impl Iterator<Item = &str> {
        self.program.rules.iter().map(|it| it.name.as_str())
    }

    /// Checks every instance of a file. The report's `file` is left for the caller to fill in.
    pub fn check(&self, store: &Store, options: &Options) -> Result<Report, Error> {
        if let Some(pattern) = options.unmatched(self).filter(|_| !self.partial) {
            return Err(Error::UnknownRule(pattern.to_owned()));
        }
        let mut report = on_large_stack(|| checks::run(self, store, options))?;
        report.notes.extend(header::other_version(self, store));
        report.notes.extend(options.selection(self));
        report.notes.extend(crate::document::reading_notes(store));
        if self.partial {
            report.notes.push(RULES_NOT_CHECKED.to_owned());
        }
        report.status = report.verdict();
        Ok(report)
    }
}

const RULES_NOT_CHECKED: &str = "rules were not checked, only the structure of the entities that are built in; \
    give the long form with --schema, or set STEPWRIGHT_SCHEMAS to a folder that holds it";

/// Rules recurse as deep as a file's references go, which needs more stack than callers have.
fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Error> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(eval::STACK_BYTES);
        let handle = thread.spawn_scoped(scope, work).map_err(Error::Thread)?;
        Ok(handle
            .join()
            .unwrap_or_else(|it| std::panic::resume_unwind(it)))
    })
}
