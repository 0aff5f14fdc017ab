//! Geometric, assembly and material properties, on models that the tests write.

mod assemblies;
mod bodies;
mod clouds;
mod corpus;
mod curves;
mod explanations;
mod external;
mod materials;
mod parts;
pub(crate) mod step;
mod surfaces;

use stepwright::report::{Check, MeasuredSubject, Measurement, Status, Validation, Value};

use step::Id;

/// The check of a stored item.
#[track_caller]
fn check(report: &Validation, item: Id) -> &Check {
    let found = report.checks.iter().find(|check| check.item == item.0);
    found.unwrap_or_else(|| panic!("{item} was not checked: {report:#?}"))
}

#[track_caller]
fn assert_all_pass(report: &Validation, count: usize) {
    let others: Vec<_> = report
        .checks
        .iter()
        .filter(|check| check.status != Status::Pass)
        .collect();
    assert!(others.is_empty(), "{others:#?}");
    assert_eq!(report.checks.len(), count);
}

/// The check has the status, and its reason has the words.
#[track_caller]
fn assert_verdict(report: &Validation, item: Id, status: Status, words: &str) {
    let check = check(report, item);
    assert_eq!(check.status, status, "{check:#?}");
    assert!(
        check.reason.as_deref().unwrap_or_default().contains(words),
        "{check:#?}"
    );
}

#[track_caller]
fn subject<'a>(report: &'a Measurement, name: &str) -> &'a MeasuredSubject {
    let found = report.subjects.iter().find(|subject| subject.name == name);
    found.unwrap_or_else(|| panic!("no '{name}' in {report:#?}"))
}

/// A computed value, or why there is none.
#[track_caller]
fn property<'a>(subject: &'a MeasuredSubject, name: &str) -> Result<&'a Value, &'a str> {
    let found = subject
        .properties
        .iter()
        .find(|property| property.property == name);
    let found = found.unwrap_or_else(|| panic!("no '{name}' in {subject:#?}"));
    found
        .value
        .as_ref()
        .ok_or(found.reason.as_deref().unwrap_or_default())
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!(
        (found - expected).abs() <= 1e-8 * expected.abs().max(1.0),
        "{found} is not {expected}"
    );
}

#[track_caller]
fn assert_near(found: [f64; 3], expected: [f64; 3]) {
    let is_near = found
        .iter()
        .zip(expected)
        .all(|(found, expected)| (found - expected).abs() < 1e-6);
    assert!(is_near, "{found:?} is not {expected:?}");
}

#[track_caller]
fn assert_measures(subject: &MeasuredSubject, names: [&str; 2], amount: f64, centroid: [f64; 3]) {
    match names.map(|name| property(subject, name)) {
        [Ok(&Value::Number(number)), Ok(&Value::Point(point))] => {
            assert_close(number, amount);
            assert_near(point, centroid);
        }
        other => panic!("{other:?}"),
    }
}
