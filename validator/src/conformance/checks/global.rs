//! Global rules, traced to an instance where the rule's form allows.

use super::Run;
use super::findings::falsity;
use crate::conformance::eval::Machine;
use crate::conformance::program::{Clause, Expr, GlobalRule, Query, RuleId, Variable};
use crate::conformance::value::{Logic, Value};

impl Run<'_> {
    pub(super) fn global_rules(&mut self) {
        for rule in &self.machine.program.global_rules {
            self.global_rule(rule);
        }
    }

    fn global_rule(&mut self, rule: &GlobalRule) {
        let clauses: Vec<_> = rule
            .clauses
            .iter()
            .filter(|(id, _)| self.chosen[*id])
            .collect();
        if clauses.is_empty() {
            return;
        }
        self.machine.steps = self.file_budget();
        let entered = self.machine.enter_global_rule(rule.routine);
        for (id, clause) in clauses {
            self.machine.trail.returned_false.clear();
            match (entered, clause) {
                (Err(halt), _) => drop(self.attempt::<()>(*id, None, |_| Err(halt))),
                (Ok(()), Clause::Holds(condition)) => self.holds(*id, condition),
                (Ok(()), Clause::NoneOf(query)) => self.none_of(*id, query),
            }
        }
        self.machine.leave_global_rule();
    }

    fn holds(&mut self, rule: RuleId, condition: &Expr) {
        if self.attempt(rule, None, |it| it.test(condition)) != Some(Logic::False) {
            return;
        }
        let trail = match condition {
            Expr::Shown(_, shown) if let Expr::Variable(Variable::Local(slot)) = **shown => self
                .machine
                .trail
                .turned_false
                .get(&slot)
                .cloned()
                .unwrap_or_default(),
            _ => std::mem::take(&mut self.machine.trail.returned_false),
        };
        let values = self.explain(rule, |it| it.test(condition));
        let places: Vec<_> = trail
            .iter()
            .map(|&it| self.machine.describe(&Value::Instance(it)))
            .collect();
        let message = match places[..] {
            [] => falsity("false", &values),
            _ => format!("became false at {}", places.join(", ")),
        };
        self.violation(rule, trail.first().copied(), message, values);
    }

    fn none_of(&mut self, rule: RuleId, query: &Query) {
        let Some(Some(source)) = self.attempt(rule, None, |it| it.query_source(query)) else {
            return;
        };
        for element in source.elements() {
            let instance = if let Value::Instance(index) = element {
                Some(*index)
            } else {
                None
            };
            let offends =
                |machine: &mut Machine| machine.selects(query.variable, &query.condition, element);
            if self.attempt(rule, instance, offends) == Some(true) {
                let values = self.explain(rule, offends);
                self.violation(rule, instance, falsity("ruled out", &values), values);
            }
        }
    }
}
