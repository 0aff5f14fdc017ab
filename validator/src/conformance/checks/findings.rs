//! Collects violations and halts, and makes the report of them.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use stepwright_codegen::Span;

use super::Run;
use crate::conformance::eval::{Eval, Halt, Machine};
use crate::conformance::program::{RuleId, RuleText};
use crate::conformance::report::{Operand, Report, Unevaluated, Violation, abridged};
use crate::conformance::value::{InstanceIndex, Value};
use crate::conformance::{Checker, errata};
use crate::report::{FORMAT_VERSION, Status};

/// The most instances named for one unevaluated rule, and the most values for one violation.
const MOST_NAMED: usize = 10;

#[derive(Default)]
pub(super) struct Findings {
    pub(super) evaluations: u64,
    violations: Vec<Violation>,
    /// By rule and cause. All damaged instances count as one cause.
    halts: FxHashMap<(RuleId, Halt), Halts>,
    texts: FxHashMap<RuleId, Arc<str>>,
    operands: FxHashMap<(RuleId, Span), String>,
}

struct Halts {
    first: Halt,
    count: u64,
    instances: Vec<InstanceIndex>,
}

impl Findings {
    pub(super) fn unevaluated(
        &mut self,
        rule: RuleId,
        instance: Option<InstanceIndex>,
        halt: Halt,
    ) {
        let cause = if let Halt::Damaged(_) = halt {
            Halt::Damaged(0)
        } else {
            halt
        };
        let halts = self.halts.entry((rule, cause)).or_insert(Halts {
            first: halt,
            count: 0,
            instances: Vec::new(),
        });
        halts.count += 1;
        if halts.instances.len() < MOST_NAMED && halts.instances.last() != instance.as_ref() {
            halts.instances.extend(instance);
        }
    }
}

impl<'c> Run<'c> {
    /// Evaluates a violated rule again, this time keeping the values of its operands.
    pub(super) fn explain<T>(
        &mut self,
        rule: RuleId,
        evaluate: impl FnOnce(&mut Machine<'c>) -> Eval<T>,
    ) -> Vec<Operand> {
        self.machine.steps = self.file_budget();
        self.machine.shown = Some(Vec::new());
        // The verdict stands already; whatever values were reached are worth showing.
        let _ = evaluate(&mut self.machine);
        let mut operands = Vec::new();
        for (span, value) in self.machine.shown.take().unwrap_or_default() {
            let operand = self.operand(rule, span, &value);
            if operands.len() < MOST_NAMED && !operands.contains(&operand) {
                operands.push(operand);
            }
        }
        operands
    }

    fn operand(&mut self, rule: RuleId, span: Span, value: &Value) -> Operand {
        let expression = self
            .findings
            .operands
            .entry((rule, span))
            .or_insert_with(|| match self.machine.program.rules[rule].text {
                RuleText::Schema(scope, _) => abridged(
                    &self.machine.schema.excerpt(scope, span),
                    self.machine.schema.name(),
                    80,
                ),
                RuleText::Structure(_) => String::new(),
            });
        Operand {
            expression: expression.clone(),
            value: self.machine.describe(value),
        }
    }

    pub(super) fn violation(
        &mut self,
        rule: RuleId,
        instance: Option<InstanceIndex>,
        message: String,
        values: Vec<Operand>,
    ) {
        let machine = &self.machine;
        let declared = &machine.program.rules[rule];
        let text = self
            .findings
            .texts
            .entry(rule)
            .or_insert_with(|| match declared.text {
                RuleText::Structure(text) => text.into(),
                RuleText::Schema(scope, span) => machine.schema.excerpt(scope, span).into(),
            });
        self.findings.violations.push(Violation {
            instance: instance.map(|it| machine.population.id(it)),
            line: instance
                .map(|it| u64::from(machine.population.record(it).line()))
                .filter(|&line| line > 0),
            entity: instance.map(|it| machine.entity_name(it)),
            rule: declared.name.clone(),
            message,
            text: Arc::clone(text),
            values,
            erratum: None,
        });
    }

    pub(super) fn into_report(self, checker: &Checker) -> Report {
        let Self {
            machine, findings, ..
        } = self;
        let halts = findings
            .halts
            .into_iter()
            .map(|((rule, _), halts)| Unevaluated {
                rule: machine.program.rules[rule].name.clone(),
                reason: machine.reason(halts.first),
                count: halts.count,
                instances: halts
                    .instances
                    .iter()
                    .map(|&it| machine.population.id(it))
                    .collect(),
            });
        let mut unevaluated: Vec<_> = halts.collect();
        unevaluated.sort_by(|a, b| (&a.rule, &a.reason).cmp(&(&b.rule, &b.reason)));

        let mut violations = findings.violations;
        // Structure comes first, since a fault there often causes the others.
        let order = |it: &Violation| {
            (
                !it.rule.starts_with("structure."),
                it.rule.clone(),
                it.instance,
            )
        };
        violations.sort_by_cached_key(order);
        for violation in &mut violations {
            violation.erratum = checker
                .edition
                .and_then(|edition| errata::evidence(edition, violation));
        }
        let (violations, disputed) = violations.into_iter().partition(|it| it.erratum.is_none());
        Report {
            format_version: FORMAT_VERSION,
            file: String::new(),
            schema: machine.schema.name().to_owned(),
            edition: checker.edition,
            status: Status::Pass,
            rules_checked: !checker.partial,
            instances: machine.population.len(),
            evaluations: findings.evaluations,
            notes: Vec::new(),
            violations,
            disputed,
            unevaluated,
        }
    }
}

/// A rule's message: the values that made it false.
pub(super) fn falsity(prefix: &str, values: &[Operand]) -> String {
    let values: Vec<_> = values
        .iter()
        .map(|it| format!("{} = {}", it.expression, it.value))
        .collect();
    format!(
        "{prefix}{}{}",
        if values.is_empty() { "" } else { " with " },
        values.join("; ")
    )
}
