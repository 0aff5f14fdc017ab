//! `stepwright check`.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use clap::Args;
use stepwright::conformance::{self, Checker, Options, Report, SchemaFolder};
use stepwright_runtime::{Disagreement, Edition, ReadOptions, Store};
use stepwright_schemas::Model;

use crate::arguments::Reading;
use crate::batch::Batch;
use crate::exit::{Error, Exit};
use crate::input::Input;
use crate::output::Output;

#[derive(Args)]
#[command(mut_arg("verbose", |arg| arg.visible_alias("all").help("List every violation, and whole rules")))]
pub(crate) struct Arguments {
    #[command(flatten)]
    batch: Batch,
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
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Exit, Error> {
    let mut options = Options::default();
    options.only.clone_from(&arguments.rule);
    options.skip.clone_from(&arguments.skip);
    options.steps = arguments.steps;
    let given = arguments.schema.as_ref().map(Checker::from_path);
    let folder =
        std::env::var_os("STEPWRIGHT_SCHEMAS").filter(|it| !it.is_empty() && given.is_none());
    let session = Session {
        reading: &arguments.reading,
        options,
        given: given.transpose()?.map(Arc::new),
        folder: folder.map(SchemaFolder::open).transpose()?,
        built_in: Mutex::default(),
    };
    arguments
        .batch
        .run(&arguments.output, |input| session.check(input))
}

/// Compiles each schema once, however many files need it.
struct Session<'a> {
    reading: &'a Reading,
    options: Options,
    given: Option<Arc<Checker>>,
    folder: Option<SchemaFolder>,
    built_in: Mutex<HashMap<&'static str, Arc<Checker>>>,
}

impl Session<'_> {
    fn check(&self, input: &Input) -> Result<Report, Error> {
        let path = input.path();
        let unreadable = |cause| Error::Open {
            path: path.to_owned(),
            cause,
        };
        // The file need not be of a known edition, so it is not opened as a `Document`.
        let options = ReadOptions::default().with_encoding(self.reading.encoding);
        let store = input.read(|bytes| Ok(Store::read(bytes, &options)?))?;
        let mut report = match self.named(&store)? {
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
                self.check_as_edition(&model)?
            }
        };
        report.file = path.display().to_string();
        Ok(report)
    }

    /// The schema that the user named, or that the header names and is no known edition.
    fn named(&self, store: &Store) -> Result<Option<Arc<Checker>>, conformance::Error> {
        match &self.folder {
            Some(folder) if self.reading.edition.is_none() => folder.named_by(store),
            _ => Ok(self.given.clone()),
        }
    }

    fn check_as_edition(&self, model: &Model) -> Result<Report, conformance::Error> {
        let (edition, disagreement) = match model.disagreement() {
            // Content may point to a later edition, but a file answers to the protocol that it declares.
            Some(Disagreement::Content {
                declared, chosen, ..
            }) if protocol(declared) != protocol(chosen) => (*declared, None),
            disagreement => (model.edition(), disagreement),
        };
        // The rules of an edition that only stands in for the file's own would accuse a sound file.
        let stands_in = matches!(disagreement, Some(Disagreement::Nearest { .. }));
        let folder = self.folder.as_ref().filter(|_| !stands_in);
        let official = folder.map(|it| it.edition(edition)).transpose()?.flatten();
        let checker = official.map_or_else(|| self.built_in(edition), Ok)?;
        let mut report = checker.check(model.store(), &self.options)?;
        report.notes.extend(disagreement.map(ToString::to_string));
        Ok(report)
    }

    fn built_in(&self, edition: &Edition) -> Result<Arc<Checker>, conformance::Error> {
        let mut known = self.built_in.lock().unwrap_or_else(PoisonError::into_inner);
        Ok(Arc::clone(match known.entry(edition.name()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(entry) => entry.insert(Arc::new(Checker::built_in(edition)?)),
        }))
    }
}

fn protocol(edition: &Edition) -> Option<&str> {
    edition.file_schema().split(' ').next()
}

fn other_schema(store: &Store, schema: &str) -> Option<String> {
    let declared = store.header().schemas.join(", ");
    let agrees = declared.to_ascii_lowercase().contains(schema);
    (!agrees).then(|| {
        format!("the header declares '{declared}', but the file was checked against {schema}")
    })
}
