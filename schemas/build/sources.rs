//! Finds the EXPRESS text of each edition.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fs, thread};

use stepwright_codegen::{Schema, Source};

use crate::protocols::edition_of_long_form;
use crate::{Result, tags};

/// The built-in modules as one edition has them, by file name, and a root schema that uses them all.
pub(crate) fn built_in(edition: &str) -> Result<Vec<(String, String)>> {
    let mut modules = Vec::new();
    let mut root = format!("SCHEMA {edition};\n");
    for path in express_files(Path::new("express"))? {
        let file = path.to_string_lossy().replace('\\', "/");
        let text = tags::select_lines(&fs::read_to_string(&path)?, edition);
        let text = text.map_err(|problem| format!("{file}:{problem}"))?;
        root += &format!(
            "USE FROM {};\n",
            path.file_stem().unwrap_or_default().display()
        );
        modules.push((file, text));
    }
    modules.push((format!("{edition}.exp"), root + "END_SCHEMA;\n"));
    Ok(modules)
}

/// The official long forms in `STEPWRIGHT_SCHEMAS`, by edition.
pub(crate) fn official() -> Result<BTreeMap<&'static str, Schema>> {
    println!("cargo::rerun-if-env-changed=STEPWRIGHT_SCHEMAS");
    let Some(folder) = env::var_os("STEPWRIGHT_SCHEMAS").filter(|folder| !folder.is_empty()) else {
        return Ok(BTreeMap::new());
    };
    let folder = PathBuf::from(folder);
    if folder.is_relative() {
        // Cargo runs this script in the package's folder, and does not say where it was started.
        return Err(format!(
            "STEPWRIGHT_SCHEMAS must be an absolute path, not {}",
            folder.display()
        )
        .into());
    }
    let mut sources = BTreeMap::new();
    for path in express_files(&folder)? {
        let source = Source::from_path(&path)?;
        match edition_of_long_form(source.text()) {
            Some(edition) => drop(sources.insert(edition, source)),
            None => println!(
                "cargo::warning={} is none of the editions in src/protocols.rs, and is left out",
                path.display()
            ),
        }
    }
    if sources.is_empty() {
        return Err(format!(
            "STEPWRIGHT_SCHEMAS: {} holds no supported long form",
            folder.display()
        )
        .into());
    }
    let parse = |(edition, source)| (edition, thread::spawn(|| Schema::from_source(source)));
    let parsing: Vec<_> = sources.into_iter().map(parse).collect();
    parsing
        .into_iter()
        .map(|(edition, parser)| Ok((edition, parser.join().map_err(|_| "the parser panicked")??)))
        .collect()
}

/// Sorted, so that the output does not depend on the file system.
fn express_files(folder: &Path) -> Result<Vec<PathBuf>> {
    println!("cargo::rerun-if-changed={}", folder.display());
    let entries = fs::read_dir(folder)
        .map_err(|error| format!("cannot read {}: {error}", folder.display()))?;
    let mut files = Vec::new();
    for entry in entries {
        let path = entry?.path();
        if path
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("exp"))
        {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}
