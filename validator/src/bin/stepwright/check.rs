//! `stepwright check`.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::path::{Path, PathBuf};

use clap::Args;
use stepwright::conformance::{self, Checker, Options, Report};
use stepwright_runtime::{Edition, ReadOptions, Store};
use stepwright_schemas::Model;

use crate::arguments::{Format, Reading};
use crate::exit::{Error, Exit};
use crate::output::{print, unreadable};
use crate::text::Harmless;

#[derive(Args)]
pub(crate) struct Arguments {
    /// STEP files, or other files in the same format
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// An EXPRESS long form [default: the file's edition in STEPWRIGHT_SCHEMAS, or else the built-in declarations]
    #[arg(long, value_name = "X.exp", conflicts_with = "edition")]
    schema: Option<PathBuf>,
    /// Check only these rules: `direction.wr1`, `direction`, `structure` or `*_reference`
    #[arg(
        long,
        visible_alias = "only",
        value_name = "NAME",
        value_delimiter = ','
    )]
    rule: Vec<String>,
    /// Leave these rules out
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    skip: Vec<String>,
    /// The steps that one rule may take on one instance
    #[arg(long, default_value_t = Options::default().steps)]
    steps: u64,
    /// List every violation, and whole rules
    #[arg(long)]
    all: bool,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    reading: Reading,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Exit, Error> {
    let mut options = Options::default();
    options.only.clone_from(&arguments.rule);
    options.skip.clone_from(&arguments.skip);
    options.steps = arguments.steps;
    let mut session = Session {
        reading: &arguments.reading,
        options,
        given: arguments
            .schema
            .as_ref()
            .map(Checker::from_path)
            .transpose()?,
        by_edition: HashMap::new(),
    };
    let mut exit = Exit::Good;
    for path in &arguments.files {
        exit = exit.max(match session.check(path) {
            Ok(report) => {
                print(arguments.format, &report, |out| {
                    let text = if arguments.all {
                        format!("{report:#}")
                    } else {
                        report.to_string()
                    };
                    text.lines()
                        .try_for_each(|line| writeln!(out, "{}", Harmless(line)))
                })?;
                report.status.into()
            }
            Err(error) => unreadable(arguments.format, path, error)?,
        });
    }
    Ok(exit)
}

/// Compiles each schema once, however many files need it.
struct Session<'a> {
    reading: &'a Reading,
    options: Options,
    given: Option<Checker>,
    by_edition: HashMap<&'static str, Checker>,
}

impl Session<'_> {
    fn check(&mut self, path: &Path) -> Result<Report, Error> {
        let unreadable = |cause| Error::Open {
            path: path.to_owned(),
            cause,
        };
        // The file need not be of a known edition, so it is not opened as a `Document`.
        let options = ReadOptions::default().with_encoding(self.reading.encoding);
        let store = Store::open_with(path, &options).map_err(|it| unreadable(it.into()))?;
        let mut report = match &self.given {
            Some(checker) => {
                let mut report = checker.check(&store, &self.options)?;
                report.notes.extend(other_schema(&store, &report.schema));
                report
            }
            None => {
                let model: Model = match &self.reading.edition {
                    Some(edition) => Model::from_store_as(store, edition),
                    None => Model::from_store(store),
                }
                .map_err(unreadable)?;
                let checker = match self.by_edition.entry(model.edition().name()) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(entry) => entry.insert(checker_for(model.edition())?),
                };
                let mut report = checker.check(model.store(), &self.options)?;
                report
                    .notes
                    .extend(model.disagreement().map(ToString::to_string));
                report
            }
        };
        report.file = path.display().to_string();
        Ok(report)
    }
}

fn checker_for(edition: &Edition) -> Result<Checker, conformance::Error> {
    let folder = std::env::var_os("STEPWRIGHT_SCHEMAS").filter(|it| !it.is_empty());
    let official = folder
        .map(|folder| Checker::find(folder, edition))
        .transpose()?;
    official
        .flatten()
        .map_or_else(|| Checker::built_in(edition), Ok)
}

fn other_schema(store: &Store, schema: &str) -> Option<String> {
    let declared = store.header().schemas.join(", ");
    let agrees = declared.to_ascii_lowercase().contains(schema);
    (!agrees).then(|| {
        format!("the header declares '{declared}', but the file was checked against {schema}")
    })
}
