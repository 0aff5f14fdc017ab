//! Puts every demand of the schema to the instances, and collects what comes of it.

mod domain;
mod findings;
mod global;
mod instance;
mod unique;

use rustc_hash::FxHashMap;
use stepwright_runtime::Store;

use super::eval::{Eval, Halt, Machine};
use super::load::load;
use super::program::RuleId;
use super::structure::Structure;
use super::value::InstanceIndex;
use super::{Checker, Options, Report};
use findings::Findings;

/// A rule that has spent its budget this often is given a hundredth of it from then on.
const FULL_BUDGETS: usize = 3;

pub(super) fn run(checker: &Checker, store: &Store, options: &Options) -> Report {
    let (machine, faults) = load(&checker.schema, &checker.program, store);
    let mut run = Run {
        machine,
        partial: checker.partial,
        steps: options.steps,
        chosen: checker
            .program
            .rules
            .iter()
            .map(|it| options.chooses(&it.name))
            .collect(),
        overruns: FxHashMap::default(),
        routes: FxHashMap::default(),
        findings: Findings::default(),
    };
    for fault in faults {
        run.structure_fault(fault.instance, fault.kind, fault.message);
    }
    run.instances();
    run.unique_rules();
    run.global_rules();
    run.into_report(checker)
}

struct Run<'c> {
    machine: Machine<'c>,
    /// Whether the schema is a subset, so that what it lacks may yet be right.
    partial: bool,
    steps: u64,
    /// Whether to check each rule.
    chosen: Vec<bool>,
    overruns: FxHashMap<RuleId, usize>,
    routes: domain::Routes,
    findings: Findings,
}

impl<'c> Run<'c> {
    fn structure_fault(&mut self, instance: InstanceIndex, kind: Structure, message: String) {
        match kind {
            _ if !self.chosen[kind.rule()] => {}
            Structure::UnknownEntity | Structure::Select if self.partial => {
                let reason = self
                    .machine
                    .symbols
                    .intern("the built-in declarations do not cover it");
                self.findings
                    .unevaluated(kind.rule(), Some(instance), Halt::Error(reason));
            }
            _ => self.violation(kind.rule(), Some(instance), message, Vec::new()),
        }
    }

    /// Counts one evaluation of a rule, and lists it as unevaluated if it halts.
    fn attempt<T>(
        &mut self,
        rule: RuleId,
        instance: Option<InstanceIndex>,
        evaluate: impl FnOnce(&mut Machine<'c>) -> Eval<T>,
    ) -> Option<T> {
        self.machine.steps = self.budget(rule, instance.is_none());
        self.findings.evaluations += 1;
        evaluate(&mut self.machine)
            .inspect_err(|&halt| self.halted(rule, instance, halt))
            .ok()
    }

    fn budget(&self, rule: RuleId, whole_file: bool) -> u64 {
        match self.overruns.get(&rule) {
            Some(&count) if count >= FULL_BUDGETS => self.steps / 100,
            _ if whole_file => self.file_budget(),
            _ => self.steps,
        }
    }

    /// A global rule gets the budget once more for every ten thousand instances.
    fn file_budget(&self) -> u64 {
        self.steps
            .saturating_mul(1 + self.machine.population.len() as u64 / 10_000)
    }

    fn halted(&mut self, rule: RuleId, instance: Option<InstanceIndex>, halt: Halt) {
        if halt == Halt::Steps {
            *self.overruns.entry(rule).or_default() += 1;
        }
        self.findings.unevaluated(rule, instance, halt);
    }
}
