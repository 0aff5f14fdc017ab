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
use super::{Checker, Options, Report, header};
use findings::Findings;

/// Over a whole file a rule may spend this many budgets, besides that of a global rule.
const FULL_BUDGETS: u64 = 3;

/// After that it has this many times less for each instance, so that time stays linear in the file.
const RATION: u64 = 10_000;

/// Enough for a simple rule, so that a small budget does not ration it to nothing.
const LEAST_RATION: u64 = 100;

pub(super) fn run(checker: &Checker, store: &Store, options: &Options) -> Report {
    let (machine, faults) = load(&checker.schema, &checker.program, store);
    let mut run = Run {
        machine,
        partial: checker.partial,
        other_version: !header::declares_exactly(checker, store),
        steps: options.steps,
        chosen: checker
            .program
            .rules
            .iter()
            .map(|it| options.chooses(&it.name))
            .collect(),
        spent: vec![0; checker.program.rules.len()],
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
    /// Whether the file may be of a version of the schema whose supertypes and derivations differ.
    other_version: bool,
    steps: u64,
    /// Whether to check each rule.
    chosen: Vec<bool>,
    /// The steps that each rule has taken so far.
    spent: Vec<u64>,
    routes: domain::Routes,
    findings: Findings,
}

impl<'c> Run<'c> {
    fn structure_fault(&mut self, instance: InstanceIndex, kind: Structure, message: String) {
        let excuse = match kind {
            _ if !self.chosen[kind.rule()] => return,
            Structure::UnknownEntity | Structure::Select if self.partial => {
                "the built-in declarations do not cover it"
            }
            Structure::ComplexInstance | Structure::DerivedValue
                if self.partial && self.other_version =>
            {
                "it departs from the built-in declarations, but the file may be of another version of the schema"
            }
            _ => return self.violation(kind.rule(), Some(instance), message, Vec::new()),
        };
        let reason = Halt::Error(self.machine.symbols.intern(excuse));
        self.findings
            .unevaluated(kind.rule(), Some(instance), reason);
    }

    /// Counts one evaluation of a rule, and lists it as unevaluated if it halts.
    fn attempt<T>(
        &mut self,
        rule: RuleId,
        instance: Option<InstanceIndex>,
        evaluate: impl FnOnce(&mut Machine<'c>) -> Eval<T>,
    ) -> Option<T> {
        let budget = self.budget(rule, instance.is_none());
        self.machine.steps = budget;
        let result = evaluate(&mut self.machine);
        self.spent[rule] = self.spent[rule].saturating_add(budget - self.machine.steps);
        self.findings.evaluations += 1;
        result
            .inspect_err(|&halt| self.findings.unevaluated(rule, instance, halt))
            .ok()
    }

    fn budget(&self, rule: RuleId, whole_file: bool) -> u64 {
        let allowance = self
            .steps
            .saturating_mul(FULL_BUDGETS)
            .saturating_add(self.file_budget());
        match self.spent[rule] {
            spent if spent > allowance => self.ration(),
            _ if whole_file => self.file_budget(),
            _ => self.steps,
        }
    }

    fn ration(&self) -> u64 {
        (self.steps / RATION).max(LEAST_RATION).min(self.steps)
    }

    /// A global rule gets the budget, and a ration for each instance.
    fn file_budget(&self) -> u64 {
        let rations = self
            .ration()
            .saturating_mul(self.machine.population.len() as u64);
        self.steps.saturating_add(rations)
    }
}
