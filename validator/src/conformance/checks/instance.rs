//! What each instance must satisfy by itself: attribute types, inverses and WHERE rules.

use std::rc::Rc;

use stepwright_codegen::model::{
    AggregateKind, AttributeId, AttributeKind, Bound, Definition, Type,
};

use super::Run;
use super::domain::Site;
use super::findings::falsity;
use crate::conformance::class::{Class, Parameter};
use crate::conformance::eval::Machine;
use crate::conformance::program::WhereRule;
use crate::conformance::structure::Structure;
use crate::conformance::value::{InstanceIndex, Logic, Value};

/// What the instances of one class are checked for, beyond their parameters.
struct Plan {
    class: Rc<Class>,
    computed: Vec<AttributeId>,
    rules: Vec<WhereRule>,
}

impl Run<'_> {
    pub(super) fn instances(&mut self) {
        let plans: Vec<_> = (0..self.machine.classes.len())
            .map(|it| self.plan(Rc::clone(&self.machine.classes[it])))
            .collect();
        let planned = self
            .machine
            .population
            .indices()
            .filter_map(|it| Some((it, &plans[self.machine.population.class(it)?])));
        let planned: Vec<_> = planned.collect();
        for &(index, plan) in &planned {
            self.index_arrays(index, &plan.class);
        }
        for (index, plan) in planned {
            for (position, parameter) in plan
                .class
                .parameters
                .iter()
                .enumerate()
                .filter(|(_, it)| !it.derived)
            {
                self.parameter(index, position, parameter);
            }
            for &attribute in &plan.computed {
                self.computed(index, attribute);
            }
            for &rule in &plan.rules {
                self.where_rule(rule, index, &Value::Instance(index), None);
            }
        }
    }

    fn plan(&self, class: Rc<Class>) -> Plan {
        let (schema, program) = (self.machine.schema, self.machine.program);
        let rules = class
            .entities
            .iter()
            .flat_map(|it| &program.entity_rules[it.index()]);
        let computed = class.computed.iter().copied().filter(|&it| {
            let always = schema[it].kind != AttributeKind::Derived;
            !self.partial
                && self.chosen[program.attribute_rules[&it]]
                && (always || self.is_constrained(&schema[it].ty))
        });
        Plan {
            rules: rules.filter(|it| self.chosen[it.rule]).copied().collect(),
            computed: computed.collect(),
            class,
        }
    }

    /// Whether the type limits a derived value beyond its kind. Other derivations wait until a rule asks.
    fn is_constrained(&self, ty: &Type) -> bool {
        match ty {
            Type::Defined(id) => {
                !self.machine.program.type_rules[id.index()].is_empty()
                    || matches!(&self.machine.schema[*id].definition, Definition::Alias(it) if self.is_constrained(it))
            }
            Type::Aggregate(it) => {
                let unbounded =
                    matches!((&it.lower, &it.upper), (Bound::Fixed(0), Bound::Unbounded));
                !unbounded && it.kind != AggregateKind::Array || self.is_constrained(&it.element)
            }
            Type::Simple(_, width) => width.is_some(),
            Type::Entity(_) | Type::Generic => false,
        }
    }

    /// An array whose first index depends on other attributes learns it before any rule reads it.
    fn index_arrays(&mut self, index: InstanceIndex, class: &Class) {
        for (position, parameter) in class.parameters.iter().enumerate() {
            if let Type::Aggregate(declared) = &self.machine.schema[parameter.attribute].ty
                && let (AggregateKind::Array, Bound::Computed(..)) =
                    (declared.kind, &declared.lower)
                && let Some(first) = self.bound(index, &declared.lower)
                && let Some(Value::Aggregate(array, _)) =
                    self.machine.population.value_mut(index, position)
            {
                Rc::make_mut(array).first_index = first;
            }
        }
    }

    fn parameter(&mut self, instance: InstanceIndex, position: usize, parameter: &Parameter) {
        let schema = self.machine.schema;
        match self.machine.population.value(instance, position).cloned() {
            Some(Value::Indeterminate) if !parameter.optional => {
                let message = format!(
                    "{} is $, but is not OPTIONAL",
                    schema[parameter.attribute].name
                );
                self.structure_fault(instance, Structure::MissingValue, message);
            }
            None | Some(Value::Indeterminate) => {}
            Some(value) => {
                let site = |attribute| Site {
                    instance,
                    attribute,
                    is_written: attribute == parameter.attribute,
                };
                let misfit = parameter
                    .in_force
                    .iter()
                    .find_map(|&it| self.conform(site(it), &value, &schema[it].ty).err());
                if let Some(misfit) = misfit {
                    self.structure_fault(
                        instance,
                        misfit.kind,
                        misfit.message(&schema[parameter.attribute].name),
                    );
                }
            }
        }
    }

    fn computed(&mut self, instance: InstanceIndex, attribute: AttributeId) {
        let (declared, program) = (&self.machine.schema[attribute], self.machine.program);
        let rule = program.attribute_rules[&attribute];
        let message = match declared.kind {
            AttributeKind::Inverse(forward) => self.inverse_misfit(instance, attribute, forward),
            _ => {
                let derive = |machine: &mut Machine| {
                    machine.apply(program.derivations[&attribute], Value::Instance(instance))
                };
                let value = self
                    .attempt(rule, Some(instance), derive)
                    .filter(Value::exists);
                let site = Site {
                    instance,
                    attribute,
                    is_written: false,
                };
                let misfit = value.and_then(|it| self.conform(site, &it, &declared.ty).err());
                misfit.map(|it| it.message(&format!("the derived {}", declared.name)))
            }
        };
        if let Some(message) = message {
            self.violation(rule, Some(instance), message, Vec::new());
        }
    }

    fn inverse_misfit(
        &mut self,
        instance: InstanceIndex,
        inverse: AttributeId,
        forward: AttributeId,
    ) -> Option<String> {
        let schema = self.machine.schema;
        let rule = self.machine.program.attribute_rules[&inverse];
        let (lower, upper) = match &schema[inverse].ty {
            Type::Aggregate(it) => (
                self.bound(instance, &it.lower).unwrap_or(0),
                self.bound(instance, &it.upper),
            ),
            _ => (1, Some(1)),
        };
        if lower <= 0 && upper.is_none() {
            return None;
        }
        let count = self
            .attempt(rule, Some(instance), |it| {
                it.inverse_users(instance, inverse)
            })?
            .len();
        let expected = super::domain::count_misfit(count, lower, upper)?;
        Some(format!(
            "used {count} times as {}.{}; expected {expected}",
            schema[forward.entity].name, schema[forward].name
        ))
    }

    /// An entity's rule, or with `attribute` the rule of a type that the attribute's value has.
    pub(super) fn where_rule(
        &mut self,
        rule: WhereRule,
        instance: InstanceIndex,
        subject: &Value,
        attribute: Option<AttributeId>,
    ) {
        let evaluate = |machine: &mut Machine| {
            machine
                .apply(rule.routine, subject.clone())
                .and_then(|it| machine.logic(&it))
        };
        if self.attempt(rule.rule, Some(instance), evaluate) != Some(Logic::False) {
            return;
        }
        let mut values = self.explain(rule.rule, evaluate);
        if let Some(attribute) = attribute {
            let (expression, value) = (
                self.machine.schema[attribute].name.clone(),
                self.machine.describe(subject),
            );
            values.insert(0, crate::conformance::Operand { expression, value });
        }
        self.violation(rule.rule, Some(instance), falsity("false", &values), values);
    }
}
