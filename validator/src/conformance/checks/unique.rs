//! UNIQUE rules.

use rustc_hash::FxHashMap;

use super::Run;
use super::findings::falsity;
use crate::conformance::Operand;
use crate::conformance::eval::{Eval, Machine};
use crate::conformance::program::UniqueRule;
use crate::conformance::value::Value;

impl Run<'_> {
    pub(super) fn unique_rules(&mut self) {
        for rule in &self.machine.program.unique_rules {
            if self.chosen[rule.rule] {
                self.unique_rule(rule);
            }
        }
    }

    fn unique_rule(&mut self, rule: &UniqueRule) {
        let mut holders = FxHashMap::default();
        for index in self
            .machine
            .population
            .instances_of(&self.machine.classes, rule.entity)
        {
            let read = |machine: &mut Machine| -> Eval<Vec<_>> {
                rule.attributes
                    .iter()
                    .map(|(routine, _)| machine.apply(*routine, Value::Instance(index)))
                    .collect()
            };
            // With a value missing, the comparison is unknown, which is no violation.
            let Some(values) = self
                .attempt(rule.rule, Some(index), read)
                .filter(|it| it.iter().all(Value::exists))
            else {
                continue;
            };
            let key: Vec<_> = values.iter().map(|it| (it.key(), it.tag())).collect();
            // The values stay alive with the key, which may hold their addresses.
            let first = holders
                .entry(key)
                .or_insert_with(|| (index, values.clone()))
                .0;
            if first != index {
                let named = rule.attributes.iter().zip(&values);
                let values: Vec<_> = named
                    .map(|((_, name), value)| Operand {
                        expression: name.clone(),
                        value: self.machine.describe(value),
                    })
                    .collect();
                let message = falsity(
                    &format!("repeats #{}", self.machine.population.id(first)),
                    &values,
                );
                self.violation(rule.rule, Some(index), message, values);
            }
        }
    }
}
