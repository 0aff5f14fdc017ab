//! Real exports, against reference values.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use stepwright::{Document, ValidateOptions};

type Row = BTreeMap<String, String>;

fn corpus() -> PathBuf {
    Path::new(&std::env::var_os("STEPWRIGHT_TESTDATA").expect("STEPWRIGHT_TESTDATA is not set"))
        .join("corpus")
}

/// The rows of a table, by file.
fn table(name: &str) -> BTreeMap<String, Vec<Row>> {
    let text = std::fs::read_to_string(corpus().join(name)).unwrap();
    let mut lines = text.lines().map(|line| line.split('\t').map(str::to_owned));
    let columns: Vec<_> = lines.next().unwrap().collect();
    let mut files = BTreeMap::<_, Vec<_>>::new();
    for cells in lines {
        let row: Row = columns.iter().cloned().zip(cells).collect();
        files.entry(row["file"].clone()).or_default().push(row);
    }
    files
}

/// The words that each cause of a reference failure should come with.
const CAUSES: [(&str, &str); 4] = [
    ("zeros", "placeholder"),
    ("garbage", "placeholder"),
    ("density-weighted", "density"),
    ("in the parent", "parent"),
];

#[test]
#[ignore = "needs the corpus in STEPWRIGHT_TESTDATA"]
fn stored_properties_get_the_reference_verdicts() {
    let (mut judged, mut misses) = (0, Vec::new());
    for (file, rows) in table("stored.tsv") {
        let report = stepwright::validate(
            &Document::open(corpus().join(&file)).unwrap(),
            &ValidateOptions::default(),
        );
        for row in rows.iter().filter(|row| row["verdict"] != "unsure") {
            judged += 1;
            let check = report
                .checks
                .iter()
                .find(|check| check.item.to_string() == row["item"]);
            let cause = CAUSES
                .iter()
                .find(|(why, _)| row["why"].contains(why))
                .map_or("", |cause| cause.1);
            let is_right = check.is_some_and(|check| {
                check.status.to_string() == row["verdict"]
                    && check.reason.as_deref().unwrap_or_default().contains(cause)
            });
            if !is_right {
                misses.push(format!(
                    "{file} #{}: expected {} {cause}, found {check:?}",
                    row["item"], row["verdict"]
                ));
            }
        }
    }
    assert!(judged > 1000, "only {judged} references");
    assert!(misses.is_empty(), "{}", misses.join("\n"));
}

#[test]
#[ignore = "needs the corpus in STEPWRIGHT_TESTDATA"]
fn solids_have_the_reference_values() {
    const TOLERANCE: f64 = 5e-4;
    let (mut judged, mut misses) = (0, Vec::new());
    for (file, rows) in table("solids.tsv") {
        let report = stepwright::measure(&Document::open(corpus().join(&file)).unwrap());
        for row in rows.iter().filter(|row| row["trusted"] == "yes") {
            judged += 1;
            let reference = |column: &str| row[column].parse::<f64>().unwrap();
            let solid = report
                .solids
                .iter()
                .find(|solid| solid.id.to_string() == row["id"]);
            let deviation = solid.and_then(|solid| {
                let [x, y, z] = solid.centroid?;
                let distance = (x - reference("cx"))
                    .hypot(y - reference("cy"))
                    .hypot(z - reference("cz"));
                Some([
                    solid.volume? / reference("volume") - 1.0,
                    solid.area? / reference("area") - 1.0,
                    distance / reference("size"),
                ])
            });
            if !deviation.is_some_and(|shares| shares.iter().all(|share| share.abs() <= TOLERANCE))
            {
                misses.push(format!("{file} #{}: {deviation:?} {solid:?}", row["id"]));
            }
        }
    }
    assert!(judged > 200, "only {judged} references");
    assert!(misses.len() * 100 <= judged, "{}", misses.join("\n"));
}
