//! Values and halts in words.

use super::{Halt, MAX_DEPTH, Machine};
use crate::conformance::class::ClassId;
use crate::conformance::value::{InstanceIndex, Logic, Value};

/// The most elements of an aggregate that are shown.
const MOST_ELEMENTS: usize = 6;

pub(super) fn kind(value: &Value) -> &'static str {
    match value {
        Value::Indeterminate => "an indeterminate value",
        Value::Logical(..) => "a logical",
        Value::Integer(..) => "an integer",
        Value::Real(..) => "a real",
        Value::String(..) => "a string",
        Value::Binary(..) => "a binary",
        Value::Item(..) => "an enumeration item",
        Value::Aggregate(..) => "an aggregate",
        Value::Instance(_) | Value::Built(_) => "an entity",
    }
}

impl Machine<'_> {
    pub(in crate::conformance) fn describe(&self, value: &Value) -> String {
        self.describe_within(value, 3)
    }

    fn describe_within(&self, value: &Value, depth: usize) -> String {
        match value {
            Value::Indeterminate => "?".to_owned(),
            Value::Logical(Logic::True, _) => "TRUE".to_owned(),
            Value::Logical(Logic::False, _) => "FALSE".to_owned(),
            Value::Logical(Logic::Unknown, _) => "UNKNOWN".to_owned(),
            Value::Integer(number, _) => number.to_string(),
            Value::Real(number, _) => format!("{number:?}"),
            Value::String(text, _) => format!(
                "'{}'",
                crate::conformance::report::shortened(self.symbols.text(*text), 80)
            ),
            Value::Binary(bits, _) => format!("%{:.64}", self.symbols.text(*bits)),
            Value::Item(item, _) => format!(".{}.", self.symbols.text(*item).to_ascii_uppercase()),
            Value::Instance(index) => format!(
                "#{} {}",
                self.population.id(*index),
                self.entity_name(*index)
            ),
            Value::Built(built) => {
                self.class_name(built.class)
                    + &self.list(built.attributes.elements(), depth, ["(", ")"])
            }
            Value::Aggregate(aggregate, _) => self.list(aggregate.elements(), depth, ["[", "]"]),
        }
    }

    fn list(&self, values: &[Value], depth: usize, [open, close]: [&str; 2]) -> String {
        let shown = values
            .iter()
            .take(if depth == 0 { 0 } else { MOST_ELEMENTS });
        let mut parts: Vec<_> = shown
            .map(|it| self.describe_within(it, depth - 1))
            .collect();
        if parts.len() < values.len() {
            parts.push(format!("... {} in all", values.len()));
        }
        format!("{open}{}{close}", parts.join(", "))
    }

    fn class_name(&self, class: ClassId) -> String {
        let leaves = self.classes[class].leaves(self.schema);
        leaves
            .iter()
            .map(|&it| self.schema[it].name.as_str())
            .collect::<Vec<_>>()
            .join("+")
    }

    pub(in crate::conformance) fn entity_name(&self, index: InstanceIndex) -> String {
        self.population.class(index).map_or_else(
            || self.population.written_name(index),
            |it| self.class_name(it),
        )
    }

    pub(in crate::conformance) fn reason(&self, halt: Halt) -> String {
        match halt {
            Halt::Steps => "the step budget is spent".to_owned(),
            Halt::Depth => format!(
                "calls nest more than {MAX_DEPTH} deep, as when instances refer to each other in a circle"
            ),
            Halt::Damaged(index) => {
                let is_unknown = self.population.class(index).is_none()
                    && self.population.record(index).fault().is_none();
                let trouble = if is_unknown {
                    "the schema does not declare"
                } else {
                    "could not be read in full"
                };
                format!(
                    "it needs {}, which {trouble}",
                    self.describe(&Value::Instance(index))
                )
            }
            Halt::Error(message) => self.symbols.text(message).to_owned(),
        }
    }
}
