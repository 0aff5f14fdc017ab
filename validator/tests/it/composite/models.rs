//! Generated models against the values that closed forms and quadrature give for them.

use std::path::{Path, PathBuf};

use serde_json::Value;
use stepwright::Document;

/// Two of the models serve as the project's examples.
pub(crate) fn model(name: &str) -> PathBuf {
    let folders = ["tests/models", "../examples"]
        .map(|folder| Path::new(env!("CARGO_MANIFEST_DIR")).join(folder));
    folders
        .into_iter()
        .map(|folder| folder.join(format!("{name}.stp")))
        .find(|path| path.exists())
        .unwrap()
}

fn is_close(found: &Value, wanted: &Value) -> bool {
    match (found, wanted) {
        (Value::Number(found), Value::Number(wanted)) => {
            let (found, wanted) = (found.as_f64().unwrap(), wanted.as_f64().unwrap());
            (found - wanted).abs() <= 1e-6 * wanted.abs().max(100.0)
        }
        (Value::Array(found), Value::Array(wanted)) => {
            found.len() == wanted.len() && found.iter().zip(wanted).all(|(a, b)| is_close(a, b))
        }
        _ => found == wanted,
    }
}

fn assert_as_expected(model: &Path, expected: &Path) {
    let report = stepwright::validate(&Document::open(model).unwrap(), &Default::default());
    let expected = std::fs::read_to_string(expected).unwrap();
    assert_eq!(
        report.checks.len(),
        expected.lines().count(),
        "{}",
        model.display()
    );
    for wanted in expected
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap())
    {
        let found = serde_json::to_value(
            report
                .checks
                .iter()
                .find(|check| wanted["item"] == check.item),
        )
        .unwrap();
        let same = |field: &str| is_close(&found[field], &wanted[field]);
        let agrees = ["level", "subject", "property", "stored", "computed"]
            .into_iter()
            .all(same);
        assert!(
            agrees && (wanted["status"] == "either" || same("status")),
            "{}:\nwanted {wanted}\nfound {found}",
            model.display()
        );
    }
}

#[test]
fn every_model_gives_its_expected_results() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/models");
    let mut models = 0;
    for path in folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        if let Some(name) = path
            .file_name()
            .unwrap()
            .to_str()
            .unwrap()
            .strip_suffix(".expected.jsonl")
        {
            assert_as_expected(&model(name), &path);
            models += 1;
        }
    }
    assert_eq!(models, 15);
}

#[test]
#[ignore = "needs STEPWRIGHT_TESTDATA"]
fn plies_on_a_catia_shell_give_their_expected_results() {
    let folder =
        PathBuf::from(std::env::var_os("STEPWRIGHT_TESTDATA").expect("STEPWRIGHT_TESTDATA is set"))
            .join("composite");
    assert_as_expected(
        &folder.join("catia-tool.stp"),
        &folder.join("catia-tool.expected.jsonl"),
    );
}
