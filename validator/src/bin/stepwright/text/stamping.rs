//! The text of `stamp`: the counts, then what was wrong or could not be computed.

use std::cmp::Reverse;
use std::io::{self, Write};

use stepwright::report::{Action, StampedProperty, Stamping, Status};

use super::{Harmless, coloured, quantity, write_notes};

pub(crate) fn write(out: &mut dyn Write, report: &Stamping, verbose: bool) -> io::Result<()> {
    let mut properties = Vec::from_iter(&report.properties);
    properties.sort_by_key(|property| Reverse(property.action));
    let runs = properties.chunk_by(|a, b| a.action == b.action);
    let counts: Vec<_> = runs
        .rev()
        .map(|run| format!("{} {}", run.len(), run[0].action))
        .collect();
    let counts = if counts.is_empty() {
        "no properties to write".to_owned()
    } else {
        counts.join(", ")
    };
    let word = if report.status == Status::Pass {
        "STAMPED"
    } else {
        "INCOMPLETE"
    };
    writeln!(
        out,
        "{} {}: {counts}",
        coloured(word, report.status),
        Harmless(&report.output)
    )?;

    properties.retain(|property| verbose || property.action > Action::Refreshed);
    for property in &properties {
        writeln!(out)?;
        write_property(out, property)?;
    }
    if !properties.is_empty() {
        writeln!(out)?;
    }
    let source = &report.source;
    writeln!(
        out,
        "  from {}, {}, level {}",
        Harmless(&source.file),
        source.edition_title,
        report.vp_level
    )?;
    write_notes(out, source)
}

fn write_property(out: &mut dyn Write, property: &StampedProperty) -> io::Result<()> {
    let StampedProperty { action, level, .. } = property;
    writeln!(
        out,
        "  {action} {level} '{}': {}",
        Harmless(&property.subject),
        Harmless(&property.property)
    )?;
    let before = property
        .before
        .as_ref()
        .filter(|_| !matches!(action, Action::Unchanged | Action::Kept));
    for (label, value) in [("was", before), ("is", property.after.as_ref())] {
        if let Some(value) = value {
            writeln!(out, "    {label:<7} {}", quantity(value, property.unit))?;
        }
    }
    match &property.reason {
        Some(reason) => writeln!(out, "    reason  {}", Harmless(reason)),
        None => Ok(()),
    }
}
