//! Generates the entity types: from the built-in modules, or, for each edition whose long form
//! lies in the folder `STEPWRIGHT_SCHEMAS`, from that.

#[allow(unreachable_pub, reason = "the library exports from it")]
#[path = "../src/protocols.rs"]
mod protocols;
mod sources;
mod tags;

use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, fs};

use protocols::{PROTOCOLS, Protocol};
use stepwright_codegen::{Config, Edition, Schema, Source};

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

fn main() -> ExitCode {
    match generate() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn generate() -> Result<()> {
    let mut official = sources::official()?;
    let mut index = Index::default();
    let mut telling = BTreeSet::new();
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    let mut config = Config::new().walker(env::var_os("CARGO_FEATURE_READ_ATTRIBUTES").is_some());
    for protocol in PROTOCOLS {
        let modules = sources::built_in(protocol.name)?;
        index.add(protocol, &modules, official.contains_key(protocol.name))?;
        let sources = modules
            .into_iter()
            .map(|(file, text)| Source::new(file, text));
        let built_in = Schema::from_sources(sources, protocol.name)?;
        telling.extend(built_in.entities().iter().map(|entity| entity.name.clone()));
        config = config.edition(edition(
            protocol,
            official.remove(protocol.name).unwrap_or(built_in),
        ));
        for &group in protocol.groups {
            groups.entry(group).or_default().push(protocol.name);
        }
    }
    for (group, editions) in groups {
        config = config.group(group, editions);
    }
    // Both builds weigh the same evidence, so both read a file as the same edition.
    config.recognise_by(telling).compile("types.rs")?;
    let folder = PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?);
    Ok(fs::write(folder.join("index.rs"), index.into_code())?)
}

fn edition(protocol: &Protocol, schema: Schema) -> Edition {
    Edition::new(protocol.name, schema)
        .title(protocol.title)
        .file_schema(protocol.file_schema)
        .aliases(protocol.aliases)
        .stands_in_for(protocol.stands_in_for)
        .identifiers(protocol.identifiers)
}

/// The code that lists the editions: their built-in text, their origin and their types.
#[derive(Default)]
struct Index {
    rows: String,
    arms: Vec<(&'static str, String)>,
}

impl Index {
    fn add(
        &mut self,
        protocol: &Protocol,
        modules: &[(String, String)],
        official: bool,
    ) -> Result<()> {
        let name = protocol.name;
        writeln!(
            self.rows,
            "Origin {{ edition: {name:?}, official: {official}, modules: &{modules:?} }},"
        )?;
        let (first, rest) = name.split_at(1);
        self.arms.push((name, first.to_ascii_uppercase() + rest));
        Ok(())
    }

    fn into_code(self) -> String {
        let last = self.arms.len() - 1;
        let arms = self.arms.iter().enumerate().map(|(place, (name, scope))| {
            let pattern = if place == last {
                "_".to_owned()
            } else {
                format!("{name:?}")
            };
            format!("{pattern} => {{ type $scope = $crate::editions::{scope}; $body }}\n")
        });
        format!(
            "const ORIGINS: &[Origin] = &[{}];\n\
             #[doc(hidden)]\n#[macro_export]\n\
             macro_rules! __match_edition {{ ($name:expr, $scope:ident, $body:expr) => {{ match $name {{ {} }} }} }}\n",
            self.rows,
            arms.collect::<String>(),
        )
    }
}
