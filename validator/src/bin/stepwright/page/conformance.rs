//! The page of `check`.

use std::io::{self, Write};

use stepwright::conformance::{self, Unevaluated, Violation};
use stepwright::report::Status;

use super::{Cell, Column, Datum, Layout, Page, Row};
use crate::output::Report;
use crate::text::{Harmless, counted};

const FINDINGS: Layout = Layout {
    title: "Findings",
    columns: &[
        Column::new("status"),
        Column::new("rule"),
        Column::new("instance"),
        Column::new("entity"),
        Column::new("line"),
        Column::new("message"),
    ],
};

impl Report for conformance::Report {
    const COMMAND: &'static str = "check";
    const MAIN_TABLE: &'static Layout = &FINDINGS;

    fn status(&self) -> Option<Status> {
        Some(self.status)
    }

    fn write_text(&self, out: &mut dyn Write, verbose: bool) -> io::Result<()> {
        let text = if verbose {
            format!("{self:#}")
        } else {
            self.to_string()
        };
        text.lines()
            .try_for_each(|line| writeln!(out, "{}", Harmless(line)))
    }

    fn page(&self) -> Page {
        let mut summary = counted(self.violations.len(), "violation", "violations");
        for (count, word) in [
            (self.disputed.len(), "disputed"),
            (self.unevaluated.len(), "unevaluated"),
        ] {
            if count > 0 {
                summary += &format!(", {count} {word}");
            }
        }
        if !self.rules_checked {
            summary += "; only the structure was checked, not the rules";
        }
        let mut page = Page::new(summary);
        page.fact("Schema", self.schema.clone());
        page.fact(
            "Checked",
            format!(
                "{} instances, {} evaluations",
                self.instances, self.evaluations
            ),
        );
        page.notes.clone_from(&self.notes);
        let violations = self.violations.iter().map(|it| violation(Status::Fail, it));
        let disputed = self.disputed.iter().map(|it| violation(Status::Warn, it));
        page.table(
            &FINDINGS,
            violations
                .chain(disputed)
                .chain(self.unevaluated.iter().map(unevaluated)),
        );
        page
    }
}

fn violation(status: Status, violation: &Violation) -> Row {
    let Violation { rule, message, .. } = violation;
    let name = violation
        .instance
        .map_or_else(|| rule.clone(), |id| format!("{rule}: #{id}"));
    let cells = [
        rule.as_str().into(),
        violation.instance.map(Cell::id).into(),
        violation.entity.as_deref().into(),
        violation
            .line
            .map(|line| Datum::Integer(line.into()))
            .into(),
        match violation.erratum {
            Some(erratum) => format!("{message}; the rule is disputed: {erratum}").into(),
            None => message.as_str().into(),
        },
    ];
    Row::finding(status, name, cells)
}

fn unevaluated(rule: &Unevaluated) -> Row {
    let cells = [
        rule.rule.as_str().into(),
        rule.instances.first().copied().map(Cell::id).into(),
        Cell::default(),
        Cell::default(),
        format!("{} ({} in all)", rule.reason, rule.count).into(),
    ];
    Row::finding(Status::Unchecked, rule.rule.clone(), cells)
}
