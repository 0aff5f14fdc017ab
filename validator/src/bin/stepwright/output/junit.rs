//! JUnit XML: a suite for each file, and a case for each row that has a status.

use std::collections::HashMap;
use std::io::{self, Write};

use stepwright::report::Status;

use super::markup::Escaped;
use super::sink::{PageFormat, Section};
use super::verdict::{Tally, Verdict};
use crate::page::{Row, Table};

pub(super) struct Junit;

struct Case {
    name: String,
    verdict: Verdict,
    message: String,
}

impl Junit {
    pub(super) fn start(out: &mut dyn Write, command: &str) -> io::Result<Self> {
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(out, r#"<testsuites name="stepwright {command}">"#)?;
        Ok(Self)
    }
}

impl PageFormat for Junit {
    fn add(&mut self, out: &mut dyn Write, section: &Section<'_>) -> io::Result<()> {
        let cases = cases(section);
        let count = |wanted| {
            cases
                .iter()
                .filter(|case| element(case.verdict) == Some(wanted))
                .count()
        };
        let title = section.title();
        let (title, tests) = (Escaped(&title), cases.len());
        let [failures, errors, skipped] = ["failure", "error", "skipped"].map(count);
        writeln!(
            out,
            r#"  <testsuite name="{title}" tests="{tests}" failures="{failures}" errors="{errors}" skipped="{skipped}">"#
        )?;
        writeln!(out, "    <properties>")?;
        for (name, value) in section.facts() {
            writeln!(
                out,
                r#"      <property name="{name}" value="{}"/>"#,
                Escaped(&value)
            )?;
        }
        writeln!(out, "    </properties>")?;
        for Case {
            name,
            verdict,
            message,
        } in &cases
        {
            write!(
                out,
                r#"    <testcase classname="{title}" name="{}""#,
                Escaped(name)
            )?;
            let message = Escaped(message);
            match element(*verdict) {
                None => writeln!(out, "/>")?,
                Some(tag) => writeln!(
                    out,
                    r#"><{tag} message="{verdict}: {message}">{message}</{tag}></testcase>"#
                )?,
            }
        }
        writeln!(out, "  </testsuite>")
    }

    fn finish(&mut self, out: &mut dyn Write, _: &Tally) -> io::Result<()> {
        writeln!(out, "</testsuites>")
    }
}

/// JUnit has no warnings. What did not pass must not look as if it had, so it counts as skipped.
fn element(verdict: Verdict) -> Option<&'static str> {
    match verdict {
        Verdict::Read | Verdict::Judged(Status::Pass) => None,
        Verdict::Judged(Status::Warn | Status::Unchecked) => Some("skipped"),
        Verdict::Judged(Status::Fail) => Some("failure"),
        Verdict::Unreadable => Some("error"),
    }
}

fn cases(section: &Section<'_>) -> Vec<Case> {
    let tables = section.page.tables.iter();
    let mut cases: Vec<_> = tables
        .flat_map(|table| table.rows.iter().filter_map(|row| case(table, row)))
        .collect();
    if cases.iter().all(|case| case.verdict < section.verdict) {
        cases.push(Case {
            name: "the file as a whole".to_owned(),
            verdict: section.verdict,
            message: section.page.summary.clone(),
        });
    }
    // Pipelines keep only one of several cases with the same name.
    let mut seen = HashMap::new();
    for case in &mut cases {
        let count = seen.entry(case.name.clone()).or_insert(0);
        *count += 1;
        if *count > 1 {
            case.name = format!("{} ({count})", case.name);
        }
    }
    cases
}

fn case(table: &Table, row: &Row) -> Option<Case> {
    let (status, name) = row.finding.clone()?;
    Some(Case {
        name,
        verdict: Verdict::Judged(status),
        message: table.describe(row),
    })
}
