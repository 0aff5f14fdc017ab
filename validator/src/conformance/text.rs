//! The report for people: the verdict, then the violations grouped by rule.

use std::fmt::{self, Display, Formatter};

use super::report::{Report, Unevaluated, Violation, abridged};

/// How many violations of one rule are listed, unless all are asked for.
const EXAMPLES: usize = 3;

/// How much of a rule's text is shown, unless all is asked for.
const RULE_LENGTH: usize = 400;

/// The alternate form, `{:#}`, lists every violation and whole rules.
impl Display for Report {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.headline(f)?;
        for note in &self.notes {
            writeln!(f, "note: {note}")?;
        }
        for group in by_rule(&self.violations) {
            write_group(f, group, &self.schema)?;
        }
        if !self.disputed.is_empty() {
            writeln!(
                f,
                "\nRules that are wrong as published, and do not count against the file:"
            )?;
        }
        for group in by_rule(&self.disputed) {
            write_group(f, group, &self.schema)?;
        }
        if !self.unevaluated.is_empty() {
            writeln!(f, "\nUnevaluated:")?;
        }
        self.unevaluated
            .iter()
            .try_for_each(|it| write_unevaluated(f, it))
    }
}

impl Report {
    fn headline(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let verdict = self.status.to_string().to_ascii_uppercase();
        let found = match self.violations.len() {
            0 => "no violations".to_owned(),
            count => format!(
                "{} of {}",
                counted(count as u64, "violation"),
                counted(by_rule(&self.violations).count() as u64, "rule")
            ),
        };
        writeln!(f, "{verdict}  {}: {found}", self.file)?;
        write!(
            f,
            "{}, {}",
            self.edition.unwrap_or(&self.schema),
            counted(self.instances as u64, "instance")
        )?;
        if self.rules_checked {
            let unfinished: u64 = self.unevaluated.iter().map(|it| it.count).sum();
            write!(
                f,
                ", {}, {unfinished} unevaluated",
                counted(self.evaluations, "rule evaluation")
            )?;
        }
        writeln!(f)
    }
}

fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn by_rule(violations: &[Violation]) -> impl Iterator<Item = &[Violation]> {
    violations.chunk_by(|a, b| a.rule == b.rule)
}

fn write_group(f: &mut Formatter<'_>, group: &[Violation], schema: &str) -> fmt::Result {
    let Some(first) = group.first() else {
        return Ok(());
    };
    let (examples, length) = if f.alternate() {
        (usize::MAX, usize::MAX)
    } else {
        (EXAMPLES, RULE_LENGTH)
    };
    writeln!(f, "\n{} ({})", first.rule, group.len())?;
    writeln!(f, "  rule: {}", abridged(&first.text, schema, length))?;
    if let Some(erratum) = first.erratum {
        writeln!(f, "  wrong because: {erratum}")?;
    }
    for violation in group.iter().take(examples) {
        match (violation.instance, &violation.entity) {
            (Some(instance), Some(entity)) => write!(f, "  #{instance} {entity}")?,
            _ => write!(f, "  the file")?,
        }
        if let Some(line) = violation.line {
            write!(f, ", line {line}")?;
        }
        writeln!(f, ": {}", violation.message)?;
    }
    if group.len() > examples {
        writeln!(f, "  and {} more", group.len() - examples)?;
    }
    Ok(())
}

fn write_unevaluated(f: &mut Formatter<'_>, it: &Unevaluated) -> fmt::Result {
    write!(f, "  {} ({}", it.rule, it.count)?;
    if let Some(first) = it.instances.first() {
        write!(f, ", first at #{first}")?;
    }
    writeln!(f, "): {}", it.reason)
}
