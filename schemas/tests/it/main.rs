//! Tests of the built-in modules and of the script that fetches the official schemas.

#![allow(clippy::unwrap_used, clippy::expect_used)]

#[cfg(feature = "read-attributes")]
mod corpus;
#[cfg(unix)]
mod fetch;
mod parity;

use std::collections::BTreeMap;
use std::path::Path;
use std::{env, fs};

use stepwright_schemas::edition_of_long_form;

/// The official long forms in the test data, by edition.
fn official_texts() -> BTreeMap<&'static str, String> {
    let data = env::var_os("STEPWRIGHT_TESTDATA").expect("STEPWRIGHT_TESTDATA is not set");
    let files = fs::read_dir(Path::new(&data).join("schemas")).unwrap();
    files
        .map(|file| file.unwrap().path())
        .filter(|path| path.extension().is_some_and(|it| it == "exp"))
        .map(|path| fs::read_to_string(path).unwrap())
        .map(|text| (edition_of_long_form(&text).unwrap(), text))
        .collect()
}
