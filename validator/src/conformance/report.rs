//! What a check found, as plain data.

use std::sync::Arc;

use serde::{Serialize, Serializer};

use crate::report::Status;

/// The result of checking one file. It prints as text, and serialises as the JSON report.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// See [`FORMAT_VERSION`](crate::report::FORMAT_VERSION).
    pub format_version: u32,
    /// The file's path.
    pub file: String,
    /// The schema's name, in lower case.
    pub schema: String,
    /// The edition, if the schema is a known one.
    pub edition: Option<&'static str>,
    /// The verdict.
    pub status: Status,
    /// Whether the schema had its rules; the built-in declarations do not.
    pub rules_checked: bool,
    /// How many instances the file has.
    pub instances: usize,
    /// How many times a rule was put to an instance or to the whole file.
    pub evaluations: u64,
    /// What the reader of the report should know.
    pub notes: Vec<String>,
    /// Faults of structure first, then by rule and instance.
    pub violations: Vec<Violation>,
    /// Violations of published rules that are known to be wrong.
    pub disputed: Vec<Violation>,
    /// What could not be judged.
    pub unevaluated: Vec<Unevaluated>,
}

/// A rule that is false for an instance, or for the file.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Violation {
    /// The number after `#`; `None` for a global rule that no one instance breaks.
    pub instance: Option<u64>,
    /// The line where the instance starts.
    pub line: Option<u64>,
    /// The instance's entity; for a complex instance, the most specific ones joined by `+`.
    pub entity: Option<String>,
    /// The rule, as `entity.label` in lower case.
    pub rule: String,
    /// What is wrong here.
    pub message: String,
    /// The rule as the schema writes it.
    #[serde(serialize_with = "as_str")]
    pub text: Arc<str>,
    /// The values that the rule worked with.
    pub values: Vec<Operand>,
    /// Why the rule itself is wrong, for a disputed violation.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub erratum: Option<&'static str>,
}

/// A part of a rule, and what it came to.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Operand {
    /// The part, shortened if it is long.
    pub expression: String,
    /// Its value, shortened if it is long.
    pub value: String,
}

/// The evaluations of one rule that did not finish for one reason.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Unevaluated {
    /// The rule.
    pub rule: String,
    /// Why the first of them stopped.
    pub reason: String,
    /// How many there were.
    pub count: u64,
    /// The first ten instances concerned.
    pub instances: Vec<u64>,
}

fn as_str<S: Serializer>(text: &Arc<str>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(text)
}

impl Report {
    pub(super) fn verdict(&self) -> Status {
        if !self.violations.is_empty() {
            Status::Fail
        } else if !self.unevaluated.is_empty() || !self.rules_checked || self.instances == 0 {
            Status::Unchecked
        } else if !self.disputed.is_empty() {
            Status::Warn
        } else {
            Status::Pass
        }
    }
}

/// A piece of a schema, shortened, without the schema's name that starts every type name in it.
pub(super) fn abridged(text: &str, schema: &str, length: usize) -> String {
    let prefix = format!("'{}.", schema.to_ascii_uppercase());
    shortened(
        &text
            .replace(&format!("{prefix}' + "), "")
            .replace(&prefix, "'"),
        length,
    )
}

/// At most `length` characters on one line.
pub(super) fn shortened(text: &str, length: usize) -> String {
    let mut characters = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let kept: String = characters.by_ref().take(length).collect();
    if characters.next().is_some() {
        kept + "..."
    } else {
        kept
    }
}
