//! Executes statements.

use std::rc::Rc;

use stepwright_codegen::model::AggregateKind;

use super::{Eval, Halt, Machine};
use crate::conformance::class::Access;
use crate::conformance::program::{
    Expr, Place, Repeat, RoutineId, Slot, Statement, Step, Variable,
};
use crate::conformance::value::{Aggregate, Logic, Tag, Value};

pub(super) enum Flow {
    Next,
    Escape,
    Skip,
    Return(Value),
}

/// Makes a new value of an old one.
type Change<'f, 'c> = &'f mut dyn FnMut(&mut Machine<'c>, Value) -> Eval;

impl<'c> Machine<'c> {
    pub(super) fn block(&mut self, statements: &[Statement]) -> Eval<Flow> {
        for statement in statements {
            match self.execute(statement)? {
                Flow::Next => {}
                leaving => return Ok(leaving),
            }
        }
        Ok(Flow::Next)
    }

    fn execute(&mut self, statement: &Statement) -> Eval<Flow> {
        match statement {
            Statement::Assign(place, value) => {
                let value = self.eval(value)?;
                self.assign(place, value)?;
            }
            Statement::Call(id, arguments, results) => self.procedure(*id, arguments, results)?,
            Statement::Insert(list, element, position) => {
                let element = self.eval(element)?;
                self.edit_list(list, position, 0, |list, at| {
                    list.insert(at, element.clone())
                })?;
            }
            Statement::Remove(list, position) => {
                self.edit_list(list, position, 1, Aggregate::remove)?
            }
            Statement::Case(selector, actions, otherwise) => {
                let chosen = self.case(selector, actions)?;
                return self.block(chosen.unwrap_or(otherwise));
            }
            Statement::If(condition, then, otherwise) => {
                let holds = self.test(condition)? == Logic::True;
                return self.block(if holds { then } else { otherwise });
            }
            Statement::Repeat(repeat) => return self.repeat(repeat),
            Statement::Return(value) => {
                let value = self.eval(value)?;
                self.note_return(&value);
                return Ok(Flow::Return(value));
            }
            Statement::Escape => return Ok(Flow::Escape),
            Statement::Skip => return Ok(Flow::Skip),
            Statement::Invalid(message) => return Err(Halt::Error(*message)),
        }
        Ok(Flow::Next)
    }

    fn note_return(&mut self, value: &Value) {
        if self.depth == self.trail.depth {
            self.trail.returned_false = if is_false(value) {
                self.trail.current.clone()
            } else {
                Vec::new()
            };
        }
    }

    fn note_assignment(&mut self, variable: Variable, value: &Value) {
        if let (1, 1, Variable::Local(slot)) = (self.depth, self.trail.depth, variable)
            && is_false(value)
            && !is_false(self.variable(variable))
        {
            self.trail
                .turned_false
                .insert(slot, self.trail.current.clone());
        }
    }

