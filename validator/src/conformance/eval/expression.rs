//! Evaluates expressions.

use std::rc::Rc;

use stepwright_codegen::model::AggregateKind;
use stepwright_codegen::syntax::BinaryOp;

use super::{Eval, Halt, Machine};
use crate::conformance::program::{Expr, Literal, Query, Slot, Step, Variable};
use crate::conformance::symbols::Symbol;
use crate::conformance::value::{Aggregate, Logic, Tag, Value};

impl Machine<'_> {
    pub(in crate::conformance) fn eval(&mut self, expr: &Expr) -> Eval {
        self.spend(1)?;
        match expr {
            Expr::Literal(literal) => Ok(literal_value(*literal)),
            Expr::Variable(variable) => Ok(self.variable(*variable).clone()),
            Expr::Take(slot) => Ok(std::mem::take(self.variable(Variable::Local(*slot)))),
            Expr::Population(entity) => Ok(self.extent(*entity)),
            Expr::Path(base, steps) => {
                let base = self.eval(base)?;
                steps
                    .iter()
                    .try_fold(base, |value, step| self.step(value, step))
            }
            Expr::Unary(op, operand) => {
                let operand = self.eval(operand)?;
                self.unary(*op, &operand)
            }
            Expr::Chain(first, rest) => self.chain(first, rest),
            Expr::Interval(operands, ops) => self.interval(operands, *ops),
            Expr::Aggregate(elements) => self.initializer(elements),
            Expr::Query(query) => self.query(query),
            Expr::Call(id, arguments) => {
                let base = self.push_arguments(arguments)?;
                self.call(*id, base)
            }
            Expr::Builtin(builtin, arguments) => self.builtin(*builtin, arguments),
            Expr::Construct(entity, arguments) => self.construct(*entity, arguments),
            Expr::Shown(span, inner) => {
                let value = self.eval(inner)?;
                if let Some(shown) = &mut self.shown {
                    shown.push((*span, value.clone()));
                }
                Ok(value)
            }
            Expr::Invalid(message) => Err(Halt::Error(*message)),
        }
    }

    #[inline]
    pub(super) fn variable(&mut self, variable: Variable) -> &mut Value {
        &mut self.variables[match variable {
            Variable::Local(slot) => self.base + slot,
            Variable::Outer(routine, slot) => self.bases[routine] + slot,
        }]
    }

    /// Returns where the arguments start.
    pub(super) fn push_arguments(&mut self, arguments: &[Expr]) -> Eval<usize> {
        let base = self.variables.len();
        for argument in arguments {
            let value = self
                .eval(argument)
                .inspect_err(|_| self.variables.truncate(base))?;
            self.variables.push(value);
        }
        Ok(base)
    }

    pub(in crate::conformance) fn test(&mut self, condition: &Expr) -> Eval<Logic> {
        let value = self.eval(condition)?;
        self.logic(&value)
    }

    #[inline]
    pub(in crate::conformance) fn logic(&mut self, value: &Value) -> Eval<Logic> {
        match value {
            Value::Logical(logic, _) => Ok(*logic),
            Value::Indeterminate => Ok(Logic::Unknown),
            other => Err(self.mismatch("a condition", "a logical", other)),
        }
    }

    /// `None` for an indeterminate value.
    pub(super) fn integer(&mut self, expr: &Expr) -> Eval<Option<i64>> {
        match self.eval(expr)? {
            Value::Indeterminate => Ok(None),
            value => value
                .whole()
                .map(Some)
                .ok_or_else(|| self.mismatch("an index or count", "an integer", &value)),
        }
    }

    fn chain(&mut self, first: &Expr, rest: &[(BinaryOp, Expr)]) -> Eval {
        let mut left = self.eval(first);
        for (op, right) in rest {
            left = match op {
                BinaryOp::And => self.connective(left, right, Logic::False),
                BinaryOp::Or => self.connective(left, right, Logic::True),
                _ => left.and_then(|left| {
                    let right = self.eval(right)?;
                    self.binary(*op, left, right)
                }),
            };
        }
        left
    }

    /// AND or OR. One `decisive` operand settles it, even if the other cannot be evaluated.
    fn connective(&mut self, left: Eval, right: &Expr, decisive: Logic) -> Eval {
        let left = match left.and_then(|it| self.logic(&it)) {
            Ok(logic) if logic == decisive => return Ok(decisive.into()),
            Err(spent @ (Halt::Steps | Halt::Depth)) => return Err(spent),
            undecided => undecided,
        };
        match (left, self.test(right)) {
            (_, Ok(right)) if right == decisive => Ok(decisive.into()),
            (left, right) => {
                let (left, right) = (left?, right?);
                Ok(if left == right { left } else { Logic::Unknown }.into())
            }
        }
    }

    fn interval(&mut self, [low, item, high]: &[Expr; 3], [lower, upper]: [BinaryOp; 2]) -> Eval {
        let [low, item, high] = [self.eval(low)?, self.eval(item)?, self.eval(high)?];
        if !(low.exists() && high.exists()) {
            return Ok(Logic::Unknown.into());
        }
        Ok(self
            .order(lower, &low, &item)?
            .min(self.order(upper, &item, &high)?)
            .into())
    }

    fn initializer(&mut self, written: &[(Expr, Option<Expr>)]) -> Eval {
        let mut elements = Vec::with_capacity(written.len());
        for (element, count) in written {
            let element = self.eval(element)?;
            let Some(count) = count.as_ref().map_or(Ok(Some(1)), |it| self.integer(it))? else {
                return Ok(Value::Indeterminate);
            };
            let count = usize::try_from(count).unwrap_or(0);
            self.spend(count)?;
            elements.extend(std::iter::repeat_n(element, count));
        }
        self.shallow(Aggregate::new(None, elements).into())
    }

    /// The aggregate that a query selects from; `None` if it is indeterminate.
    pub(in crate::conformance) fn query_source(
        &mut self,
        query: &Query,
    ) -> Eval<Option<Rc<Aggregate>>> {
        match self.eval(&query.source)? {
            Value::Aggregate(source, _) => Ok(Some(self.narrowed(query, source)?)),
            Value::Indeterminate => Ok(None),
            other => Err(self.mismatch("QUERY", "an aggregate", &other)),
        }
    }

    pub(in crate::conformance) fn selects(
        &mut self,
        variable: Slot,
        condition: &Expr,
        element: &Value,
    ) -> Eval<bool> {
        *self.variable(Variable::Local(variable)) = element.clone();
        Ok(element.exists() && self.test(condition)? == Logic::True)
    }

    fn query(&mut self, query: &Query) -> Eval {
        let Some(source) = self.query_source(query)? else {
            return Ok(Value::Indeterminate);
        };
        let is_array = source.kind == Some(AggregateKind::Array);
        let mut selected = Vec::new();
        for element in source.elements() {
            if self.selects(query.variable, &query.condition, element)? {
                selected.push(element.clone());
            } else if is_array {
                // An array keeps its places (ISO 10303-11, 12.6.7).
                selected.push(Value::Indeterminate);
            }
        }
        let mut result = Aggregate::new(source.kind, selected);
        result.first_index = source.first_index;
        Ok(result.into())
    }

    pub(super) fn step(&mut self, value: Value, step: &Step) -> Eval {
        match step {
            Step::Attribute(declaration, name) => self.attribute(value, *declaration, *name),
            Step::Group(entity) => self.group(value, *entity),
            Step::Part(entity) => self.part(&value, *entity),
            Step::Index(index) => {
                let Some(index) = self.integer(index)? else {
                    return Ok(Value::Indeterminate);
                };
                match &value {
                    Value::Aggregate(aggregate, _) => {
                        Ok(aggregate.get(index).cloned().unwrap_or_default())
                    }
                    _ => self.slice(&value, index, index),
                }
            }
            Step::Slice(first, last) => match (self.integer(first)?, self.integer(last)?) {
                (Some(first), Some(last)) => self.slice(&value, first, last),
                _ => Ok(Value::Indeterminate),
            },
        }
    }

    fn slice(&mut self, value: &Value, first: i64, last: i64) -> Eval {
        let (text, wrap): (_, fn(Symbol, Tag) -> Value) = match value {
            Value::String(text, _) => (*text, Value::String),
            Value::Binary(bits, _) => (*bits, Value::Binary),
            Value::Indeterminate => return Ok(Value::Indeterminate),
            other => {
                return Err(self.mismatch("an index", "an aggregate, string or binary", other));
            }
        };
        let characters: Vec<char> = self.symbols.text(text).chars().collect();
        self.spend(characters.len())?;
        let range = usize::try_from(first.saturating_sub(1))
            .ok()
            .zip(usize::try_from(last).ok());
        let part = range
            .and_then(|(start, end)| characters.get(start..end))
            .filter(|it| !it.is_empty());
        Ok(part.map_or(Value::Indeterminate, |part| {
            wrap(self.symbols.intern(&String::from_iter(part)), Tag::NONE)
        }))
    }
}

#[inline]
fn literal_value(literal: Literal) -> Value {
    match literal {
        Literal::Indeterminate => Value::Indeterminate,
        Literal::Logical(logic) => logic.into(),
        Literal::Integer(number) => number.into(),
        Literal::Real(number) => number.into(),
        Literal::String(text) => Value::String(text, Tag::NONE),
        Literal::Binary(bits) => Value::Binary(bits, Tag::NONE),
        Literal::Item(item, tag) => Value::Item(item, tag),
    }
}
