//! Runs the tool as a user would.

#![allow(clippy::unwrap_used, clippy::expect_used)]

mod bad_input;
mod conformance;
mod corpus;
mod sample;
mod solids;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use serde_json::Value;
use tempfile::TempDir;

/// The four inputs of an import.
#[derive(Clone)]
struct Inputs {
    analysis: String,
    sensors: String,
    tests: String,
    readings: String,
}

/// A scratch folder with the inputs, and the output if the import made one.
struct Import {
    folder: TempDir,
    outcome: Outcome,
}

struct Outcome {
    status: i32,
    out: String,
    errors: String,
}

impl Inputs {
    fn sample() -> Self {
        Self {
            analysis: include_str!("../../sample/strip.stp").into(),
            sensors: include_str!("../../sample/sensors.csv").into(),
            tests: include_str!("../../sample/tests.csv").into(),
            readings: include_str!("../../sample/readings.csv").into(),
        }
    }

    /// One sensor for each row of `quantity,element,face,x,y,z,dx,dy,dz`, all read in one test.
    fn probing(analysis: String, load_case: &str, probes: &[String]) -> Self {
        let mut sensors = "sensor,quantity,element,face,x,y,z,dx,dy,dz\n".to_owned();
        let mut tests = "test,load case,channel,sensor\n".to_owned();
        let (mut headings, mut values) = ("test".to_owned(), "t".to_owned());
        for (number, probe) in probes.iter().enumerate() {
            sensors += &format!("s{number},{probe}\n");
            tests += &format!("t,{load_case},c{number},s{number}\n");
            headings += &format!(",c{number}");
            values += ",1";
        }
        Self {
            analysis,
            sensors,
            tests,
            readings: format!("{headings}\n{values}\n"),
        }
    }

    fn import(&self) -> Import {
        self.import_saved_as(|text| text.into())
    }

    fn import_saved_as(&self, save: impl Fn(&str) -> Vec<u8>) -> Import {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("analysis.stp"), &self.analysis).unwrap();
        for (name, text) in [
            ("sensors", &self.sensors),
            ("tests", &self.tests),
            ("readings", &self.readings),
        ] {
            fs::write(folder.path().join(format!("{name}.csv")), save(text)).unwrap();
        }
        let outcome = run(
            folder.path(),
            &format!("import analysis.stp {CSV_OPTIONS} -o out.stp"),
        );
        Import { folder, outcome }
    }
}

const CSV_OPTIONS: &str = "--sensors sensors.csv --tests tests.csv --readings readings.csv";

impl Import {
    fn output(&self) -> PathBuf {
        self.folder.path().join("out.stp")
    }

    fn then(&self, arguments: &str) -> Outcome {
        assert_eq!(self.outcome.status, 0, "{}", self.outcome.errors);
        run(self.folder.path(), arguments)
    }

    fn inspection(&self) -> Value {
        self.then("inspect out.stp --format json").json()
    }

    fn correlations(&self) -> Vec<Value> {
        let report = self.then("correlate out.stp --format json").json();
        report["correlations"].as_array().unwrap().clone()
    }
}

impl Outcome {
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).expect(&self.errors)
    }
}

fn run(folder: &Path, arguments: &str) -> Outcome {
    let mut command = Command::new(env!("CARGO_BIN_EXE_stepwright-structural-test"));
    let output = command
        .current_dir(folder)
        .args(arguments.split(' '))
        .output()
        .unwrap();
    Outcome {
        status: output.status.code().unwrap(),
        out: String::from_utf8(output.stdout).unwrap(),
        errors: String::from_utf8(output.stderr).unwrap(),
    }
}

#[track_caller]
fn assert_near(row: &Value, field: &str, expected: f64, tolerance: f64) {
    let is_near = row[field]
        .as_f64()
        .is_some_and(|found| (found - expected).abs() <= tolerance);
    assert!(is_near, "{field} should be {expected} in {row}");
}

#[track_caller]
fn assert_missing(row: &Value, reason: &str) {
    let is_given = row["missing"]
        .as_str()
        .is_some_and(|it| it.contains(reason));
    assert!(
        is_given && row["analysis"].is_null() && row["deviation"].is_null(),
        "{reason}: {row}"
    );
}

/// Replaces text that must be there.
#[track_caller]
fn edit(text: &mut String, old: &str, new: &str) {
    assert!(text.contains(old), "{old}");
    *text = text.replace(old, new);
}

fn test_data() -> PathBuf {
    env::var_os("STEPWRIGHT_TESTDATA")
        .expect("STEPWRIGHT_TESTDATA is not set")
        .into()
}

fn cells(numbers: [f64; 3]) -> String {
    numbers.map(|it| format!("{it:e}")).join(",")
}

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
