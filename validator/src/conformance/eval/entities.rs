//! Attributes, groups, extents and constructed entity values.

use std::rc::Rc;

use stepwright_codegen::model::{AggregateKind, AttributeId, EntityId};

use super::{Eval, Halt, Machine};
use crate::conformance::class::{Access, ClassId};
use crate::conformance::program::Expr;
use crate::conformance::symbols::Symbol;
use crate::conformance::value::{Aggregate, Built, Tag, Value};

impl Machine<'_> {
    /// `None` for a value that is not an entity.
    #[inline]
    pub(in crate::conformance) fn class_of(&self, value: &Value) -> Eval<Option<ClassId>> {
        match value {
            Value::Instance(index) => self
                .population
                .class(*index)
                .map(Some)
                .ok_or(Halt::Damaged(*index)),
            Value::Built(built) => Ok(Some(built.class)),
            _ => Ok(None),
        }
    }

    fn class_with(&mut self, parts: &[EntityId]) -> ClassId {
        self.classes
            .of(self.schema, self.program, &mut self.symbols, parts)
    }

    #[inline]
    pub(super) fn stored(&self, entity: &Value, position: usize) -> Eval {
        match entity {
            Value::Instance(index) => self
                .population
                .value(*index, position)
                .cloned()
                .ok_or(Halt::Damaged(*index)),
            Value::Built(built) => Ok(built.attributes.elements()[position].clone()),
            _ => Ok(Value::Indeterminate),
        }
    }

    /// An attribute that the value lacks is indeterminate: rules probe the members of selects so.
    pub(super) fn attribute(
        &mut self,
        value: Value,
        declaration: Option<AttributeId>,
        name: Symbol,
    ) -> Eval {
        let Some(class) = self.class_of(&value)? else {
            return self.no_entity(&value);
        };
        match self.classes[class].access(declaration, name) {
            Some(Access::Stored(position)) => self.stored(&value, position),
            Some(Access::Derived(routine)) => self.apply(routine, value),
            Some(Access::Inverse(inverse)) => self.inverse(&value, inverse),
            None => Ok(Value::Indeterminate),
        }
    }

    pub(super) fn group(&mut self, value: Value, entity: EntityId) -> Eval {
        let Some(class) = self.class_of(&value)? else {
            return self.no_entity(&value);
        };
        Ok(if self.classes[class].is(entity) {
            value
        } else {
            Value::Indeterminate
        })
    }

    /// An aggregate without a type name cannot be a member of a select, so the schema is at fault.
    fn no_entity(&mut self, value: &Value) -> Eval {
        match value {
            Value::Aggregate(_, Tag::NONE) => {
                Err(self.mismatch("an attribute or group", "an entity", value))
            }
            _ => Ok(Value::Indeterminate),
        }
    }

    pub(super) fn part(&mut self, value: &Value, entity: EntityId) -> Eval {
        let Some(class) = self
            .class_of(value)?
            .filter(|&it| self.classes[it].is(entity))
        else {
            return Ok(Value::Indeterminate);
        };
        let positions = self.schema[entity]
            .explicit_attributes()
            .map(|(id, _)| self.classes[class].position(id));
        let values =
            positions.map(|at| at.map_or(Ok(Value::Indeterminate), |at| self.stored(value, at)));
        let values = values.collect::<Eval<_>>()?;
        let class = self.class_with(&[entity]);
        self.built(class, values)
    }

    fn built(&self, class: ClassId, values: Vec<Value>) -> Eval {
        self.shallow(Value::Built(Rc::new(Built {
            class,
            attributes: Aggregate::new(None, values),
        })))
    }

    pub(super) fn construct(&mut self, entity: EntityId, arguments: &[Expr]) -> Eval {
        let declared = &self.schema[entity];
        let is_partial = arguments.len() == declared.explicit_attributes().count();
        let class = self.class_with(if is_partial {
            std::slice::from_ref(&entity)
        } else {
            &declared.lineage
        });
        let mut values = Vec::with_capacity(arguments.len());
        for (position, argument) in arguments.iter().enumerate() {
            let ty = &self.schema[self.classes[class].parameters[position].attribute].ty;
            values.push(crate::conformance::population::as_declared(
                self.eval(argument)?,
                ty,
            ));
        }
        self.built(class, values)
    }

    /// A value that a rule may change. The file's instances stay as they are.
    pub(super) fn own_copy(&mut self, value: Value) -> Eval<Built> {
        if let Value::Built(built) = value {
            return Ok(Rc::unwrap_or_clone(built));
        }
        let Some(class) = self.class_of(&value)? else {
            return Err(self.mismatch("`||`, or assigning an attribute,", "an entity", &value));
        };
        let values = (0..self.classes[class].parameters.len()).map(|at| self.stored(&value, at));
        Ok(Built {
            class,
            attributes: Aggregate::new(None, values.collect::<Eval<_>>()?),
        })
    }

    /// `||`.
    pub(super) fn combine(&mut self, left: Value, right: Value) -> Eval {
        if !(left.exists() && right.exists()) {
            return Ok(Value::Indeterminate);
        }
        let (mut left, right) = (self.own_copy(left)?, self.own_copy(right)?);
        left.class = match self.cache.combinations.get(&(left.class, right.class)) {
            Some(&known) => known,
            None => self.combined_class(left.class, right.class)?,
        };
        right
            .attributes
            .elements()
            .iter()
            .for_each(|it| left.attributes.add(it.clone()));
        Ok(Value::Built(Rc::new(left)))
    }

    fn combined_class(&mut self, left: ClassId, right: ClassId) -> Eval<ClassId> {
        let (first, second) = (&self.classes[left].parts, &self.classes[right].parts);
        if let Some(&twice) = first.iter().find(|it| second.contains(it)) {
            return Err(self.error(&format!(
                "both operands of `||` have the part `{}`",
                self.schema[twice].name
            )));
        }
        let class = self.class_with(&[&first[..], second].concat());
        self.cache.combinations.insert((left, right), class);
        Ok(class)
    }

    /// Every instance of the entity, in file order.
    pub(in crate::conformance) fn extent(&mut self, entity: EntityId) -> Value {
        let instances = || {
            self.population
                .instances_of(&self.classes, entity)
                .into_iter()
                .map(Value::Instance)
        };
        let extent = self.cache.extents.entry(entity);
        extent
            .or_insert_with(|| Aggregate::collect(AggregateKind::Set, instances()).into())
            .clone()
    }
}
