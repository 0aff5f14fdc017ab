//! `stepwright check`, on small schemas of our own and on the official ones.

mod cli;
mod language;
mod official;
mod rules;
mod structure;

use stepwright::conformance::{Checker, Options, Report, Source};
use stepwright_runtime::Store;

fn exchange_file(schema: &str, data: &str) -> String {
    format!(
        "ISO-10303-21; HEADER; FILE_SCHEMA(('{schema}')); ENDSEC; DATA;\n{data}\nENDSEC; END-ISO-10303-21;"
    )
}

fn checker(declarations: &str) -> Checker {
    let source = Source::new("s.exp", format!("SCHEMA s; {declarations} END_SCHEMA;"));
    Checker::from_source(source).unwrap_or_else(|error| panic!("{error}"))
}

fn check_with(declarations: &str, data: &str, options: &Options) -> Report {
    let store = Store::from_bytes(exchange_file("S", data).as_bytes()).unwrap();
    checker(declarations).check(&store, options).unwrap()
}

fn check(declarations: &str, data: &str) -> Report {
    check_with(declarations, data, &Options::default())
}

/// Each violation as `#id rule`, then each unevaluated rule as `? rule`.
fn findings(report: &Report) -> Vec<String> {
    let violations = report.violations.iter().map(|it| match it.instance {
        Some(id) => format!("#{id} {}", it.rule),
        None => it.rule.clone(),
    });
    violations
        .chain(report.unevaluated.iter().map(|it| format!("? {}", it.rule)))
        .collect()
}

#[track_caller]
fn assert_finds(declarations: &str, data: &str, expected: &[&str]) {
    let report = check(declarations, data);
    assert_eq!(findings(&report), expected, "{data}\n{report}");
}
