//! The text of `compare`.

use std::cmp::Reverse;
use std::io::{self, Write};

use stepwright::report::{Change, Comparison, Difference, Status, Value};

use super::{Harmless, coloured, counted, deviation, quantity};

pub(crate) fn write(out: &mut dyn Write, report: &Comparison) -> io::Result<()> {
    let word = match report.status {
        Status::Pass => "SAME",
        Status::Warn => "WARN",
        Status::Unchecked => "UNCHECKED",
        Status::Fail => "DIFFERENT",
    };
    let (first, second) = (Harmless(&report.first.file), Harmless(&report.second.file));
    writeln!(
        out,
        "{} {first} and {second}: {}",
        coloured(word, report.status),
        tally(report)
    )?;

    let mut differences: Vec<_> = report.differences.iter().collect();
    differences.sort_by_key(|difference| Reverse(difference.status));
    for run in differences.chunk_by(|a, b| a.part == b.part) {
        writeln!(out, "\n  in '{}':", Harmless(&run[0].part))?;
        run.iter()
            .try_for_each(|difference| write_difference(out, difference))?;
    }
    if !differences.is_empty() {
        writeln!(out)?;
    }
    let (values, things) = (
        counted(report.compared, "value", "values"),
        counted(report.matched, "thing", "things"),
    );
    writeln!(
        out,
        "  {values} of {things} compared, {} thresholds",
        Harmless(&report.thresholds)
    )?;
    for source in [&report.first, &report.second] {
        for note in &source.notes {
            writeln!(
                out,
                "  note: {}: {}",
                Harmless(&source.file),
                Harmless(note)
            )?;
        }
    }
    Ok(())
}

pub(crate) fn tally(report: &Comparison) -> String {
    let unchecked = report
        .differences
        .iter()
        .filter(|difference| difference.change == Change::Unchecked)
        .count();
    let differences = counted(
        report.differences.len() - unchecked,
        "difference",
        "differences",
    );
    match unchecked {
        0 if report.differences.is_empty() && report.compared == 0 => {
            "nothing to compare".to_owned()
        }
        0 if report.differences.is_empty() => "no differences".to_owned(),
        0 => differences,
        _ => format!("{differences}, {unchecked} unchecked"),
    }
}

fn write_difference(out: &mut dyn Write, difference: &Difference) -> io::Result<()> {
    let change = coloured(&format!("{:<9}", difference.change), difference.status);
    write!(
        out,
        "    {change} {} '{}'",
        difference.level,
        Harmless(&difference.subject)
    )?;
    let ids: Vec<_> = [difference.first_id, difference.second_id]
        .iter()
        .flatten()
        .map(|id| format!("#{id}"))
        .collect();
    write!(out, " ({})", ids.join(", "))?;
    if let Some(aspect) = &difference.aspect {
        write!(out, ": {}", Harmless(aspect))?;
    }
    let show = |value: &Value| {
        let is_direction = difference.unit == Some("deg") && matches!(value, Value::Point(_));
        quantity(value, difference.unit.filter(|_| !is_direction))
    };
    match (&difference.first, &difference.second, &difference.reason) {
        (_, _, Some(reason)) => write!(out, ": {}", Harmless(reason))?,
        (Some(first), Some(second), _) => write!(out, " {} -> {}", show(first), show(second))?,
        (Some(only), None, _) | (None, Some(only), _) => write!(out, " {}", show(only))?,
        (None, None, _) => {}
    }
    if let Some((by, limit)) = difference
        .deviation
        .zip(difference.limit)
        .filter(|_| difference.relative || difference.unit.is_some())
    {
        let show = |number| deviation(number, difference.relative, difference.unit);
        write!(out, ", by {} (limit {})", show(by), show(limit))?;
    }
    writeln!(out)
}
