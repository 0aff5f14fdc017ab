//! The text of `validate`: the verdict, then the failures, then the rest.

use std::cmp::Reverse;
use std::io::{self, Write};

use stepwright::report::{Check, Level, Status, Summary, Validation};

use super::{Harmless, coloured, counted, deviation, quantity, write_notes};

pub(crate) fn write(out: &mut dyn Write, report: &Validation, verbose: bool) -> io::Result<()> {
    let verdict = coloured(&report.status.to_string().to_uppercase(), report.status);
    writeln!(
        out,
        "{verdict} {}: {}",
        Harmless(&report.source.file),
        tally(report)
    )?;

    let mut shown: Vec<_> = report
        .checks
        .iter()
        .filter(|check| verbose || check.status != Status::Pass)
        .collect();
    shown.sort_by_key(|check| Reverse(check.status));
    for check in &shown {
        writeln!(out)?;
        write_check(out, check)?;
    }
    if !shown.is_empty() {
        writeln!(out)?;
    }

    let (edition, thresholds) = (&report.source.edition_title, Harmless(&report.thresholds));
    writeln!(
        out,
        "  {edition}, {thresholds} thresholds, level {}",
        report.vp_level
    )?;
    if report.above_level > 0 {
        writeln!(
            out,
            "  left out: {} of a higher level",
            counted(report.above_level, "property", "properties")
        )?;
    }
    for (family, &count) in &report.out_of_scope {
        writeln!(
            out,
            "  out of scope: {} of '{}'",
            counted(count, "item", "items"),
            Harmless(family)
        )?;
    }
    write_notes(out, &report.source)
}

pub(crate) fn tally(report: &Validation) -> String {
    let Summary {
        pass,
        warn,
        fail,
        unchecked,
        ..
    } = report.summary;
    let counts = [
        (fail, "failed"),
        (unchecked, "unchecked"),
        (warn, "warned"),
        (pass, "passed"),
    ];
    let parts: Vec<_> = counts
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, word)| format!("{count} {word}"))
        .collect();
    let checks = match report.checks.len() {
        0 => "no validation properties to check".to_owned(),
        total => format!(
            "{}, of {}",
            parts.join(", "),
            counted(total, "check", "checks")
        ),
    };
    match report.source.unreadable_instances {
        0 => checks,
        count => format!(
            "{checks}; {} unreadable",
            counted(count, "instance is", "instances are")
        ),
    }
}

fn write_check(out: &mut dyn Write, check: &Check) -> io::Result<()> {
    write!(
        out,
        "  {}",
        coloured(&check.status.to_string(), check.status)
    )?;
    if check.level != Level::Unknown {
        write!(out, " {} '{}':", check.level, Harmless(&check.subject))?;
    }
    let property = if check.property.is_empty() {
        "unnamed property"
    } else {
        &check.property
    };
    write!(out, " {} (#{}", Harmless(property), check.item)?;
    if let Some((practice, clause)) = check.practice.zip(check.clause) {
        write!(out, ", {practice} {clause}")?;
    }
    writeln!(out, ")")?;
    for (label, value) in [("stored", &check.stored), ("computed", &check.computed)] {
        if let Some(value) = value {
            writeln!(out, "    {label:<10} {}", quantity(value, check.unit))?;
        }
    }
    if let Some((by, limit)) = check.deviation.zip(check.limit) {
        let show = |number| deviation(number, check.relative, check.unit);
        writeln!(out, "    deviation  {}, limit {}", show(by), show(limit))?;
    }
    match &check.reason {
        Some(reason) => writeln!(out, "    reason     {}", Harmless(reason)),
        None => Ok(()),
    }
}
