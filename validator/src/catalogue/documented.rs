//! Holds `docs/properties.md` against the catalogue.

use super::{PROPERTIES, Property};

/// All of a row's line in the document but its last column, which is prose.
fn facts(row: &Property) -> String {
    let levels: Vec<_> = row.levels.iter().map(ToString::to_string).collect();
    let items = [row.item]
        .into_iter()
        .filter(|&item| item != row.name)
        .chain(row.aliases.iter().copied());
    let holders = row.representations.iter().map(|name| format!("*{name}*"));
    let names: Vec<_> = items.map(str::to_owned).chain(holders).collect();
    let (practice, levels, names) = (row.practice.name(), levels.join(", "), names.join("; "));
    format!(
        "| {practice} {} | {levels} | {} | **{}** | {names} | ",
        row.clause, row.vp_level, row.name
    )
}

#[test]
fn the_document_lists_every_row() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/properties.md");
    let document = std::fs::read_to_string(path).unwrap();
    let mut lines = document
        .lines()
        .filter(|line| line.starts_with('|') && line.contains("**"));
    for wanted in PROPERTIES.iter().map(facts) {
        let line = lines.next().unwrap_or_default();
        assert!(line.starts_with(&wanted), "wanted {wanted}\n found {line}");
    }
    assert_eq!(lines.next(), None);
}
