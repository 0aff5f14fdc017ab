//! Whether a file's header names the very schema that it is checked against.

use stepwright_runtime::{Edition, Store};
use stepwright_schemas::Model;

use super::Checker;

fn edition(checker: &Checker) -> Option<&'static Edition> {
    <Model>::editions().find(|it| Some(it.name()) == checker.edition)
}

/// Several versions go by one schema name, and a file may be right for its own.
pub(super) fn other_version(checker: &Checker, store: &Store) -> Option<String> {
    let edition = edition(checker)?;
    let (part, ours) = version(edition.file_schema())?;
    let mut versions = store.header().schemas.iter().filter_map(|it| version(it));
    let declared = versions.find(|it| it.0 == part)?.1;
    (declared != ours).then(|| {
        format!("the header declares version {declared} of the schema; {edition} is version {ours}")
    })
}

/// Whether the header has both the name and the version of the checker's edition.
pub(super) fn declares_exactly(checker: &Checker, store: &Store) -> bool {
    let Some(ours) = edition(checker).map(Edition::file_schema) else {
        return false;
    };
    let is_ours = |declared: &String| {
        name(declared).eq_ignore_ascii_case(name(ours))
            && version(ours).is_none_or(|it| version(declared) == Some(it))
    };
    store.header().schemas.iter().any(is_ours)
}

/// The header's only schema, in lower case, if no edition goes by that name.
pub(super) fn foreign_name(store: &Store) -> Option<String> {
    let [declared] = &store.header().schemas[..] else {
        return None;
    };
    let is_edition =
        <Model>::editions().any(|it| name(it.file_schema()).eq_ignore_ascii_case(name(declared)));
    (!is_edition).then(|| name(declared).to_ascii_lowercase())
}

fn name(file_schema: &str) -> &str {
    file_schema
        .trim_start()
        .split([' ', '{'])
        .next()
        .unwrap_or_default()
}

/// The part and version numbers of an object identifier such as `{ 1 0 10303 214 3 1 1 }`.
fn version(file_schema: &str) -> Option<(u32, u32)> {
    let numbers = file_schema
        .split_once("10303")?
        .1
        .split(|c: char| !c.is_ascii_digit());
    let mut numbers = numbers.filter_map(|it| it.parse().ok());
    numbers.next().zip(numbers.next())
}