    fn case<'a>(
        &mut self,
        selector: &Expr,
        actions: &'a [(Vec<Expr>, Vec<Statement>)],
    ) -> Eval<Option<&'a [Statement]>> {
        let selector = self.eval(selector)?;
        for (labels, action) in actions {
            for label in labels {
                let label = self.eval(label)?;
                if self.equal(&selector, &label)? == Logic::True {
                    return Ok(Some(action));
                }
            }
        }
        Ok(None)
    }

    fn repeat(&mut self, repeat: &Repeat) -> Eval<Flow> {
        let (mut next, last, step) = match &repeat.counter {
            None => (Some(0), i64::MAX, 1),
            Some((_, [from, to, by])) => {
                match (self.integer(from)?, self.integer(to)?, self.integer(by)?) {
                    (_, _, Some(0)) => return Err(self.error("a REPEAT has a step of zero")),
                    (first, Some(last), Some(step)) => (first, last, step),
                    _ => return Ok(Flow::Next),
                }
            }
        };
        let walked = repeat
            .walks
            .as_ref()
            .filter(|_| self.depth <= self.trail.depth);
        let walked = walked.map(|it| self.eval(it)).transpose()?;
        let outer = self.trail.current.len();
        while let Some(counter) = next.filter(|&it| if step > 0 { it <= last } else { it >= last })
        {
            if let Some((slot, _)) = repeat.counter {
                *self.variable(Variable::Local(slot)) = counter.into();
            }
            if let Some(Value::Aggregate(walked, _)) = &walked
                && let Some(&Value::Instance(index)) = walked.get(counter)
            {
                self.trail.current.push(index);
            }
            let flow = self.iteration(repeat);
            self.trail.current.truncate(outer);
            match flow? {
                Flow::Next | Flow::Skip => next = counter.checked_add(step),
                Flow::Escape => break,
                returned => return Ok(returned),
            }
        }
        Ok(Flow::Next)
    }

    fn iteration(&mut self, repeat: &Repeat) -> Eval<Flow> {
        self.spend(1)?;
        if let Some(condition) = &repeat.while_condition
            && self.test(condition)? != Logic::True
        {
            return Ok(Flow::Escape);
        }
        match (self.block(&repeat.body)?, &repeat.until_condition) {
            (Flow::Next | Flow::Skip, Some(until)) if self.test(until)? == Logic::True => {
                Ok(Flow::Escape)
            }
            (flow, _) => Ok(flow),
        }
    }

    fn procedure(
        &mut self,
        id: RoutineId,
        arguments: &[Expr],
        results: &[(Slot, Place)],
    ) -> Eval<()> {
        let base = self.push_arguments(arguments)?;
        let body = &self.program.routines[id].body;
        let values: Vec<_> = self.in_frame(id, base, |this| {
            this.block(body)?;
            Ok(results
                .iter()
                .map(|(slot, _)| this.variables[base + slot].clone())
                .collect())
        })?;
        results
            .iter()
            .zip(values)
            .try_for_each(|((_, place), value)| self.assign(place, value))
    }

    /// INSERT counts positions from 0 and REMOVE from 1; both go up to the length.
    fn edit_list(
        &mut self,
        place: &Place,
        position: &Expr,
        first: i64,
        edit: impl Fn(&mut Aggregate, usize),
    ) -> Eval<()> {
        let position = self.integer(position)?;
        self.change(place, &mut |this, list| match (list, position) {
            (Value::Aggregate(mut list, tag), Some(at))
                if (first..=list.len() as i64).contains(&at) =>
            {
                this.spend(list.len() / 16)?;
                edit(Rc::make_mut(&mut list), (at - first) as usize);
                Ok(Value::Aggregate(list, tag))
            }
            (Value::Indeterminate, _) | (_, None) => Ok(Value::Indeterminate),
            _ => Err(this.error("INSERT or REMOVE is given no position of a list")),
        })
    }

    fn assign(&mut self, place: &Place, value: Value) -> Eval<()> {
        self.note_assignment(place.variable, &value);
        let mut value = self.coerce(value, &place.coercion)?;
        if place.steps.is_empty() {
            *self.variable(place.variable) = value;
            return Ok(());
        }
        self.change(place, &mut |_, _| Ok(std::mem::take(&mut value)))
    }

    /// Indices are evaluated first, because the variable is moved out while it is changed.
    fn change(&mut self, place: &Place, change: Change<'_, 'c>) -> Eval<()> {
        let mut path = Vec::new();
        for step in &place.steps {
            path.push((
                step,
                if let Step::Index(index) = step {
                    self.integer(index)?
                } else {
                    None
                },
            ));
        }
        let old = std::mem::take(self.variable(place.variable));
        let new = self.changed(old, &path, change)?;
        *self.variable(place.variable) = self.shallow(new)?;
        Ok(())
    }

    fn changed(
        &mut self,
        value: Value,
        path: &[(&Step, Option<i64>)],
        change: Change<'_, 'c>,
    ) -> Eval {
        let Some((&first, rest)) = path.split_first() else {
            return change(self, value);
        };
        let mut inner = |this: &mut Self, old| this.deeper(|this| this.changed(old, rest, change));
        match (first, value) {
            ((Step::Group(_) | Step::Part(_), _), value) => inner(self, value),
            ((Step::Index(_), Some(index)), Value::Aggregate(aggregate, tag)) => Ok(
                Value::Aggregate(self.changed_element(aggregate, index, &mut inner)?, tag),
            ),
            ((Step::Index(_), Some(1)), Value::Indeterminate) => {
                let empty = Rc::new(Aggregate::collect(AggregateKind::List, []));
                Ok(Value::Aggregate(
                    self.changed_element(empty, 1, &mut inner)?,
                    Tag::NONE,
                ))
            }
            ((Step::Attribute(..), _), Value::Indeterminate) => Ok(Value::Indeterminate),
            ((Step::Attribute(declaration, name), _), value) => {
                let mut built = self.own_copy(value)?;
                let Some(Access::Stored(position)) =
                    self.classes[built.class].access(*declaration, *name)
                else {
                    return Err(self.error("only an explicit attribute can be assigned"));
                };
                let new = inner(
                    self,
                    built.attributes.replace(position, Value::Indeterminate),
                )?;
                built.attributes.replace(position, new);
                Ok(Value::Built(Rc::new(built)))
            }
            (_, other) => {
                Err(self.mismatch("assigning an element", "an aggregate and an index", &other))
            }
        }
    }

    fn changed_element(
        &mut self,
        mut aggregate: Rc<Aggregate>,
        index: i64,
        change: Change<'_, 'c>,
    ) -> Eval<Rc<Aggregate>> {
        let elements = self.unshared(&mut aggregate)?;
        match elements.position(index) {
            Some(at) if at < elements.len() => {
                let new = change(self, elements.replace(at, Value::Indeterminate))?;
                elements.replace(at, new);
            }
            // Published functions grow lists by assigning just past the end.
            Some(at) if at == elements.len() && elements.kind != Some(AggregateKind::Array) => {
                elements.insert(at, change(self, Value::Indeterminate)?);
            }
            _ => return Err(self.error("an element is assigned outside its aggregate")),
        }
        Ok(aggregate)
    }
}

fn is_false(value: &Value) -> bool {
    matches!(value, Value::Logical(Logic::False, _))
}
